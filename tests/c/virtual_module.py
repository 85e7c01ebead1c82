"""Runs `topway sim` for an example to talk to, and presses a key at the right moment."""

import os
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TOPWAY = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve() / "debug/topway"
THERMOSTAT = ["--project", str(ROOT / "examples/ui"), "--boot-time", "100"]


def restart_after_a_key(set_point: int) -> list[str]:
    """What a thermostat that is a panel must do. It needs the options THERMOSTAT."""
    shown = f"address=0x080002 values={set_point}"
    before = ["n16_write address=0x08FDFE", "address=0x080002 values=210", "> tap key=1", shown]
    return [*before, "> reboot silent", "reboots silently", "n16_write address=0x08FDFE", "disp_page page=0", shown]


def build() -> None:
    subprocess.run(
        ["cargo", "build", "--quiet", "--manifest-path", ROOT / "Cargo.toml", "-p", "topway-cli"], check=True
    )


@contextmanager
def serving(
    options: list[str], events: list[str], after: str, expected: list[str], again: bool = False
) -> Iterator[str]:
    """Yields the port. `events` happen once the log has `after`, and in the end it must have `expected`, in order.

    For a client that is not connected all the time, `again` repeats them until then.
    An entry of `expected` that starts with `> ` is typed into the module's console when its turn comes.
    """
    settings = {name: value for name, value in os.environ.items() if not name.startswith("TOPWAY_")}
    pipe = subprocess.PIPE
    log: list[str] = []
    missing = list(expected)
    is_complete = threading.Event()
    with subprocess.Popen(
        [TOPWAY, "sim", *options], stdin=pipe, stdout=pipe, stderr=pipe, text=True, env=settings
    ) as sim:

        def press() -> None:
            print(*events, sep="\n", file=sim.stdin, flush=True)
            while again and not is_complete.wait(0.1):
                print(*events, sep="\n", file=sim.stdin, flush=True)

        def watch() -> None:
            is_pressed = False
            for line in sim.stderr:
                log.append(line)
                if missing and missing[0] in line:
                    missing.pop(0)
                while missing and missing[0].startswith("> "):
                    print(missing.pop(0)[2:], file=sim.stdin, flush=True)
                if not missing:
                    is_complete.set()
                if after in line and not is_pressed:
                    presser.start()
                    is_pressed = True

        presser, watcher = threading.Thread(target=press), threading.Thread(target=watch)
        watcher.start()
        try:
            yield sim.stdout.readline().strip()
            # The log may lag behind the line.
            is_complete.wait(10)
        finally:
            is_complete.set()
            if presser.is_alive():
                presser.join()
            sim.kill()
            watcher.join()
    if any("the module warns" in line for line in log):
        sys.exit(f"the program does not fit the project:\n{''.join(log)}")
    if missing:
        sys.exit(f"the virtual module's log lacks {missing[0]!r}:\n{''.join(log[:200])}")
