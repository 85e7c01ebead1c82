"""Builds the Arduino sketches with arduino-builder, and runs them on an emulated Uno against the virtual module."""

import re
import shutil
import subprocess
from functools import cache
from pathlib import Path

from emulators import uno
from tools import ALL_OFF, HERE, PACKAGE, ROOT, first_listing, folder, in_parallel, require, run

# isort: split
import sizes
import virtual_module

SKETCHES = HERE / "sketches"
UI = ROOT / "examples/ui"
NOT_COMPILING = {
    "TopwayNumber<0x080001> odd(panel);": "not one for this kind",
    "TopwayNumber<0x000080> text(panel);": "not one for this kind",
    "TopwayText<0x080000, 8> number(panel);": "not one for this kind",
    "TopwayGraph<0x07FFFE, 2> past(panel);": "not one for this kind",
    "TopwayNumber<0x08FDFE> marker(panel);": "the marker has this address",
    "TopwayNumber<0x080000> shown(panel); bool edited = shown.wasEdited();": "not editable",
    "TopwayNumber<0x080000> n(panel); TopwayText<0x80, 8> text(panel); void f() { n = text; }": "cannot take a text",
    "TopwayRows<TopwayButton<0x080000>, 2> keys(panel); void f() { keys[0] = keys[1]; }": "deleted function",
    "TopwayText<0x80, 8> text(panel); bool f() { return !text; }": "deleted function",
}
PRESSES = [
    "disp_page page=0",
    'str_write address=0x000080 text="Heating"',
    "n16_write address=0x080002 value=-210",
    *(f"n16_write address=0x080002 value={value}" for value in (-205, -200, -195)),
]
EXAMPLES = {
    "Hello": ("Hello", ['text="Hello"', "n32_write address=0x020000 value=1"]),
    "Thermostat": ("Heating", ["disp_page page=0", "n16_write address=0x080002 value=225"]),
    "Graph": ("never", ["g16_write address=0x060000", "g16_write_rotate address=0x060000 count=100"]),
    "Monitor": ("never", ["backlight_ctrl", "address=0x080032 values=0", "> set 0x80=1234 0x80032=1", "page=1"]),
}


@cache
def libraries() -> Path:
    """With a copy of the library, as a user installs it."""
    shutil.rmtree(folder("arduino/libraries"))
    shutil.copytree(PACKAGE, folder("arduino/libraries") / "TopwayLCD")
    return folder("arduino/libraries")


def build(sketch: Path, switches: list[str] | None = None, board: str = "uno") -> Path:
    place, flags = folder(f"arduino/{sketch.name}-{len(switches or [])}"), " ".join(switches or [])
    includes = f"-I{folder('arduino')} -I{SKETCHES}"
    said = run(
        *("arduino-builder", "-compile", "-warnings", "all", "-tools", "/usr/bin", "-libraries", libraries()),
        *("-hardware", "/usr/share/arduino/hardware", "-hardware", "/usr/share/arduino-builder"),
        # Debian's core does not compile without DECIMAL_DIG.
        *("-prefs", f"compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__ {includes} {flags}"),
        *("-prefs", f"compiler.c.extra_flags={flags}", "-fqbn", f"arduino:avr:{board}", "-build-path", place),
        sketch / f"{sketch.name}.ino",
    )
    warnings = [
        line for line in said.splitlines() if re.search("warning", line, re.IGNORECASE) and not line.startswith("/usr/")
    ]
    require(not warnings, "\n".join(warnings))
    return place / f"{sketch.name}.ino.elf"


def talk(
    image: Path, options: str, after: str, expected: list[str], soft_baud: str = "", until: str = "", keys: int = 3
) -> str:
    """Runs a sketch until the module has seen `expected` and the sketch has said `until`. Returns what it said."""
    with virtual_module.serving(["--pty", *options.split()], ["key_down page=0 key=1"] * keys, after, expected) as port:
        command = [uno(), image, port, *soft_baud.split()]
        emulator = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        said = ""
        while until not in said and (line := emulator.stdout.readline()):
            said += line
        # Leaving waits for `expected`, and then takes the line away.
    said += emulator.communicate(timeout=60)[0]
    require(
        emulator.returncode in (0, 3) and "failed" not in said, f"{image.name} ended with {emulator.returncode}: {said}"
    )
    return said


def growth(image: Path) -> tuple[int, int]:
    """Flash and RAM, beyond a sketch that only uses Serial."""
    ours, bare = (sizes.size(path, "avr-size") for path in (image, build(SKETCHES / "SerialOnly")))
    return ours[0] - bare[0], ours[1] - bare[1]


def sketch_of(name: str, source: str, project: Path | None = None) -> Path:
    sketch = folder(f"arduino/{name}")
    (sketch / f"{name}.ino").write_text(source)
    if project:
        (sketch / "ui.h").write_text(emit(project, "arduino"))
    return sketch


def emit(project: Path, form: str) -> str:
    command = [virtual_module.TOPWAY, "project", project, "--emit", form]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def guide_sketch() -> Path:
    return sketch_of("Guide", first_listing("arduino.md", "cpp"))


