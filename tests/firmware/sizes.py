"""Measures flash, RAM and stack on a Cortex-M3, and fails if a figure is above its limit."""

import re
from pathlib import Path

import limits
from firmware import BUILD, C_TESTS, CORES, HERE, ROOT, build_library, emulate, link, output, vector_sources

CORE = CORES["m3"]
HEADER = (ROOT / "bindings/c/include/topway.h").read_text()
EMPTY = BUILD / "empty.c"


def write_empty_program() -> None:
    BUILD.mkdir(parents=True, exist_ok=True)
    EMPTY.write_text("int main(void) { return 0; }\n")


def size(image: Path, tool: str = "arm-none-eabi-size") -> tuple[int, int]:
    """Flash and RAM."""
    text, data, bss = map(int, output(tool, image).splitlines()[1].split()[:3])
    return text + data, data + bss


def growth(name: str, *arguments: object, portable: bool = False) -> tuple[int, int]:
    """Over a program that does nothing."""
    empty, image = (
        size(link(CORE, "empty", EMPTY, portable=portable)),
        size(link(CORE, name, *arguments, portable=portable)),
    )
    return image[0] - empty[0], image[1] - empty[1]


def keeping(name: str, functions: list[str]) -> tuple[int, int]:
    """The growth from these functions and all that they need, with no caller."""
    return growth(name, EMPTY, *(f"-Wl,--require-defined=topway_{function}" for function in functions))


def measure_link(style: str) -> dict[str, int]:
    """Of a whole firmware with the link, five commands and touch events, its own code and buffer included."""
    program = [HERE / "link_main.c", f"-D{style.upper()}"]
    flash, ram = growth(style, *program)
    stack = int(emulate(CORE, link(CORE, f"{style}-painted", *program, "-DPAINTED", C_TESTS / "check.c")))
    figures = {"flash": flash, "RAM": ram, "stack": stack}
    return {f"{kind} of a firmware with the link, {style}": figure for kind, figure in figures.items()}


def measure() -> dict[str, int]:
    write_empty_program()
    encoders = [f"encode_{name.lower()}" for name in re.findall(r"#define TOPWAY_COMMAND_(\w+)", HEADER)]
    programs = {
        "one encoder, `n16_write`": ["encode_n16_write"],
        "one encoder with a payload, `str_write`": ["encode_str_write"],
        "all command encoders": encoders,
        "the decoder for a module": ["decoder_init_from_module", "decoder_decode", "decoder_expire"],
        "the decoder for a host": ["decoder_init_from_host", "decoder_decode", "decoder_expire"],
        "`topway_status_text`": ["status_text"],
    }
    figures = {
        f"flash of {name}": keeping(re.sub(r"\W+", "-", name).strip("-"), functions)[0]
        for name, functions in programs.items()
    }
    everything = re.findall(r"^\w[\w *]*\btopway_(\w+)\(", HEADER, re.MULTILINE)
    figures["static RAM of the whole library"] = keeping("everything", everything)[1]

    vectors, check = vector_sources()
    (BUILD / "painted.c").write_text(f'#include "stack.h"\n#include "{vectors}"\n')
    said = emulate(CORE, link(CORE, "stack", HERE / "stack_main.c", BUILD / "painted.c", check))
    figures |= {name: int(bytes_used) for name, bytes_used in re.findall(r"(.+): (\d+)", said)}
    return figures | measure_link("blocking") | measure_link("polling")


def main() -> None:
    build_library(CORE.target)
    limits.check("full", measure())


if __name__ == "__main__":
    main()
