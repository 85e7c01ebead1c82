"""Runs the C tests on the portable library, and compares it with the Rust one. See play.h."""

import difflib
import re
import subprocess
import sys
from pathlib import Path

from tools import (
    ASSERTING,
    C_TESTS,
    HERE,
    ROOT,
    SANITIZED,
    SOURCE,
    SOURCES,
    STRICT,
    first_listing,
    folder,
    generated,
    in_parallel,
    require,
    run,
    suites,
)

# isort: split
import virtual_module

SEEDS = 50_000


def play_sources() -> list[object]:
    commands = generated("commands.c", sys.executable, HERE / "commands_to_c.py")
    return [f"-I{HERE}", HERE / "traffic.c", HERE / "play_link.c", HERE / "play_decoder.c", commands]


def run_the_c_tests() -> None:
    limits, program = generated("limits.c", "cargo", "xtask", "c-limits"), folder("host") / "tests"
    files = [*suites(is_portable=True), limits, C_TESTS / "host.c", *SOURCES]
    run("cc", *STRICT, *SANITIZED, f"-I{SOURCE}", f"-I{C_TESTS}", "-DOUT_CAPACITY=100000", *files, "-o", program)
    print(run(program), end="")


def first_program(page: str) -> Path:
    source, program = folder("host") / "guide.c", folder("host") / "guide"
    source.write_text(first_listing(page, "c"))
    run("cc", *STRICT, f"-I{SOURCE}", source, HERE / "pty_uart.c", *SOURCES, "-o", program)
    return program


def run_the_guides() -> None:
    virtual_module.build()
    with virtual_module.serving(["--pty"], [], "never", ["n16_read value=-2"]) as port, open(port, "r+b", 0) as line:
        subprocess.run(first_program("c-calls.md"), stdin=line, stdout=line, timeout=60, check=True)

    options, expected = ["--pty", *virtual_module.THERMOSTAT], virtual_module.restart_after_a_key(220)
    with virtual_module.serving(options, [], "never", expected) as port, open(port, "r+b", 0) as line:
        panel = subprocess.Popen(first_program("c.md"), stdin=line, stdout=line)
    panel.kill()
    panel.wait()


def rust_archive() -> Path:
    """With the code that firmware gets, which writes in pieces of the same length."""
    target = folder("rust")
    run(
        "cargo",
        "build",
        "-p",
        "topway-ffi",
        "--features",
        "topway/small",
        "--profile",
        "c-library",
        "--target-dir",
        target,
    )
    return target / "c-library/libtopway_ffi.a"


def compare_the_libraries() -> None:
    portable, rust = folder("host") / "portable", folder("host") / "rust"
    libraries = {
        portable: [*ASSERTING, f"-I{SOURCE}", *SOURCES],
        rust: [f"-I{ROOT}/bindings/c/include", rust_archive()],
    }
    common = ["cc", *STRICT, "-O1", HERE / "differential.c", *play_sources()]
    in_parallel(lambda program: run(*common, *libraries[program], "-o", program), libraries)
    ours, theirs = in_parallel(lambda program: run(program, 0, SEEDS).splitlines(), libraries)
    require(len({line.split()[1] for line in ours}) == SEEDS, "the seeds do not all play differently")
    for seed in (seed for seed in range(SEEDS) if ours[seed] != theirs[seed]):
        notes = [run(program, seed, 1, "notes").splitlines() for program in (rust, portable)]
        difference = list(difflib.unified_diff(*notes, "rust", "portable", n=20, lineterm=""))
        sys.exit("\n".join([f"the libraries differ with seed {seed}:", *difference[:50]]))
    print(f"both libraries did the same with {SEEDS} seeds")


def check_that_mismatches_do_not_link() -> None:
    source, program = folder("host") / "mismatch.c", folder("host") / "mismatch"
    ours, theirs = f"-I{SOURCE}", f"-I{ROOT}/bindings/c/include"
    run("cc", "-c", *SOURCES, cwd=folder("host/objects"))
    portable, rust = [*folder("host/objects").glob("*.o")], [rust_archive()]

    def links(call: str, library: list[Path], *options: str) -> bool:
        source.write_text(f'#include "topway.h"\nint main(void) {{ return (int){call}; }}\n')
        done = subprocess.run(["cc", *options, source, *library, "-o", program], capture_output=True, check=False)
        return done.returncode == 0

    link, decoder = "topway_link_init(0, 0, 0, 0, 0, 0)", "topway_decoder_init_from_module(0, 0, 0, 0)"
    for call in [link, decoder]:
        require(links(call, portable, ours) and links(call, rust, theirs), f"{call} does not link")
        require(not links(call, portable, theirs) and not links(call, rust, ours), f"{call} takes the other header")
    for switch in set(re.findall(r"TOPWAY_WITH_\w+", (SOURCE / "topway_state.h").read_text())):
        require(not links(link, portable, ours, f"-D{switch}=0"), f"a link takes another {switch}")


def main() -> None:
    run_the_c_tests()
    run_the_guides()
    compare_the_libraries()
    check_that_mismatches_do_not_link()


if __name__ == "__main__":
    main()
