"""The contenders and the graphs, each loaded when first needed."""

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

import graphs
from contenders import PgRouting, Wend
from graphs import Graph, Pair


class Arena:
    def __init__(self, program: Path, postgres: str, folder: Path, pairs: int) -> None:
        self.folder = folder
        self.pairs = pairs
        self.sqlite = Wend("SQLite", program, str(folder / "bench.db"))
        self.postgres = Wend("PostgreSQL", program, postgres)
        self.peer = PgRouting(postgres)
        self.peer.run(["CREATE EXTENSION IF NOT EXISTS pgrouting CASCADE"])

    def loaded(self, graph: Graph) -> Graph:
        self.sqlite.load(graph)
        self.postgres.load(graph)
        # As autovacuum would soon do, and as would otherwise happen in mid-race.
        self.peer.run([f"VACUUM ANALYZE {graph.name}_edges, {graph.name}_nodes", "CHECKPOINT"])
        return graph

    @cached_property
    def road(self) -> Graph:
        return self.loaded(graphs.road(self.folder))

    @cached_property
    def random(self) -> Graph:
        return self.loaded(graphs.uniform("random", "Random", 1_000_000, 3_000_000, self.folder))

    @cached_property
    def power_law(self) -> Graph:
        return self.loaded(graphs.power_law(self.folder))

    @cached_property
    def dense(self) -> Graph:
        return self.loaded(graphs.uniform("dense", "Dense", 1_000, 50_000, self.folder))


def route(pair: Pair, count: int = 1, avoid: str = "") -> str:
    return (f"MATCH p = (a {{id: {pair[0]}}})-[e]->(b {{id: {pair[1]}}}) "
            f"CHEAPEST {count} SUM e.weight AS d {avoid} RETURN a.id AS a, b.id AS b, d, p")


def agree(what: str, found: object, expected: object) -> None:
    if found != expected:
        raise AssertionError(f"{what} gives wrong answers")


def table(title: str, heading: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Prints it in Markdown."""
    def cell(value: object) -> str:
        if isinstance(value, float):
            return f"{value:,.0f}" if value >= 100 else f"{value:.1f}"
        return str(value)

    print(f"\n### {title}\n")
    for row in (heading, ["---"] * len(heading), *rows):
        print("| " + " | ".join(map(cell, row)) + " |", flush=True)
