"""The library compiles with no warning, and keeps its promises about what it needs."""

import re
import subprocess

from tools import ALL_OFF, ROOT, SOURCE, SOURCES, STRICT, SWITCHES, folder, in_parallel, require, run

PEDANTIC = [*STRICT, "-Os", "-ffreestanding", "-Wshadow", "-Wvla", "-Wundef", "-Wmissing-prototypes", "-Wcast-qual"]
COMPILERS = {
    "gcc": ["gcc", *PEDANTIC, "-Wconversion", "-fno-pie", "-fanalyzer"],
    "clang": ["clang", *PEDANTIC, "-Wconversion", "-fno-pie"],
    "avr": ["avr-gcc", *PEDANTIC, "-mmcu=atmega328p"],
    "xtensa": ["xtensa-lx106-elf-gcc", *PEDANTIC],
}
FREESTANDING = {"stdbool.h", "stddef.h", "stdint.h", "avr/pgmspace.h"}
# A compiler may call these by itself, even in freestanding code.
FROM_THE_COMPILER = re.compile(r"__\w+|mem(cpy|set|move)")
INITS = {
    "topway_link": "topway_link_init(&object, NULL, NULL, NULL, NULL, 0)",
    "topway_decoder": "topway_decoder_init_from_module(&object, 0, NULL, 0)",
}


def compile_with(job: tuple[str, list[str]]) -> None:
    name, switches = job
    objects = folder(f"compilers/{name}-{len(switches)}{switches[0] if switches else ''}")
    run(*COMPILERS[name], *switches, "-c", *SOURCES, cwd=objects)
    files = sorted(objects.glob("*.o"))
    symbols = [line.split()[:2] for line in run("nm", "--format=posix", *files).splitlines() if not line.endswith(":")]
    symbols = [symbol for symbol in symbols if symbol]
    defined = {symbol for symbol, kind in symbols if kind.isupper() and kind != "U"}
    needed = {symbol for symbol, kind in symbols if kind == "U" and not FROM_THE_COMPILER.fullmatch(symbol)}
    require(needed <= defined, f"{name}: the library needs {needed - defined}")
    require(all(symbol.startswith("topway_") for symbol in defined), f"{name}: a global name lacks the prefix")
    # On AVR, constants that are not in program memory are copied to RAM.
    in_ram = r"\.(data|bss|rodata)" if name == "avr" else r"\.(data|bss)"
    sections = re.findall(rf"^({in_ram}\S*) +[1-9]", run("size", "-A", *files), re.MULTILINE)
    require(not sections, f"{name}: the library takes RAM: {sections}")


def check_no_recursion() -> None:
    graphs = folder("compilers/calls")
    run("gcc", "-std=c99", "-fcallgraph-info", "-c", *SOURCES, cwd=graphs)
    edges = re.findall(
        r'sourcename: "(.+?)" targetname: "(.+?)"', "".join(path.read_text() for path in graphs.glob("*.ci"))
    )
    require(len(edges) > 500 and all(caller != callee for caller, callee in edges), "a function calls itself")
    (graphs / "edges").write_text("".join(f"{caller} {callee}\n" for caller, callee in edges))
    run("tsort", graphs / "edges")


def check_that_the_link_calls_one_way() -> None:
    order = ["recovery", "echo", "line", "job", "receive", "port", "step", "calls"]
    objects = [folder("compilers/calls") / f"topway_{name}.o" for name in order]
    for index, path in enumerate(objects[:-1]):
        above = set(run("nm", "--just-symbols", "--extern-only", "--defined-only", *objects[index + 1 :]).split())
        called = above & set(run("nm", "--just-symbols", "--undefined-only", path).split())
        require(not called, f"{path.stem}.c calls a later file: {called}")


def check_that_another_layout_does_not_link() -> None:
    """A program that sees a struct of another size than the library does would have its memory overwritten."""
    place, objects = folder("compilers/layouts"), sorted(folder("compilers/gcc-0").glob("*.o"))
    full = [f"-I{ROOT}/bindings/c/include"]
    headers = [[f"-I{SOURCE}"], full, *([f"-I{SOURCE}", f"-D{switch}=0"] for switch in SWITCHES)]
    for struct, call in INITS.items():
        (place / "user.c").write_text(f'#include "topway.h"\n{struct} object;\nint main(void) {{ return {call}; }}\n')
        sizes = []
        for flags in headers:
            run("gcc", *flags, "-c", "user.c", cwd=place)
            sizes += re.findall(r"^object B \w+ (\w+)", run("nm", "--format=posix", place / "user.o"), re.MULTILINE)
            link = subprocess.run(["gcc", "-no-pie", "user.o", *objects], cwd=place, capture_output=True, check=False)
            require(link.returncode == 0 or flags != headers[0], f"{struct} does not link: {link.stderr}")
            require(link.returncode != 0 or sizes[-1] == sizes[0], f"{struct} links with {flags}")


def main() -> None:
    included = {name for path in SOURCE.glob("topway*") for name in re.findall(r"#include <(.+)>", path.read_text())}
    require(included <= FREESTANDING, f"not freestanding: {included - FREESTANDING}")
    jobs = [(name, switches) for name in COMPILERS for switches in [[], ALL_OFF]]
    in_parallel(compile_with, [*jobs, *(("clang", [f"-D{switch}=0"]) for switch in SWITCHES)])
    run("g++", "-std=c++11", *STRICT[1:], "-fsyntax-only", "-x", "c++", SOURCE / "topway.h")
    check_no_recursion()
    check_that_the_link_calls_one_way()
    check_that_another_layout_does_not_link()
    checks = ["--enable=warning,portability,performance", "--inline-suppr", "--error-exitcode=1", "--quiet"]
    run("cppcheck", *checks, "--std=c99", "-U__SDCC", "-U__AVR__", *(f"-D{switch}=1" for switch in SWITCHES), *SOURCES)
    print(f"no warnings from {', '.join(COMPILERS)} or cppcheck; no RAM, no recursion and no C library")


if __name__ == "__main__":
    main()
