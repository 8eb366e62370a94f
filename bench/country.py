"""A hierarchy at the size of a country, which is made of copies of the road graph."""

import random
import sqlite3
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import graphs
from arena import Arena, agree, table
from contenders import PgRouting, Wend
from graphs import Edge, Graph
from indexes import indexed
from live import PAIRS, Work, totals_in

SIDE = 4
ROADS_BETWEEN_COPIES = 20
CHECKED_PAIRS = 3


def joined_copies(town: Graph, side: int, folder: Path) -> Graph:
    """The roads between two neighbouring copies end anywhere in them. That is harder to cut than
    roads that only cross a border."""
    dice = random.Random(6)

    def roads() -> Iterator[Edge]:
        for copy in range(side * side):
            first = copy * town.nodes
            yield from ((first + start, first + end, cost) for start, end, cost in town.edges)
            for other in (copy + 1 if (copy + 1) % side else 0, copy + side):
                for _ in range(ROADS_BETWEEN_COPIES if 0 < other < side * side else 0):
                    start = first + dice.randint(1, town.nodes)
                    end = other * town.nodes + dice.randint(1, town.nodes)
                    cost = dice.randint(10_000, 50_000)
                    yield from ((start, end, cost), (end, start, cost))

    return graphs.written("country", f"{side * side} copies", side * side * town.nodes, roads(),
                          folder)


def megabytes_on_disk(wend: Wend) -> float:
    """Of all that is in the database."""
    if wend.title == "PostgreSQL":
        size = "SELECT pg_database_size(current_database())"
        return float(PgRouting(wend.database).run([size]).rows[0][0]) / 2**20
    with closing(sqlite3.connect(wend.database)) as database:
        used = ("SELECT (page_count - freelist_count) * page_size "
                "FROM pragma_page_count, pragma_freelist_count, pragma_page_size")
        return float(database.execute(used).fetchone()[0]) / 2**20


def measure(wend: Wend, graph: Graph) -> list[float]:
    """With the default budget. The routes share a new connection, so its first reads count."""
    before = megabytes_on_disk(wend)
    with indexed(wend, graph, "HIERARCHY") as build:
        disk = megabytes_on_disk(wend) - before
        shown = wend.run(graph, ["SHOW PATH INDEXES"]).rows
        agree("the build", {row["details"] for row in shown}, {"no core"})
        work, pairs = Work("Path ids"), graph.pairs(PAIRS)
        routes = wend.run(graph, [work.query(pair) for pair in pairs], "index=fast")
        plain = [replace(work, returned="d").query(pair) for pair in pairs[:CHECKED_PAIRS]]
        agree("the hierarchy", totals_in(routes.rows[:CHECKED_PAIRS]),
              totals_in(wend.run(graph, plain, "index=none").rows))
    return [build.ms / 1000, build.megabytes, disk, routes.ms]


def country(arena: Arena) -> None:
    town = arena.road
    large = arena.loaded(joined_copies(town, SIDE, arena.folder))
    works = ["Build, s", "Build, private MB", "Index on disk, MB", "Path ids, ms"]
    table(f"A hierarchy on {large.nodes:,} nodes",
          ["Back end", "Work", town.title, large.title, "Growth"],
          [[wend.title, work, one, many, many / one] for wend in arena.back_ends
           for work, one, many in zip(works, measure(wend, town), measure(wend, large))])


OPTIONAL = {"country": country}
