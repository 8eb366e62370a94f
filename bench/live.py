"""Routes on a database that another program writes to, beside the same routes on a quiet one."""

import random
import sqlite3
import statistics
import subprocess
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from typing import Any

import graphs
from arena import Arena, agree, table
from contenders import PgRouting, Session, Wend
from graphs import Graph, Pair
from indexes import indexed

PAIRS = 200
RUNS = 3
BACKLOG = 1000
# A search with no index checks one answer in so many, on the same state of the tables.
CHECK_EVERY = 50
IDS = "d, [n IN nodes(p) | n.id] AS ids"
Writer = Callable[[str], None]


@contextmanager
def other_program(wend: Wend) -> Iterator[Writer]:
    """Gives a function that commits a statement on a connection of its own."""
    if wend.title != "PostgreSQL":
        with closing(sqlite3.connect(wend.database, isolation_level=None)) as database:
            def execute(statement: str) -> None:
                database.execute(statement)

            execute("PRAGMA synchronous = OFF")
            yield execute
        return
    with subprocess.Popen(["psql", wend.database, "-XqAt", "-v", "ON_ERROR_STOP=1"], text=True,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as client:
        def send(statement: str) -> None:
            assert client.stdin and client.stdout
            print(f"{statement};\n\\echo done", file=client.stdin, flush=True)
            agree(statement, client.stdout.readline(), "done\n")

        yield send


def commit_elsewhere(_graph: Graph, _dice: random.Random) -> str:
    return "UPDATE elsewhere SET n = n + 1"


def change_a_road(graph: Graph, dice: random.Random) -> str:
    """A new road joins the two ends of a pair of roads, as a shortcut round a corner would."""
    edges, edge = f"{graph.name}_edges", dice.randint(1, len(graph.edges))
    return dice.choice([
        f"UPDATE {edges} SET weight = weight * {dice.randint(1, 12)} / 4 + 1 "
        f"WHERE wend_id = {edge}",
        f"DELETE FROM {edges} WHERE wend_id = {edge}",
        f"INSERT INTO {edges} SELECT (SELECT max(wend_id) + 1 FROM {edges}), a.source, b.target, "
        f"a.weight FROM {edges} a JOIN {edges} b ON b.source = a.target AND b.target <> a.source "
        f"WHERE a.wend_id = {edge} LIMIT 1"])


@dataclass
class Work:
    title: str
    write: Callable[[Graph, random.Random], str] | None = None  # Runs before each query.
    returned: str = IDS
    cost: str = "e.weight"
    options: str = ""
    backlog: bool = False
    pairs: int = PAIRS

    def query(self, pair: Pair) -> str:
        return (f"MATCH p = ({{id: {pair[0]}}})-[e]->({{id: {pair[1]}}}) "
                f"CHEAPEST SUM {self.cost} AS d RETURN {self.returned}")


WITH_HIERARCHY = [
    Work("The total only", returned="d"),
    Work("Path ids"),
    Work("`RETURN p`", returned="d, p"),
    Work("Busy", commit_elsewhere),
    Work("Busy, the cost times a constant", commit_elsewhere, cost="e.weight * 3"),
    Work("Busy, 0.5% of the costs doubled", commit_elsewhere,
         cost="CASE WHEN id(e) % 199 = 0 THEN 2 * e.weight ELSE e.weight END"),
    Work("Busy, 1,000 changed costs unrefreshed", commit_elsewhere, backlog=True),
    Work("One road changed before each query", change_a_road),
]
QUIET, BUSY = Work("Quiet"), Work("Busy", commit_elsewhere)


def totals_in(rows: list[Any]) -> list[object]:
    return [row["d"] for row in rows]


def mean_ms(wend: Wend, graph: Graph, work: Work, write: Writer, seed: int) -> float:
    """On a new connection, so its first reads count."""
    flags = ["--graph", graph.name, *(f"--set={option}" for option in work.options.split())]
    dice = random.Random(seed)
    spent = 0.0
    with closing(Session(wend, flags)) as session:
        for number, pair in enumerate(graph.pairs(work.pairs), 1):
            if work.write:
                write(work.write(graph, dice))
            answer = session.run(work.query(pair))
            spent += answer.ms
            if number % CHECK_EVERY == 0 or number == work.pairs:
                plain = wend.run(graph, [replace(work, returned="d").query(pair)], "index=none")
                agree(work.title, totals_in(answer.rows), totals_in(plain.rows))
    return spent / work.pairs


def median_ms(wend: Wend, graph: Graph, work: Work) -> float:
    with other_program(wend) as write:
        write("CREATE TABLE elsewhere AS SELECT 0 AS n")
        if work.backlog:
            ids = ", ".join(map(str, random.Random(9).sample(range(len(graph.edges)), BACKLOG)))
            write(f"UPDATE {graph.name}_edges SET weight = weight * 3 WHERE wend_id IN ({ids})")
        times = []
        for seed in range(RUNS):
            times.append(mean_ms(wend, graph, work, write, seed))
            if work.write is change_a_road or (work.backlog and seed == RUNS - 1):
                wend.run(graph, ["REFRESH PATH INDEX fast FULL"])
        write("DROP TABLE elsewhere")
    return statistics.median(times)


def peers_ms(arena: Arena, graph: Graph) -> dict[str, float]:
    """By pgRouting's version. It reads the whole graph for each pair, so a few pairs will do."""
    peers = [arena.peer]
    if arena.second_peer:
        replace(arena.postgres, database=arena.second_peer).load(graph)
        peers.append(PgRouting(arena.second_peer))
        peers[-1].run(["CREATE EXTENSION IF NOT EXISTS pgrouting CASCADE", "VACUUM ANALYZE"])
    return {peer.version(): peer.run(peer.routes(graph, graph.pairs(arena.pairs))).ms
            for peer in peers}


def report(arena: Arena, title: str, peers: dict[str, float],
           times: dict[str, list[float]]) -> None:
    heading = [f"{wend.title}, {unit}" for wend in arena.back_ends
               for unit in ("ms", *(f"times {version}" for version in peers))]
    rows = [[work, *(cell for ms in both for cell in (f"{ms:.2f}", *(
        f"{peer / ms:,.{0 if peer > 30 * ms else 2}f}" for peer in peers.values())))]
        for work, both in times.items()]
    against = " and ".join(f"{ms:,.0f} ms for pgRouting {name}" for name, ms in peers.items())
    table(f"{title}, against {against}", ["Work", *heading], rows)


def with_hierarchy(arena: Arena) -> None:
    """On a copy of the road graph, since it changes the roads."""
    graph = arena.loaded(replace(graphs.road(arena.folder), name="live"))
    peers = peers_ms(arena, graph)
    times: dict[str, list[float]] = {work.title: [] for work in WITH_HIERARCHY}
    for wend in arena.back_ends:
        with indexed(wend, graph, "HIERARCHY"):
            for work in WITH_HIERARCHY:
                times[work.title].append(median_ms(wend, graph, work))
    report(arena, f"{graph.title} with a hierarchy", peers, times)


def without_index(arena: Arena) -> None:
    in_sql = Work("`state=sql`", options="state=sql", pairs=arena.pairs)
    grid = arena.loaded(graphs.grid("town", "A grid of 60,000 edges", 123, arena.folder))
    for graph, works in ((arena.road, [QUIET, BUSY, in_sql]), (grid, [QUIET, BUSY])):
        report(arena, f"{graph.title} with no index", peers_ms(arena, graph),
               {work.title: [median_ms(wend, graph, work) for wend in arena.back_ends]
                for work in works})


SECTIONS = {"live": with_hierarchy, "busy": without_index}
