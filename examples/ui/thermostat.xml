<Project><TNode name="thermostat" type="0">
<TNode name="Pages" type="256"><TNode name="PG0000-Main" type="258"/><TNode name="PG0001-Settings" type="258"/><TNode name="PG0002-Keypad" type="258"/></TNode>
<TNode name="Variables(VP)" type="1280">
<TNode name="String Variables" type="1287"><TNode name="0x000080-Status" type="1289"/><TNode name="0x000100-Room" type="1289"/></TNode>
<TNode name="16 Bit Number Variables" type="1297"><TNode name="0x080000-Temperature" type="1299"/><TNode name="0x080002-SetPoint" type="1299"/><TNode name="0x080004-Humidity" type="1299"/><TNode name="0x080006-Heating" type="1299"/></TNode>
<TNode name="Graph Variables" type="1792"><TNode name="0x060000-History(array=8)" type="1794"/></TNode>
</TNode></TNode></Project>
