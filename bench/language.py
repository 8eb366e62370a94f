"""Plain Cypher against hand-written SQL, and the graph `default` against typed tables."""

import json
import os
import random
import re
import sqlite3
import statistics
import subprocess
import time
from collections.abc import Sequence
from pathlib import Path

from arena import Arena, agree, table
from contenders import Run, Wend, timed
from graphs import Graph, uniform

Rows = list[list[str]]


def cypher(wend: Wend, graph: str, statements: Sequence[str]) -> Run:
    command = [str(wend.program), wend.database, "--format", "jsonl", "--timing"]
    done = subprocess.run(command, input=";\n".join(f"USE {graph} {one}" for one in statements),
                          text=True, capture_output=True, check=False)
    rows = [[str(value) for value in json.loads(line).values()]
            for line in done.stdout.splitlines()]
    return timed(rows, done.stderr, done.stderr, done.returncode)


def plain(wend: Wend, statements: Sequence[str]) -> Run:
    """The same database through its own client. Each statement is prepared anew, as wend's are."""
    if wend.title == "PostgreSQL":
        done = subprocess.run(["psql", wend.database, "-XqAt", "-v", "ON_ERROR_STOP=1"],
                              input="\\timing on\n" + ";\n".join(statements) + ";\n",
                              text=True, capture_output=True, check=False)
        lines = [line for line in done.stdout.splitlines() if not line.startswith("Time:")]
        return timed([line.split("|") for line in lines], done.stdout, done.stderr, done.returncode)
    run = Run([], [])
    database = sqlite3.connect(wend.database, isolation_level=None, cached_statements=0)
    database.execute("PRAGMA mmap_size = 1073741824")
    for statement in statements:
        before = time.perf_counter()
        rows = database.execute(statement).fetchall()
        run.times.append((time.perf_counter() - before) * 1000)
        run.rows += [[str(value) for value in row] for row in rows]
    database.close()
    return run


AIRPORTS = ["AUS", "OSL", "SIN", "ANC", "LHR", "SYD", "NBO", "LIM", "DEL", "YYZ"]
ROUTES = ("air_nodes a JOIN air_edges r ON r.source = a.id AND r.label = 'route' "
          "JOIN air_nodes b ON b.id = r.target")
QUESTIONS = [
    ("Lookup by key", [str(key) for key in range(1, 3000, 30)],
     "MATCH (a:airport {id: ?}) RETURN a.code, a.city",
     "SELECT code, city FROM air_nodes WHERE id = ? AND label = 'airport'"),
    ("Two-hop count", AIRPORTS * 3,
     "MATCH (a:airport {code: '?'})-[:route]->()-[:route]->() RETURN count(*)",
     f"SELECT count(*) FROM {ROUTES} JOIN air_edges s ON s.source = b.id AND s.label = 'route' "
     "JOIN air_nodes c ON c.id = s.target WHERE a.code = '?' AND a.label = 'airport'"),
    ("Grouped count", [""] * 15,
     "MATCH (a:airport)-[:route]->() RETURN a.country, count(*) AS n "
     "ORDER BY n DESC, a.country LIMIT 10",
     f"SELECT a.country, count(*) AS n FROM {ROUTES} WHERE a.label = 'airport' "
     "GROUP BY a.country ORDER BY n DESC, a.country LIMIT 10"),
]


def load_air_routes(wend: Wend) -> bool:
    """Says whether the data is there."""
    folder = Path(os.environ.get("WEND_DATA", ""), "air-routes")
    if not folder.exists():
        print("\nThe queries on air-routes are skipped, since its files are missing.")
        return False
    subprocess.run([wend.program, "import", wend.database, "--graph", "air", "--replace",
                    "--nodes", folder / "air-routes-latest-nodes.csv",
                    "--edges", folder / "air-routes-latest-edges.csv"],
                   check=True, capture_output=True)
    if wend.title == "PostgreSQL":
        plain(wend, ["VACUUM ANALYZE air_nodes, air_edges"])
    return True


