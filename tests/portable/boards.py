"""Compiles the Arduino library and its examples for 32-bit boards, against the stand-ins in `cores`. Nothing runs."""

from pathlib import Path

from tools import HERE, PACKAGE, SOURCE, SOURCES, folder, in_parallel, require, run

CORES = HERE / "cores"
XTENSA = ["xtensa-lx106-elf-g++", "-ffreestanding", f"-I{CORES}/libc"]
BOARDS = {
    "SAMD": ["arm-none-eabi-g++", "-mcpu=cortex-m0plus", "-mthumb"],
    "Due": ["arm-none-eabi-g++", "-mcpu=cortex-m3", "-mthumb", "-DARDUINO_ARCH_SAM"],
    "PSoC6": ["arm-none-eabi-g++", "-mcpu=cortex-m4", "-mthumb", "-DARDUINO_ARCH_PSOC6"],
    "ESP32": [*XTENSA, "-DESP32"],
    "ESP8266": [*XTENSA, "-DESP8266", f"-I{CORES}/esp8266"],
}
FLAGS = ["-DARDUINO=10819", f"-I{CORES}", f"-I{SOURCE}", "-Os", "-Wall", "-Wextra", "-Werror", "-fno-exceptions"]
SPLIT = ["-ffunction-sections", "-fdata-sections"]
SKETCHES = [*sorted(PACKAGE.glob("examples/*/*.ino")), HERE / "sketches/Wide/Wide.ino"]


def compile_for(job: tuple[str, str]) -> None:
    board, standard = job
    sources = ["-x", "c++", "-include", "Arduino.h", *SOURCE.glob("*.cpp"), *SKETCHES]
    run(*BOARDS[board], f"-std={standard}", *FLAGS, *SPLIT, "-c", *sources, cwd=folder(f"boards/{board}/{standard}"))


def check_that_texts_stay_in_flash(objects: Path) -> None:
    """The example Keys prints a result."""
    run("xtensa-lx106-elf-gcc", "-ffreestanding", "-Os", *SPLIT, "-c", *SOURCES, cwd=objects)
    kept = ["-r", "--gc-sections", "-u", "_Z5setupv", "-o", "linked"]
    run("xtensa-lx106-elf-ld", *kept, "Keys.o", *objects.glob("[Tt]opway*.o"), cwd=objects)
    sections = [line.split() for line in run("size", "-A", objects / "linked").splitlines() if line.startswith(".")]
    in_ram, in_flash = (
        sum(int(size) for name, size, _ in sections if name.startswith(start)) for start in (".rodata", ".irom")
    )
    require(in_ram < 500 and in_flash > 2000, f"an ESP8266 has {in_ram} B of constants in RAM and {in_flash} in flash")
    print(f"on an ESP8266, Keys has {in_ram} B of constants in RAM")


def main() -> None:
    jobs = [(board, standard) for board in BOARDS for standard in ["gnu++11", "gnu++17"]]
    # The ESP32's core uses this standard from version 3 on. It changes how comparisons are looked up.
    in_parallel(compile_for, [*jobs, ("ESP32", "gnu++2b")])
    print(f"{len(SKETCHES)} sketches compile as C++11 and C++17 for {', '.join(BOARDS)}, and as C++23 for ESP32")
    check_that_texts_stay_in_flash(folder("boards/ESP8266/gnu++17"))


if __name__ == "__main__":
    main()
