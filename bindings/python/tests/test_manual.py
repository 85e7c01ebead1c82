"""The code in the manual runs, and prints what the manual says."""

import doctest
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import topway

ROOT = Path(__file__).parents[3]
GUIDE, README = ROOT / "docs/python.md", ROOT / "bindings/python/README.md"


def blocks(page):
    """Each fenced block's language and text."""
    return re.findall(r"^```(\w+)\n(.*?)^```$", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


def programs(page):
    """Each complete program, and its output: the `text` block that follows it, if any."""
    found = blocks(page)
    for number, ((language, code), (next_language, output)) in enumerate(
        zip(found, [*found[1:], ("", "")], strict=True)
    ):
        if language == "python":
            yield pytest.param(code, output if next_language == "text" else "", id=f"{page.name}-{number}")


@pytest.mark.parametrize("page", [GUIDE, ROOT / "docs/screens.md"], ids=lambda page: page.name)
def test_a_session_shows_what_python_prints(monkeypatch, page):
    monkeypatch.chdir(ROOT)
    result = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert result.attempted and not result.failed


def test_the_packages_docstring_is_right():
    result = doctest.testmod(topway)
    assert result.attempted and not result.failed


@pytest.mark.parametrize(("code", "output"), [*programs(GUIDE), *programs(README)])
def test_a_program_runs_and_has_the_right_types(tmp_path, tmp_path_factory, code, output):
    def python(*arguments):
        ended = subprocess.run(
            [sys.executable, *arguments], cwd=tmp_path, capture_output=True, text=True, timeout=120, check=False
        )
        assert (ended.returncode, ended.stderr) == (0, ""), ended.stdout
        return ended.stdout

    shutil.copytree(ROOT / "examples/ui", tmp_path / "examples/ui")
    (tmp_path / "program.py").write_text(code, encoding="utf-8")
    if "def test_" in code:
        (tmp_path / "pytest.ini").write_text(dict(blocks(GUIDE))["ini"])
        assert f"{code.count('def test_')} passed" in python("-m", "pytest", "program.py")
    else:
        assert python("program.py") == output
    python("-m", "mypy", "--strict", "--cache-dir", tmp_path_factory.getbasetemp() / "mypy", "program.py")
