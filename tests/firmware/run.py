"""usage: run.py [CORE...]. Runs the vectors on each core (m0, m3, m4, m4f; m3 unless given) under QEMU."""

import sys

from firmware import CORES, HERE, ROOT, build_library, emulate, link, vector_sources


def main() -> None:
    for name in sys.argv[1:] or ["m3"]:
        core = CORES[name]
        build_library(core.target)
        image = link(core, "vectors", HERE / "vectors_main.c", ROOT / "tests/c/contract.c", *vector_sources())
        print(f"{name}: {emulate(core, image)}", end="")


if __name__ == "__main__":
    main()
