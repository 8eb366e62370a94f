"""The PostgreSQL extension against pgRouting, and the Python package against C++ and its peers."""

import importlib
import random
import sqlite3
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from typing import Any

import graphs
from arena import Arena, agree, table
from graphs import Graph, Pair
from importing import EDGES, write_files
from indexes import indexed
from live import BUSY, IDS, PAIRS, QUIET, RUNS, Work, change_a_road, other_program, peers_ms
from peers import timed_pairs

CALLS = 10_000
NETWORKX_PAIRS = 20


def route(graph: Graph, returned: str = IDS) -> str:
    return (f"USE {graph.name} MATCH p = ({{id: $a}})-[e]->({{id: $b}}) "
            f"CHEAPEST SUM e.weight AS d RETURN {returned}")


def timed(work: Callable[..., Any], *arguments: object) -> tuple[Any, float]:
    """What it gives, and its milliseconds."""
    start = time.perf_counter()
    return work(*arguments), (time.perf_counter() - start) * 1000


class Backend:
    """One session of the server. Times are the client's, as they are for pgRouting."""

    def __init__(self, arena: Arena) -> None:
        self.connection = importlib.import_module("psycopg2").connect(arena.postgres.database)
        self.connection.autocommit = True
        self.cursor = self.connection.cursor()

    def route(self, graph: Graph, pair: Pair) -> list[Any]:
        self.cursor.execute("SELECT * FROM wend_rows(%s, jsonb_build_object('a', %s, 'b', %s)) "
                            "AS route (d bigint, ids bigint[])", (route(graph), *pair))
        return [total for total, _ in self.cursor]

    def private_mb(self) -> float:
        self.cursor.execute("SELECT pg_read_file('/proc/self/status', 0, 10000)")
        return int(self.cursor.fetchone()[0].split("RssAnon:")[1].split()[0]) / 1024

    def close(self) -> None:
        self.connection.close()


def session_ms(arena: Arena, graph: Graph, work: Work, seed: int) -> float:
    """The mean in a new session, so loading the extension and its first reads count."""
    dice, spent = random.Random(seed), 0.0
    with closing(Backend(arena)) as backend, other_program(arena.postgres) as write:
        for pair in graph.pairs(PAIRS):
            if work.write:
                write(work.write(graph, dice))
            totals, ms = timed(backend.route, graph, pair)
            spent += ms
        plain = arena.postgres.run(graph, [work.query(pair)], "index=none")
        agree(work.title, totals, [row["d"] for row in plain.rows])
    return spent / PAIRS


