"""The contenders and the graphs, each loaded when first needed."""

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

import graphs
from chart import Chart
from contenders import PgRouting, Run, Wend
from graphs import Graph, Pair
from peers import Boost, Kuzu


class Arena:
    def __init__(self, build: Path, postgres: str, folder: Path, pairs: int,
                 second_peer: str | None) -> None:
        program = build / "wend"
        self.build = build
        self.folder = folder
        self.pairs = pairs
        self.sqlite = Wend("SQLite", program, str(folder / "bench.db"))
        self.postgres = Wend("PostgreSQL", program, postgres)
        self.back_ends = (self.sqlite, self.postgres)
        self.peer = PgRouting(postgres)
        self.peer.run(["CREATE EXTENSION IF NOT EXISTS pgrouting CASCADE"])
        self.second_peer = second_peer
        self.peer_runs: dict[tuple[str, ...], Run] = {}
        self.boost = Boost(build / "boost_dijkstra", folder)
        self.kuzu = Kuzu(build / "kuzu", folder)
        self.chart = Chart()

    def peer_run(self, *statements: str) -> Run:
        """pgRouting runs the same work once, however many races it is in."""
        if statements not in self.peer_runs:
            self.peer_runs[statements] = self.peer.run(list(statements))
        return self.peer_runs[statements]

    def peer_routes(self, graph: Graph, condition: str = "true", pairs: int = 0) -> Run:
        return self.peer_run(*self.peer.routes(graph, graph.pairs(pairs or self.pairs), condition))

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


def route(pair: Pair, count: int = 1, avoid: str = "", selector: str = "") -> str:
    edge = f"e | {selector}" if selector else "e"
    return (f"MATCH p = (a {{id: {pair[0]}}})-[{edge}]->(b {{id: {pair[1]}}}) "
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