def presses(switches: list[str], acks: str) -> str:
    return talk(build(SKETCHES / "Blocking", switches), f"--baud 115200 --acks {acks}", "value=-210", PRESSES)


def check_the_panel() -> None:
    demo = " ".join(virtual_module.THERMOSTAT)
    talk(build(guide_sketch()), f"--baud 115200 {demo}", "never", virtual_module.restart_after_a_key(215))
    on_pins = first_listing("arduino.md", "cpp").replace("Serial", "pins").replace("115200", "9600")
    on_pins = "#include <SoftwareSerial.h>\nSoftwareSerial pins(10, 11);\n" + on_pins.replace("begin()", "begin(9600)")
    edit = ["address=0x080002 value=210", "values=28759", "> set SetPoint=100", 'text="Idle"', "> reboot silent"]
    talk(build(sketch_of("Pins", on_pins)), f"--baud 9600 {demo}", "never", [*edit, "0x080002 value=100"], "9600")
    project = sketch_of("Project", first_listing("projects.md", "cpp"), UI)
    talk(build(project), demo, "never", ['text="Ready"', "> tap key=1", "address=0x080002 value=215"])
    build(sketch_of("Readme", first_listing("../README.md", "cpp")))
    build(sketch_of("LibraryReadme", first_listing("../bindings/portable/README.md", "cpp")))
    print("the manual's panels run, also over SoftwareSerial")

    awkward = ROOT / "tests/projects/awkward"
    build(sketch_of("First", emit(awkward, "sketch"), awkward))
    talk(build(sketch_of("First", emit(UI, "sketch"), UI)), demo, "never", ['text="Hello"', "0x080000 value=210"])
    (folder("arduino") / "panel_ui.h").write_text(emit(UI, "arduino"))
    written = ["0x080002 value=215", "values=0,0,0,0,0,0,0,32767", "0x020004 value=1069547520", "0x080108 value=7"]
    steps = [
        "rtc_read year=26",
        "values=28759",
        "> set 0x100=Hall 0x80024=1",
        "0x080010 value=1",
        "> reboot silent",
        'text="Hall"',
    ]
    checks = build(SKETCHES / "PanelChecks")
    talk(checks, "--baud 115200 --framing crc --boot-time 100", "never", [*written, *steps], until="done")
    print("generated sketches build and run, and the panel's classes pass their checks")


def check_what_must_not_build() -> None:
    panels = {
        f"#include <TopwayPanel.h>\nTopwayPanel panel(Serial);\n{line}\nvoid setup() {{}}": why
        for line, why in NOT_COMPILING.items()
    }
    switched = (
        "#define TOPWAY_WITH_ECHO 0\n#include <TopwayLCD.h>\nTopwayLCD lcd(Serial);\nvoid setup() { lcd.begin(); }"
    )
    for source, reason in (panels | {switched: "begin_portable_with_no_echo"}).items():
        try:
            build(sketch_of("Wrong", source + "\nvoid loop() {}"))
        except SystemExit as refusal:
            require(reason in str(refusal), f"{source}: {refusal}")
        else:
            require(False, f"this builds: {source}")


def main() -> None:
    virtual_module.build()
    libraries()
    check_the_panel()
    check_what_must_not_build()
    (folder("arduino") / "ui.h").write_text(emit(UI, "c"))
    for switches in [[], ALL_OFF]:
        for acks in ["on", "off"]:
            presses(switches, acks)
            print(f"three presses in a burst all count, with {len(switches)} switches off and acks {acks}")

    talk(build(SKETCHES / "Constants"), "--baud 115200", "value=215", ["address=0x080002 value=215", 'text="Warmer"'])
    print("the sketch with a project's constants runs")

    checks = build(SKETCHES / "Checks")
    for options in ["--acks on", "--acks off", "--acks on --echo"]:
        expected = ["bp1_write address=0x040000 data=010203", "bp1_write address=0x040040", "address=0x080004 value=3"]
        said = talk(checks, f"--baud 115200 --framing crc {options}", "buzzer_touch_sound", expected, until="stack:")
        require("backlight_ctrl: level is not allowed (0 to 63)" in said, f"no reason was printed: {said}")
        print(f"the class passes its checks with {options}")

    talk(build(SKETCHES / "Limits"), "--baud 115200", "buzzer_touch_sound", ["value=-2048"], until="stack:", keys=100)
    print("the longest text and 100 keys in a row arrive")

    names = sorted(path.name for path in (PACKAGE / "examples").iterdir())
    boards = {"ESP32": "mega:cpu=atmega2560"}
    images = dict(
        zip(
            names,
            in_parallel(lambda name: build(PACKAGE / "examples" / name, board=boards.get(name, "uno")), names),
            strict=True,
        )
    )
    for name, (after, expected) in EXAMPLES.items():
        talk(images[name], "--baud 115200", after, expected)
    said = talk(images["Keys"], "--baud 9600", "module  ack", ["hand_shake"], "9600", until="page 0, key 1\n" * 3)
    require("ok" in said, f"Keys: {said}")
    print(f"the examples build: {', '.join(names)}. All but ESP32 run, Keys over SoftwareSerial")


if __name__ == "__main__":
    main()