def in_the_server(arena: Arena) -> None:
    graph = arena.loaded(replace(graphs.road(arena.folder), name="served"))
    arena.peer.run(["CREATE EXTENSION IF NOT EXISTS wend", "CREATE TABLE elsewhere AS SELECT 0 n"])
    [(version, peer), *_] = peers_ms(arena, graph).items()
    rows: list[list[object]] = []

    def race(index: str, work: Work) -> None:
        ms = statistics.median(session_ms(arena, graph, work, seed) for seed in range(RUNS))
        rows.append([index, work.title, f"{ms:.2f}", peer / ms])

    for work in QUIET, BUSY:
        race("None", work)
    with indexed(arena.postgres, graph, "HIERARCHY"):
        for work in QUIET, BUSY:
            race("Hierarchy", work)
        with closing(Backend(arena)) as backend:
            sizes = []
            for number, pair in enumerate(2 * graph.pairs(CALLS), 1):
                backend.route(graph, pair)
                if number % (CALLS // 2) == 0:
                    sizes.append([f"{number:,}", backend.private_mb()])
        race("Hierarchy", Work("One road changed before each query", change_a_road))
    arena.peer.run(["DROP TABLE elsewhere"])
    table(f"{graph.title} through the extension, against {peer:,.0f} ms for pgRouting {version}",
          ["Index", "Work", "ms", "Times as fast"], rows)
    table(f"One backend, with {CALLS:,} pairs and then the same again",
          ["Calls", "Private memory, MB"], sizes)


def compared(title: str, own: Callable[[], float], peer: Callable[[], float]) -> list[object]:
    """They take turns, so that noise hits both alike."""
    runs = [(own(), peer()) for _ in range(RUNS)]
    ms = statistics.median(first for first, _ in runs)
    peer_ms = statistics.median(second for _, second in runs)
    return [title, f"{ms:,.2f}", f"{peer_ms:,.2f}", f"{ms / peer_ms:.2f}" if ms * 10 > peer_ms
            else f"1/{peer_ms / ms:,.0f}"]


def routes_from_python(arena: Arena, wend: Any) -> list[list[object]]:
    graph, database = arena.road, arena.sqlite.database
    pairs = graph.pairs(PAIRS)

    def in_python(query: str) -> float:
        with wend.connect(database) as db:
            return statistics.mean(timed(lambda: list(db.query(query, {"a": a, "b": b})))[1]
                                   for a, b in pairs)

    def against_cpp(title: str, query: str) -> list[object]:
        command = [str(arena.build / "timed_queries"), database, query]
        return compared(f"{title}, against C++", lambda: in_python(query),
                        lambda: timed_pairs(command, pairs).ms)

    networkx = importlib.import_module("networkx")
    peer = networkx.DiGraph()
    peer.add_weighted_edges_from(graph.edges)
    found = [timed(networkx.bidirectional_dijkstra, peer, *pair) for pair in pairs[:NETWORKX_PAIRS]]
    del peer
    with indexed(arena.sqlite, graph, "HIERARCHY"):
        with wend.connect(database) as db:
            agree("Python", [db.query(route(graph), {"a": a, "b": b}).single()["d"]
                             for a, b in pairs[:NETWORKX_PAIRS]], [d for (d, _), _ in found])
        return [against_cpp("The total of a route", route(graph, "d")),
                against_cpp("With the ids of its nodes", route(graph)),
                against_cpp("`RETURN p`", route(graph, "p")),
                compared("With the ids, against `bidirectional_dijkstra`",
                         lambda: in_python(route(graph)),
                         lambda: statistics.mean(ms for _, ms in found))]


def frames(arena: Arena, wend: Any) -> list[list[object]]:
    pandas = importlib.import_module("pandas")
    _, path = write_files(arena.folder, EDGES, "")
    frame, database = pandas.read_csv(path), arena.folder / "frames.db"

    def import_frame() -> float:
        database.unlink(missing_ok=True)
        with wend.connect(database) as db:
            return timed(db.import_graph, frame)[1]

    def import_file() -> float:
        database.unlink(missing_ok=True)
        return timed(subprocess.check_output,
                     [arena.sqlite.program, "import", database, "--edges", path])[1]

    def checked(read: Callable[[], Any]) -> float:
        found, ms = timed(read)
        agree("A DataFrame", list(found.sum()), list(frame.sum()))
        return ms

    imports = compared("A million edges from a DataFrame, against `wend import`", import_frame,
                       import_file)
    with wend.connect(database) as db, closing(sqlite3.connect(database)) as other:
        query = "MATCH ()-[e]->() RETURN e.source, e.target, e.weight"
        return [imports, compared(
            "A million rows by `to_pandas()`, against `read_sql`",
            lambda: checked(lambda: db.query(query).to_pandas()),
            lambda: checked(lambda: pandas.read_sql("SELECT source, target, weight FROM edges",
                                                    other)))]


def from_python(arena: Arena) -> None:
    sys.path.insert(0, str(arena.build / "python"))
    wend = importlib.import_module("wend")
    table("From Python, on SQLite", ["Work", "ms", "Peer, ms", "Times as long"],
          routes_from_python(arena, wend) + frames(arena, wend))


SECTIONS = {"extension": in_the_server, "python": from_python}
