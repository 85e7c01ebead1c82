"""Runs the vectors on an ATmega328P, an 8051 and a big-endian STM8, and all C tests on a Cortex-M3 and an RV32."""

import re
from functools import cache
from pathlib import Path
from typing import Any

from tools import ALL_OFF, C_TESTS, HERE, ROOT, SOURCE, SOURCES, STRICT, folder, in_parallel, require, run, suites

# isort: split
import firmware
import vectors_to_c
import virtual_module

INCLUDES = [f"-I{SOURCE}", f"-I{C_TESTS}"]
SDCC = {
    "8051": (["-mmcs51", "--model-large", "--stack-auto"], ["s51", "-t", "8052", "-I", "if=xram[0xffff]"]),
    "STM8": (["-mstm8"], ["sstm8", "-I", "if=rom[0x7fff]"]),
}
# The Uno's constants are in its 2 kB of RAM, and the others have little flash, so the vectors go in several programs.
BYTES_IN_A_PROGRAM = 450


@cache
def uno() -> Path:
    program = folder("uno") / "uno"
    run("cc", *STRICT, "-O2", HERE / "uno.c", "-lsimavr", "-lelf", "-o", program)
    return program


def vector_programs() -> list[Path]:
    batches: list[list[dict[str, Any]]] = [[]]
    for vector in vectors_to_c.load():
        if sum(3 * len(other["crc"]) // 2 for other in [*batches[-1], vector]) > BYTES_IN_A_PROGRAM and batches[-1]:
            batches.append([])
        batches[-1].append(vector)
    paths = [folder("vectors") / f"vectors{index}.c" for index in range(len(batches))]
    for path, batch in zip(paths, batches, strict=True):
        path.write_text(vectors_to_c.program(batch, is_portable=True))
    return paths


def report(name: str, outputs: list[str]) -> None:
    totals = [re.search(r"(\d+) passed, 0 failed", output) or require(False, f"{name}: {output}") for output in outputs]
    print(f"{name}: {sum(int(total[1]) for total in totals if total)} passed, 0 failed")


def on_avr(programs: list[Path]) -> None:
    place, emulator = folder("avr"), uno()
    compiler = ["avr-gcc", *STRICT, "-Os", "-mmcu=atmega328p", "-ffunction-sections", "-fdata-sections", *INCLUDES]
    run(*compiler, "-c", *SOURCES, HERE / "small_main.c", C_TESTS / "check.c", cwd=place)

    def emulate(program: Path) -> str:
        image = place / f"{program.stem}.elf"
        run(*compiler, "-Wl,--gc-sections", program, *place.glob("*.o"), "-o", image)
        return run(emulator, image, timeout=60)

    report("ATmega328P", in_parallel(emulate, programs))


def with_sdcc(name: str, programs: list[Path]) -> None:
    place, (flags, emulator) = folder(name), SDCC[name]
    compiler = ["sdcc", "--std-c99", "--Werror", *flags, *INCLUDES]
    in_parallel(
        lambda source: run(*compiler, "-c", source, cwd=place), [*SOURCES, HERE / "small_main.c", C_TESTS / "check.c"]
    )
    # SDCC's linker takes whole files, so it gets the library as an archive.
    (place / "topway.lib").unlink(missing_ok=True)
    run("sdar", "-rc", "topway.lib", *(f"{source.stem}.rel" for source in SOURCES), cwd=place)

    def emulate(program: Path) -> str:
        image = f"{program.stem}.ihx"
        run(*compiler, "-c", program, cwd=place)
        run(*compiler, "small_main.rel", "check.rel", f"{program.stem}.rel", "topway.lib", "-o", image, cwd=place)
        return run(*emulator, "-e", "run", "-e", "quit", image, cwd=place, timeout=120)

    report(name, in_parallel(emulate, programs))


def on_cortex_m() -> None:
    core, main = firmware.CORES["m3"], ROOT / "tests/firmware/tests_main.c"
    report(
        "Cortex-M3", [firmware.emulate(core, firmware.link(core, "portable-tests", main, *suites(True), portable=True))]
    )
    example = [firmware.EXAMPLE / "thermostat.c", firmware.EXAMPLE / "uart.c"]
    for switches, acks in [([], "on"), ([], "off"), (ALL_OFF, "on"), (ALL_OFF, "off")]:
        said = firmware.talk(core, firmware.link(core, "portable-example", *example, *switches, portable=True), acks)
        print(f"the example with {len(switches)} switches off, acks {acks}: {said}", end="")

    firmware.output("make", "-C", firmware.EXAMPLE, "panel", f"OUT={folder('panel-example')}")
    options, expected = ["--listen", "127.0.0.1:0", *virtual_module.THERMOSTAT], virtual_module.restart_after_a_key(215)
    with virtual_module.serving(options, [], "never", expected) as port:
        serial = port.replace("tcp://", "tcp:") + ",nodelay=on"
        print(f"the panel example: {firmware.emulate(core, folder('panel-example') / 'panel.elf', serial)}", end="")


def on_risc_v() -> None:
    compiler = ["riscv64-unknown-elf-gcc", *STRICT, "-Os", "-march=rv32imac", "-mabi=ilp32", "-Wl,--gc-sections"]
    runtime = ["--specs=picolibc.specs", "--oslib=semihost", "--crt0=semihost"]
    memory = "-Wl,--defsym=__flash=0x80000000,--defsym=__flash_size=2M,--defsym=__ram=0x80200000,--defsym=__ram_size=2M"
    archive = firmware.build_library("riscv32imc-unknown-none-elf")
    libraries = {
        "RV32, the portable library": [f"-I{SOURCE}", *suites(True), *SOURCES],
        "RV32, the Rust archive": [f"-I{ROOT}/bindings/c/include", *suites(False), archive],
    }
    image = folder("rv32") / "tests.elf"
    for name, files in libraries.items():
        main = ["-DWITHOUT_LIMITS", f"-I{C_TESTS}", C_TESTS / "host.c"]
        run(*compiler, *runtime, memory, "-Wl,--defsym=__stack_size=64K", *main, *files, "-o", image)
        machine = [
            "-M",
            "virt",
            "-bios",
            "none",
            "-display",
            "none",
            "-monitor",
            "none",
            "-serial",
            "none",
            "-nic",
            "none",
        ]
        report(name, [run("qemu-system-riscv32", *machine, "-semihosting", "-kernel", image, timeout=120)])


def main() -> None:
    programs = vector_programs()
    on_avr(programs)
    for name in SDCC:
        with_sdcc(name, programs)
    on_cortex_m()
    on_risc_v()


if __name__ == "__main__":
    main()
