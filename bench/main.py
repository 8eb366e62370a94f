"""Prints the tables of docs/performance.md. scripts/bench runs it beside PostgreSQL servers."""

import argparse
import os
import platform
import re
import tempfile
from pathlib import Path

import bindings
import country
import importing
import indexes
import language
import live
import races
import scale
import strategies
import versions
from arena import Arena

SECTIONS = (races.SECTIONS | indexes.SECTIONS | live.SECTIONS | strategies.SECTIONS
            | scale.SECTIONS | language.SECTIONS | importing.SECTIONS | bindings.SECTIONS)
OPTIONAL = scale.OPTIONAL | country.OPTIONAL


def machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    return (f"{os.cpu_count()} cores of {model[1] if model else platform.machine()}, "
            f"{memory:.0f} GB, {platform.freedesktop_os_release()['PRETTY_NAME']}")


def main() -> None:
    known = SECTIONS | OPTIONAL
    parser = argparse.ArgumentParser(prog="scripts/bench")
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--pairs", type=int, default=20, help="random pairs for each mean")
    parser.add_argument("--chart", type=Path, help="write the races on roads to this SVG file")
    parser.add_argument("--against", type=Path, metavar="WEND",
                        help="compare with this other build of wend, and not with peers")
    parser.add_argument("--second-peer", metavar="URI",
                        help="a server with another pgRouting, for the sections live and busy")
    parser.add_argument("sections", nargs="*",
                        help=f"any of {', '.join(known)}; else all but {', '.join(OPTIONAL)}")
    arguments = parser.parse_args()
    allowed = set(versions.SECTIONS) if arguments.against else set(known)
    for name in set(arguments.sections) - allowed:
        parser.error(f"there is no section {name}")
    usual = list(versions.SECTIONS) if arguments.against else list(SECTIONS)
    print(f"Machine: {machine()}. Means over {arguments.pairs} pairs.")
    with tempfile.TemporaryDirectory() as folder:
        arena = Arena(arguments.build, os.environ["WEND_POSTGRES"], Path(folder), arguments.pairs,
                      arguments.second_peer)
        for name in dict.fromkeys(arguments.sections or usual):
            if arguments.against:
                versions.compare(arena, arguments.against, name)
            else:
                known[name](arena)
        if arguments.chart and arena.chart.ratios:
            arena.chart.save(arena.road.title, arguments.chart)


if __name__ == "__main__":
    main()
