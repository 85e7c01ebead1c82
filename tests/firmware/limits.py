"""Compares measured figures with tests/limits.toml."""

import sys
from pathlib import Path

import tomllib


def check(section: str, figures: dict[str, int]) -> None:
    limits = tomllib.loads((Path(__file__).resolve().parents[1] / "limits.toml").read_text(encoding="utf-8"))[section]
    for name, figure in figures.items():
        print(f"{figure:6}  {name} (limit: {limits.get(name)})")
    if figures.keys() != limits.keys():
        sys.exit(f"not both measured and in tests/limits.toml: {figures.keys() ^ limits.keys()}")
    if over := [name for name, figure in figures.items() if figure > limits[name]]:
        sys.exit(f"above the limit: {'; '.join(over)}")
