<Project><TNode name="awkward */ &quot;&quot;&quot;" type="0">
<TNode name="Pages" type="256"><TNode name="PG0000" type="258"/><TNode name="PG0001-Menu" type="258"/><TNode name="PG0010-menu" type="258"/><TNode name="PG0011-Size" type="258"/><TNode name="PG0012-0000" type="258"/></TNode>
<TNode name="Background Images" type="768"><TNode name="0x080100-NotAVariable" type="770"/></TNode>
<TNode name="Variables(VP)" type="1280">
<TNode name="String Variables" type="1287"><TNode name="0x000000-BUFF" type="20560"/><TNode name="0x000080" type="1289"/><TNode name="0x000100-Sıcaklık" type="1289"/><TNode name="0x000180-温度" type="1289"/></TNode>
<TNode name="16 Bit Number Variables" type="1297"><TNode name="0x080000-ARRAY00" type="1299"/><TNode name="0x080002-ARRAY00" type="1299"/><TNode name="0x080004-ARRAY00_080000" type="1299"/><TNode name="0x080006-if" type="1299"/><TNode name="0x080008-x */ int y; /* &#10;import os&#27;[2J\" type="1299"/><TNode name="0x08000A-???" type="1299"/><TNode name="0x08000C-2nd (spare)" type="1299"/><TNode name="0x08000E-a=b" type="1299"/></TNode>
<TNode name="32 Bit Number Variables" type="1281"><TNode name="0x02FFE0-Timer0" type="1361"/></TNode>
<TNode name="64 Bit Number Variables" type="1284"><TNode name="0x030000-NULL" type="1286"/></TNode>
<TNode name="Graph Variables" type="1792"><TNode name="0x060000-(array=269)" type="1794"/></TNode>
<TNode name="Bitmap Variables" type="1537"><TNode name="0x040000_(506x242)" type="1538"/><TNode name="0x044000-Logo_(8x2)" type="1538"/></TNode>
<TNode name="System Registers" type="1360"><TNode name="0xFFFF00-Timer_Ctrl0" type="1369"/></TNode>
</TNode></TNode></Project>
