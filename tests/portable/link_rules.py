"""Shows that a trace of tests/vectors/link fails if any rule of docs/link.md is disabled in the C link."""

import shutil
import subprocess
import sys
from pathlib import Path

import tomllib
from tools import C_TESTS, HERE, SOURCE, SOURCES, folder, generated, in_parallel, require, run

DISABLED = tomllib.loads((HERE / "link_rules.toml").read_text())
MAIN = """
#include "check.h"
#include <stdio.h>
void say(const char *text) { fputs(text, stdout); }
int main(void) { check_traces(); return check_summary(); }
"""
INCLUDES = [f"-I{SOURCE}", f"-I{C_TESTS}"]


def passes(place: Path, *changed: Path) -> bool:
    names = [path.stem for path in changed]
    objects = [path for path in folder("link/objects").glob("*.o") if path.stem not in names]
    run("gcc", "-w", *INCLUDES, *changed, *objects, "-o", place / "traces")
    try:
        return subprocess.run(place / "traces", capture_output=True, timeout=10, check=False).returncode == 0
    except subprocess.TimeoutExpired:
        return False


def passes_without(rule: str) -> bool:
    name, text, replacement = DISABLED[rule]
    place, original = folder(f"link/{list(DISABLED).index(rule)}"), SOURCE / f"topway_{name}.c"
    require(original.read_text().count(text) == 1, f"{rule}: {original.name} must have this once: {text}")
    (place / original.name).write_text(original.read_text().replace(text, replacement))
    return passes(place, place / original.name)


def main() -> None:
    shutil.rmtree(folder("link"))
    (folder("link") / "main.c").write_text(MAIN)
    tables = generated("trace_tables.c", sys.executable, C_TESTS / "traces_to_c.py")
    tests = [folder("link") / "main.c", tables, C_TESTS / "traces.c", C_TESTS / "check.c"]
    run("gcc", *INCLUDES, "-c", *tests, *SOURCES, cwd=folder("link/objects"))
    require(passes(folder("link")), "a trace fails with no rule disabled")
    untested = [rule for rule, passed in zip(DISABLED, in_parallel(passes_without, DISABLED), strict=True) if passed]
    require(not untested, "no trace fails without:\n" + "\n".join(untested))
    print(f"a trace fails without each of {len(DISABLED)} rules")


if __name__ == "__main__":
    main()
