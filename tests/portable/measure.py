"""Measures the portable library, and fails if a figure is above its limit."""

import re

import arduino
from emulators import uno
from tools import ALL_OFF, C_TESTS, SOURCE, run

# isort: split
import firmware
import limits
import sizes
import virtual_module

# The bytes that the sketch Cycles receives, in its order.
RECEIVED = {
    "basic": {"key": 100 * 9, "text": 10 * 138},
    "length": {"key": 100 * 11, "text": 10 * 140},
    "CRC": {"key": 100 * 11, "text": 10 * 140},
}


def on_the_uno(switches: list[str]) -> dict[str, int]:
    flash, ram = arduino.growth(arduino.build(arduino.SKETCHES / "Blocking", switches))
    [stack] = re.findall(r"stack: (\d+)", arduino.presses(switches, "on"))
    figures = {
        "flash of the sketch on an Uno": flash,
        "RAM of the sketch on an Uno": ram,
        "stack of the sketch on an Uno": int(stack),
    }
    cycles = re.findall(r"cycles: (\d+)", run(uno(), arduino.build(arduino.SKETCHES / "Cycles", switches)))[1::2]
    lengths = [(kind, length) for kinds in RECEIVED.values() for kind, length in kinds.items()]
    for (kind, length), total in zip(lengths, cycles, strict=not switches):
        name = f"AVR cycles for each byte of a {kind}"
        figures[name] = max(figures.get(name, 0), int(total) // length)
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
    for section, switches in {"portable": [], "portable-switches-off": ALL_OFF}.items():
        limits.check(section, on_the_uno(switches) | on_a_cortex_m3(switches))


if __name__ == "__main__":
    main()