def against_sql(arena: Arena) -> None:
    rows = []
    for wend in arena.back_ends:
        if not load_air_routes(wend):
            return
        for work, values, question, by_hand in QUESTIONS:
            ours = cypher(wend, "air", [question.replace("?", value) for value in values])
            theirs = plain(wend, [by_hand.replace("?", value) for value in values])
            agree(work, ours.rows, theirs.rows)
            ms, peer = statistics.median(ours.times), statistics.median(theirs.times)
            rows.append([f"{work}, {wend.title}",
                         *(f"{one:.2f}" for one in (ms, peer, 2 * peer + 1))])
    table("Cypher against SQL", ["Work", "wend, ms", "SQL, ms", "Twice that plus 1"], rows)


def plain_inserts(wend: Wend, graph: Graph) -> float:
    """Into a table with an index on each end, in one transaction and the quickest way of INSERT."""
    key = "bigserial" if wend.title == "PostgreSQL" else "integer"
    plain(wend, [f"CREATE TABLE by_hand (id {key} PRIMARY KEY, source bigint, target bigint, "
                 "weight bigint)", "CREATE INDEX by_hand_out ON by_hand (source)",
                 "CREATE INDEX by_hand_in ON by_hand (target)"])
    values = [", ".join(map(str, graph.edges[first:first + 500]))
              for first in range(0, len(graph.edges), 500)]
    inserts = [f"INSERT INTO by_hand (source, target, weight) VALUES {some}" for some in values]
    ms = sum(plain(wend, ["BEGIN", *inserts, "COMMIT"]).times)
    plain(wend, ["DROP TABLE by_hand"])
    return ms


def create_edges(wend: Wend, graph: Graph, folder: Path) -> float:
    parameters = folder / "edges.json"
    parameters.write_text(json.dumps({"edges": graph.edges}))
    done = subprocess.run(
        [wend.program, wend.database, "--timing", "--params", parameters, "-c",
         "USE default UNWIND $edges AS e MATCH (a:Node {id: e[0]}), (b:Node {id: e[1]}) "
         "CREATE (a)-[:EDGE {weight: e[2]}]->(b)"], text=True, capture_output=True, check=True)
    return float(re.findall(r"Time: ([\d.]+) ms", done.stderr)[0])


def create_nodes(wend: Wend, graph: Graph) -> None:
    cypher(wend, "default", ["CREATE CONSTRAINT FOR (n:Node) REQUIRE n.id IS UNIQUE",
                             f"UNWIND range(1, {graph.nodes}) AS id CREATE (:Node {{id: id}})"])


def typed_graph(arena: Arena) -> Graph:
    return arena.loaded(uniform("typed", "Typed", 25_000, 100_000, arena.folder))


def labelled_routes(arena: Arena, graph: Graph) -> list[str]:
    dice = random.Random(6)
    return [f"MATCH p = (:Node {{id: {dice.randint(1, graph.nodes)}}})-[e:EDGE]->"
            f"(:Node {{id: {dice.randint(1, graph.nodes)}}}) CHEAPEST SUM e.weight AS d "
            "RETURN d, length(p) > 0" for _ in range(5 * arena.pairs)]


def created_graph(arena: Arena) -> None:
    graph = typed_graph(arena)
    routes = labelled_routes(arena, graph)
    rows = []
    for wend in arena.back_ends:
        create_nodes(wend, graph)
        ms, peer = create_edges(wend, graph, arena.folder), plain_inserts(wend, graph)
        rows.append([f"Create 100,000 edges, against INSERT, {wend.title}", ms, peer, ms / peer])
        if wend is arena.postgres:
            plain(wend, ["VACUUM ANALYZE wend_nodes, wend_edges"])
        created, typed = cypher(wend, "default", routes), cypher(wend, graph.name, routes)
        agree("a search on a created graph", created.rows, typed.rows)
        rows.append([f"Cheapest path, against typed tables, {wend.title}", created.ms, typed.ms,
                     created.ms / typed.ms])
    table("A graph made with CREATE", ["Work", "ms", "Peer, ms", "Times as long"], rows)


SECTIONS = {"cypher": against_sql, "create": created_graph}
