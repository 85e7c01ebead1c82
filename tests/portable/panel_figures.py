"""Measures the panel on an emulated Uno and for a Cortex-M3, and fails if a figure is above its limit."""

import re

import arduino
from emulators import uno
from tools import TARGET, first_listing, folder, run

# isort: split
import limits
import sizes

KEY_FRAME_BYTES = [9, 11]
REGISTERS = """
#define REGISTER (*(volatile uint32_t *)0x40004000)
bool uart_take(uint8_t *byte) { return (*byte = (uint8_t)REGISTER), REGISTER != 0; }
size_t uart_room(void) { return REGISTER; }
void uart_send(const uint8_t *bytes, size_t length) { while (length--) REGISTER = *bytes++; }
uint32_t now_ms(void) { return REGISTER; }
"""


def main() -> None:
    flash, ram = arduino.growth(arduino.build(arduino.guide_sketch()))
    figures = {"flash of the thermostat on an Uno": flash, "RAM of the thermostat on an Uno": ram}

    sizes.write_empty_program()
    program = folder("generated") / "thermostat.c"
    program.write_text(first_listing("c.md", "c") + REGISTERS)
    figures["flash of the thermostat on a Cortex-M3"] = sizes.growth("panel", program, portable=True)[0]

    totals = re.findall(r"cycles: (\d+)", run(uno(), arduino.build(arduino.SKETCHES / "PanelCycles")))[1::2]
    each = (int(total) // (100 * length) for total, length in zip(totals, KEY_FRAME_BYTES, strict=True))
    figures["AVR cycles for each received byte"] = max(each)

    run("cargo", "build", "--workspace", "--bin", "uno_panel")
    said = run(TARGET / "debug/uno_panel", uno(), arduino.build(arduino.SKETCHES / "PanelTimes"))
    limits.check("panel", figures | {name: int(figure) for name, figure in re.findall(r"(.+): (\d+)", said)})


if __name__ == "__main__":
    main()
