"""Starts `topway`, and a headless Chromium to look at its view."""

import os
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, Locator, Page, sync_playwright

ROOT = Path(__file__).resolve().parents[2]
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve()
UI = ROOT / "examples/ui"
SIM = ["sim", "--listen", "127.0.0.1:0", "--view", "127.0.0.1:0", "--quiet"]


def build(profile: str) -> Path:
    subprocess.run(["cargo", "build", "--quiet", "--profile", profile, "-p", "topway-cli"], cwd=ROOT, check=True)
    return TARGET / ("debug" if profile == "dev" else profile) / "topway"


@contextmanager
def running(*command: object) -> Iterator[subprocess.Popen[str]]:
    settings = {name: value for name, value in os.environ.items() if not name.startswith("TOPWAY_")}
    words, pipe = list(map(str, command)), subprocess.PIPE
    with subprocess.Popen(words, stdin=pipe, stdout=pipe, text=True, env=settings) as process:
        try:
            yield process
        finally:
            process.kill()


@contextmanager
def chromium() -> Iterator[Browser]:
    flags = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
    # Chromium's sandbox cannot start as root.
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    with sync_playwright() as playwright:
        path = shutil.which("chromium")
        yield playwright.chromium.launch(executable_path=path, args=flags, chromium_sandbox=not is_root)


def variable(page: Page, name: str) -> Locator:
    return page.get_by_role("textbox", name=name, exact=True)


def place(page: Page, x: int, y: int) -> tuple[float, float]:
    box = page.locator("canvas").bounding_box()
    return box["x"] + box["width"] * (x + 0.5) / 480, box["y"] + box["height"] * (y + 0.5) / 272
