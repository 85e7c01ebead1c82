"""Each download does its main job. test_windows.py has more for the Windows program."""

import os
import re
import shutil
import subprocess
import sys
import zipfile

import arduino
import pytest
import virtual_module
from browser import ROOT, UI
from firmware import CORES, EXAMPLE, output, talk

PROGRAMS = ["-x86_64-unknown-linux-gnu.tar.gz", "-aarch64-unknown-linux-gnu.tar.gz", "-x86_64-pc-windows-gnu.zip"]
ON_ARM = ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"]
LICENCES = ["serialport 4", "Mozilla Public License", "Bitstream Vera", "SIL OPEN FONT LICENSE"]


def test_the_sums_cover_every_file(downloads, monkeypatch):
    monkeypatch.chdir(downloads)
    checked = {line.removesuffix(": OK") for line in output("sha256sum", "--check", "SHA256SUMS").splitlines()}
    assert checked == {path.name for path in downloads.iterdir()} - {"SHA256SUMS"}
    assert len(checked) == 7


@pytest.mark.parametrize("ending", PROGRAMS)
def test_a_program_comes_with_its_papers(unpack, ending):
    top = unpack(ending)
    assert all((top / name).stat().st_size for name in ["README.txt", "CHANGELOG.md", "LICENSE-MIT", "LICENSE-APACHE"])
    third_party = (top / "THIRD-PARTY-LICENSES.txt").read_text()
    assert [text for text in LICENCES if text not in third_party] == []
    assert all("selftest" in path.read_text() for path in (top / "completions").iterdir())
    assert "n16_write" in (top / "completions/topway.bash").read_text()
    assert "decode" in output("man", "--local-file", top / "man/man1/topway.1")
    assert "--explain" in output("man", "--local-file", top / "man/man1/topway-decode.1")
    assert (top / "topway.lua").read_bytes() == (ROOT / "bindings/wireshark/topway.lua").read_bytes()
    program = top / ("topway.exe" if "windows" in ending else "topway")
    assert str(ROOT).encode() not in program.read_bytes()


@pytest.mark.parametrize(("ending", "emulator"), [(PROGRAMS[0], []), (PROGRAMS[1], ON_ARM)])
def test_a_linux_program_talks_decodes_and_draws(unpack, version, linux, ending, emulator, tmp_path, monkeypatch):
    monkeypatch.setattr(virtual_module, "TOPWAY", unpack(PROGRAMS[0]) / "topway")
    topway = [*emulator, unpack(ending) / "topway"]
    assert output(*topway, "--version") == f"topway {version}\n"
    # Debian's qemu-user lacks the system call that sets a baud rate.
    where = "--listen=127.0.0.1:0" if emulator else "--pty"
    with virtual_module.serving([where], [], "never", ["n16_write address=0x080000 value=-2"]) as port:
        output(*topway, "--port", port, "set", "0x80000=-2")
        assert output(*topway, "--port", port, "get", "0x80000") == "-2\n"
    assert output(*topway, "decode", ROOT / "tests/logs/both-sides/docklight.txt").startswith("host    hand_shake\n")
    output(*topway, "--project", UI, "screenshot", "-o", "ours.png")
    output(linux, "--project", UI, "screenshot", "-o", "linux.png")
    assert (tmp_path / "ours.png").read_bytes() == (tmp_path / "linux.png").read_bytes()


@pytest.mark.parametrize("ending", PROGRAMS[:2])
def test_a_linux_program_needs_no_newer_glibc_than_the_manual_says(unpack, ending):
    [stated] = re.findall(r"glibc 2\.(\d+)", (ROOT / "docs/install.md").read_text())
    needed = re.findall(r"GLIBC_2\.(\d+)", output("readelf", "--version-info", unpack(ending) / "topway"))
    assert max(map(int, needed)) <= int(stated)


def test_an_arduino_example_builds_and_runs(unpack, monkeypatch):
    library = unpack("-arduino.zip")
    properties = (library / "library.properties").read_text()
    address = "/".join(filter(None, map(os.environ.get, ["GITHUB_SERVER_URL", "GITHUB_REPOSITORY"])))
    assert f"name={library.name}\n" in properties and f"\nurl={address}\n" in properties
    monkeypatch.setattr(arduino, "libraries", lambda: library.parent)
    arduino.talk(arduino.build(library / "examples/Hello"), "", *arduino.EXAMPLES["Hello"])


@pytest.mark.parametrize("core", CORES.values(), ids=CORES.keys())
def test_a_firmware_archive_links_and_runs(unpack, core, tmp_path):
    top, source = unpack("-firmware.zip"), shutil.copytree(EXAMPLE, tmp_path / "source")
    flags = f"{core.flags} -mthumb -Os -nostartfiles --specs=nano.specs -Wl,--gc-sections -o image.elf".split()
    files = [*set(source.glob("*.c")) - {source / "panel.c"}, top / "lib" / core.target / "libtopway.a"]
    output("arm-none-eabi-gcc", *flags, "-I", top / "include", "-T", source / "link.ld", *files)
    assert talk(core, tmp_path / "image.elf", "on") == "the panel shows the new set point\n"


def test_the_risc_v_archive_links(unpack):
    top = unpack("-firmware.zip")
    flags = ["-march=rv32imac", "-mabi=ilp32", "--specs=picolibc.specs", "--oslib=semihost", "-o", "image.elf"]
    files = [ROOT / "tests/c/consumer/app.c", top / "lib/riscv32imc-unknown-none-elf/libtopway.a"]
    output("riscv64-unknown-elf-gcc", *flags, "-I", top / "include", *files)
    assert " T topway_encode_n16_write" in output("nm", "image.elf")


def test_the_wheel_installs_and_runs(downloads, version, tmp_path):
    [wheel] = downloads.glob("*.whl")
    third_party = zipfile.ZipFile(wheel).read("topway/THIRD-PARTY-LICENSES.txt").decode()
    assert [text for text in [*LICENCES, "pyo3"] if text not in third_party] == []
    subprocess.run([sys.executable, "-m", "venv", tmp_path / "venv"], check=True)
    python = tmp_path / "venv/bin/python"
    output(python, "-m", "pip", "install", "--no-index", "--disable-pip-version-check", wheel)
    assert f"Version: {version}\n" in output(python, "-m", "pip", "show", "topway")
    program = "import topway; d = topway.Display('sim'); d.update({0x80000: -2}); print(d.n16_read(address=0x80000))"
    assert output(python, "-c", program) == "-2\n"
