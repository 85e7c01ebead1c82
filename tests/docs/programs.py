"""Builds the manual's C programs and follows its first steps, against the virtual module. Needs MinGW and Wine."""

import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "portable"))

from tools import SOURCE, SOURCES, STRICT, first_listing, listings, require, run

# isort: split
import virtual_module

# The programs name each parameter of their callbacks, and need only some.
FLAGS = [*STRICT, "-Wno-unused-parameter", f"-I{SOURCE}"]
HELLO = ['str_write address=0x000080 text="Hello"', 'str_read text="Hello"']
SHOW_NUMBER = """
#include <stdio.h>
void uart_send(const uint8_t *bytes, size_t length) { while (length--) printf("%02X ", *bytes++); }
int main(void) { return show_number(0x80000, 215) != TOPWAY_OK || show_number(0x80001, 215) == TOPWAY_OK; }
"""
PRESS_KEY = """
int main(void) {
    topway_item event = {.id = TOPWAY_EVENT_KEY_DOWN, .fields.key_down.key = 7};
    on_event(NULL, &event);
    return last_key != 7;
}
"""


def build(compiler: str, source: str, program: Path) -> Path:
    program.with_suffix(".c").write_text(source)
    run(compiler, *FLAGS, program.with_suffix(".c"), *SOURCES, "-o", program)
    return program


def hello_on_linux(scratch: Path) -> None:
    program = build("cc", first_listing("c-host.md", "c"), scratch / "hello")
    with virtual_module.serving(["--pty"], [], "never", HELLO) as port:
        said = run(program, port, timeout=60)
    require(said == "Hello\n", f"hello said: {said}")


def hello_on_windows(scratch: Path) -> None:
    program = build("x86_64-w64-mingw32-gcc", first_listing("c-host.md", "c"), scratch / "hello.exe")
    prefix = scratch / "wine"
    wine = ["env", f"WINEPREFIX={prefix}", "WINEDEBUG=-all", "WINEDLLOVERRIDES=mscoree,mshtml="]
    try:
        # Wine's services outlive the command, and would hold a pipe open.
        quiet = subprocess.DEVNULL
        subprocess.run([*wine, "wine", "wineboot", "--init"], stdout=quiet, stderr=quiet, timeout=600, check=True)
        with virtual_module.serving(["--pty"], [], "never", HELLO) as port, open(scratch / "said", "w") as output:
            (prefix / "dosdevices/com42").symlink_to(port)
            subprocess.run([*wine, "wine", program, "COM42"], stdout=output, stderr=quiet, timeout=120, check=True)
    finally:
        # This ends only the processes of this prefix.
        subprocess.run([*wine, "wineserver", "--kill"], check=False)
        subprocess.run([*wine, "wineserver", "--wait"], check=False)
    said = (scratch / "said").read_text()
    require(said == "Hello\n", f"hello.exe said: {said}")


def encoder_alone(scratch: Path) -> None:
    said = run(build("cc", listings("migrating.md", "c")[1] + SHOW_NUMBER, scratch / "encoder"))
    require(said == "AA 3D 00 08 00 00 00 D7 CC 33 C3 3C ", f"show_number sent: {said}")


def event_handler(scratch: Path) -> None:
    run(build("cc", '#include "topway.h"\n' + listings("c-calls.md", "c")[1] + PRESS_KEY, scratch / "handler"))


def screens(scratch: Path) -> None:
    os.chdir(scratch)
    lines = "".join(listings("screens.md", "sh")).splitlines()
    save, sim, write, monitor, *screenshots = (shlex.split(line)[1:] for line in lines)
    run(virtual_module.TOPWAY, *save, cwd=scratch)
    # The manual's fixed ports may be in use here.
    options = ["127.0.0.1:0" if word.startswith("127.0.0.1:") else word for word in sim[1:]]
    with virtual_module.serving(options, ["tap key=1"], "value=215", ["value=215", "done"], again=True) as port:
        # A key may go to `set` if that still runs, so the taps repeat until the log has the extra command.
        for command in (write, monitor):
            words = [port if word.startswith("tcp://") else word for word in command]
            said = run(virtual_module.TOPWAY, *words, cwd=scratch, timeout=60)
        run(virtual_module.TOPWAY, "--port", port, "set", "0x80=done")
    require("key_down" in said, f"monitor said: {said}")
    for command in screenshots:
        run(virtual_module.TOPWAY, *command, cwd=scratch)
    require(Path("main.png").exists() and len(list(Path("pages").iterdir())) == 3, "a screenshot is missing")


def main() -> None:
    virtual_module.build()
    with tempfile.TemporaryDirectory() as scratch:
        for check in (hello_on_linux, hello_on_windows, encoder_alone, event_handler, screens):
            check(Path(scratch))
            print(f"{check.__name__} passed")


if __name__ == "__main__":
    main()
