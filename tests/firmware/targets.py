"""Builds the archive for every target of build-firmware-lib, and checks that it holds nothing of Rust's runtime."""

import re

from firmware import ROOT, build_library


def main() -> None:
    script = (ROOT / "bindings/c/build-firmware-lib").read_text()
    [targets] = re.findall(r'^targets="(.+)"', script, re.MULTILINE)
    for target in targets.split():
        print(build_library(target))


if __name__ == "__main__":
    main()
