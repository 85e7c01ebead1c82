"""Measures the portable library, and fails if a figure is over 5% above docs/performance.md."""

import re

import arduino
from emulators import uno
from tools import ALL_OFF, C_TESTS, ROOT, SOURCE, require, run

# isort: split
import firmware
import sizes
import virtual_module

KEY_FRAME_BYTES = {"basic": 9, "CRC": 11}


def on_the_uno(switches: list[str]) -> dict[str, int]:
    flash, ram = arduino.growth(arduino.build(arduino.SKETCHES / "Blocking", switches))
    [stack] = re.findall(r"stack: (\d+)", arduino.presses(switches, "on"))
    figures = {
        "flash of the sketch on an Uno": flash,
        "RAM of the sketch on an Uno": ram,
        "stack of the sketch on an Uno": int(stack),
    }
    cycles = re.findall(r"cycles: (\d+)", run(uno(), arduino.build(arduino.SKETCHES / "Cycles", switches)))[1::2]
    for (framing, length), total in zip(KEY_FRAME_BYTES.items(), cycles, strict=False):
        figures[f"AVR cycles for each received byte, {framing} framing"] = int(total) // (100 * length)
    return figures


def on_a_cortex_m3(switches: list[str]) -> dict[str, int]:
    commands = re.findall(r"#define TOPWAY_COMMAND_(\w+)", (SOURCE / "topway.h").read_text())
    kept = [f"-Wl,--require-defined=topway_encode_{name.lower()}" for name in commands]
    figures = {
        "flash of all encoders on a Cortex-M3": sizes.growth("portable", sizes.EMPTY, *kept, *switches, portable=True)[
            0
        ]
    }
    for style in ["blocking", "polling"]:
        program = [firmware.HERE / "link_main.c", f"-D{style.upper()}", *switches]
        flash, ram = sizes.growth("portable", *program, portable=True)
        painted = firmware.link(sizes.CORE, "portable", *program, "-DPAINTED", C_TESTS / "check.c", portable=True)
        measured = {"flash": flash, "RAM": ram, "stack": int(firmware.emulate(sizes.CORE, painted))}
        figures |= {f"{kind} of the firmware on a Cortex-M3, {style}": figure for kind, figure in measured.items()}
    return figures


def main() -> None:
    virtual_module.build()
    sizes.write_empty_program()
    rows = re.findall(
        r"^\| (.+?) \| ([\d,]+) \| ([\d,]*) ?\|", (ROOT / "docs/performance.md").read_text(), re.MULTILINE
    )
    grown = []
    for column, switches in enumerate([[], ALL_OFF], 1):
        published = {row[0]: int(row[column].replace(",", "") or -1) for row in rows}
        for name, measured in (on_the_uno(switches) | on_a_cortex_m3(switches)).items():
            print(f"{measured:6}  {name}, {len(switches)} switches off (published: {published.get(name)})")
            grown += [name] * (measured > published.get(name, -1) * sizes.ALLOWED_GROWTH)
    require(not grown, f"more than 5% above docs/performance.md, or missing from it: {'; '.join(grown)}")


if __name__ == "__main__":
    main()
