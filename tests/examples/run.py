"""Runs the examples and their tests against the virtual module. The `topway` package must be installed."""

import os
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

sys.path += [str(Path(__file__).resolve().parents[1] / folder) for folder in ["c", "firmware", "portable"]]
import arduino
import virtual_module
from emulators import uno
from firmware import CORES, emulate, output

EXAMPLES = virtual_module.ROOT / "examples"
TARGET = virtual_module.TOPWAY.parents[1]
EXCHANGE = ["disp_page page=0", '"Heating"', "g16_write", "key_down", "n16_write address=0x080002 value=215"]


def check(name: str, run: Callable[[str], str]) -> None:
    options = ["--listen", "127.0.0.1:0", *virtual_module.THERMOSTAT]
    with virtual_module.serving(options, ["tap key=1"], "g16_write", EXCHANGE, again=True) as port:
        said = run(port)
    print(f"{name}: {said}", end="")
    if not said.endswith("the panel shows 215\n"):
        sys.exit(f"{name} did not read the new set point back")


def check_panel(name: str, *command: object) -> None:
    options, expected = ["--listen", "127.0.0.1:0", *virtual_module.THERMOSTAT], virtual_module.restart_after_a_key(215)
    with virtual_module.serving(options, [], "never", expected) as port:
        panel = subprocess.Popen([*map(str, command), port], stdout=subprocess.PIPE, text=True)
    panel.kill()
    print(f"{name}: {panel.communicate()[0]}", end="")


def program(*command: object) -> Callable[[str], str]:
    return lambda port: output("timeout", 60, *command, port)


def build_firmware() -> Path:
    """Lints and builds it with Debian's compiler, which builds `core` itself and so needs nothing from rustup."""
    files = output("dpkg", "-L", "rustc-web", "cargo-web", "rust-web-clippy").splitlines()
    tools = ["rustc", "cargo", "clippy-driver"]
    rustc, cargo, clippy = (next(file for file in files if file.endswith(f"bin/{tool}")) for tool in tools)
    target, command = CORES["m3"].target, [cargo, "build", "-Zbuild-std=core"]
    settings = {"CARGO_TARGET_DIR": str(TARGET / "debian"), "RUSTC": rustc, "RUSTC_BOOTSTRAP": "1"}
    settings |= {"RUSTC_WORKSPACE_WRAPPER": clippy, "CLIPPY_ARGS": "-Dwarnings"}
    folder = EXAMPLES / "rust-firmware"
    subprocess.run([*command, "--quiet", "--release"], cwd=folder, env=os.environ | settings, check=True)
    return TARGET / "debian" / target / "release/thermostat-firmware"


def main() -> None:
    virtual_module.build()
    os.environ["PATH"] = f"{virtual_module.TOPWAY.parent}:{os.environ['PATH']}"
    for crate, action in [
        ("examples/rust-host", "build"),
        ("examples/rust-host", "test"),
        ("tests/projects/rust", "run"),
    ]:
        manifest = virtual_module.ROOT / crate / "Cargo.toml"
        output("cargo", action, "--quiet", "--manifest-path", manifest, "--target-dir", TARGET)
    check_panel("Rust on a host", TARGET / "debug/thermostat")
    check_panel("Python", sys.executable, EXAMPLES / "python/thermostat.py")
    check("the command line", program(EXAMPLES / "cli/thermostat.sh"))
    sketch = arduino.build(arduino.PACKAGE / "examples/Thermostat")
    os.environ |= {"UNO": str(uno()), "SKETCH": str(sketch)}
    print(
        output(
            sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", EXAMPLES / "python", EXAMPLES / "arduino"
        )
    )
    image = build_firmware()
    check("Rust firmware", lambda port: emulate(CORES["m3"], image, port.replace("tcp://", "tcp:") + ",nodelay=on"))


if __name__ == "__main__":
    main()
