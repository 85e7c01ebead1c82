"""What the portable library's checks share."""

import os
import subprocess
import sys
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TypeVar

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
PACKAGE = ROOT / "bindings/portable"
SOURCE = PACKAGE / "src"
SOURCES = sorted(SOURCE.glob("*.c"))
C_TESTS = ROOT / "tests/c"
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve()
STRICT = ["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror"]
ASSERTING = ["-include", "assert.h", "-DTOPWAY_ASSERT=assert"]
SANITIZED = [*ASSERTING, "-g", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
SWITCHES = [
    line.split()[1] for line in (SOURCE / "topway_config.h").read_text().splitlines() if "#ifndef TOPWAY_WITH" in line
]
ALL_OFF = [f"-D{switch}=0" for switch in SWITCHES]

sys.path += [str(C_TESTS), str(ROOT / "tests/firmware")]

Job = TypeVar("Job")
Result = TypeVar("Result")


def folder(name: str) -> Path:
    path = TARGET / "portable" / name
    path.mkdir(parents=True, exist_ok=True)
    return path


def run(*command: object, cwd: Path = ROOT, timeout: float = 900) -> str:
    """Returns all that the command printed, and exits if it failed."""
    words = list(map(str, command))
    done = subprocess.run(
        words,
        cwd=cwd,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
        timeout=timeout,
        check=False,
    )
    if done.returncode != 0:
        sys.exit(f"{' '.join(words)[:500]}\n{done.stdout[-4000:]}")
    return done.stdout


def require(holds: object, otherwise: str) -> None:
    if not holds:
        sys.exit(otherwise)


def in_parallel(work: Callable[[Job], Result], jobs: Iterable[Job]) -> list[Result]:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(work, jobs))


def generated(name: str, *command: object) -> Path:
    path = folder("generated") / name
    path.write_text(run(*command))
    return path


def listings(page: str, language: str) -> list[str]:
    return [rest.split("```")[0] for rest in (ROOT / "docs" / page).read_text().split(f"```{language}\n")[1:]]


def first_listing(page: str, language: str) -> str:
    return listings(page, language)[0]


def suites(is_portable: bool) -> list[Path]:
    """The C tests that fit a microcontroller with 16 kB of RAM, without a main function."""
    left_out = ["host.c", *["window.c", "plan.c", "shadow.c"] * is_portable]
    kind = "portable" if is_portable else "rust"
    return [
        *(path for path in sorted(C_TESTS.glob("*.c")) if path.name not in left_out),
        generated(f"{kind}_vectors.c", sys.executable, C_TESTS / "vectors_to_c.py", kind),
        generated("trace_tables.c", sys.executable, C_TESTS / "traces_to_c.py"),
    ]
