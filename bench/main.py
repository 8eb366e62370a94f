"""Prints the tables of docs/performance.md. scripts/bench runs it beside a PostgreSQL server."""

import argparse
import importlib
import os
import tempfile
from pathlib import Path

from arena import Arena

# Each module of this folder may offer sections, by name.
SECTIONS = {
    name: section
    for path in sorted(Path(__file__).parent.glob("*.py")) if path.stem != "main"
    for name, section in getattr(importlib.import_module(path.stem), "SECTIONS", {}).items()
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench")
    parser.add_argument("--wend", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--pairs", type=int, default=20, help="random pairs for each mean")
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)}; else all")
    arguments = parser.parse_args()
    for name in set(arguments.sections) - set(SECTIONS):
        parser.error(f"there is no section {name}")
    with tempfile.TemporaryDirectory() as folder:
        arena = Arena(arguments.wend, os.environ["WEND_POSTGRES"], Path(folder), arguments.pairs)
        for name in arguments.sections or SECTIONS:
            SECTIONS[name](arena)


if __name__ == "__main__":
    main()
