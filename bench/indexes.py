"""Path indexes: their searches against pgRouting, and what they cost to build and refresh."""

import statistics
from collections.abc import Iterator
from contextlib import contextmanager

from arena import Arena, agree, route, table
from contenders import Run, Wend
from graphs import Graph
from races import HEADING, line, matrix, peer_totals, totals

OPEN = "id(e) % 199 <> 0"
CHANGED_EDGES = 100


def creation(kind: str) -> str:
    return f"CREATE PATH INDEX fast FOR ()-[e]->() SUM e.weight USING {kind}"


@contextmanager
def indexed(wend: Wend, graph: Graph, kind: str) -> Iterator[Run]:
    """Gives the run of the build. Afterwards the index is gone."""
    yield wend.watch(["--graph", graph.name, "-c", creation(kind)])
    wend.run(graph, ["DROP PATH INDEX fast"])


def refresh(wend: Wend, graph: Graph) -> float:
    """After plain SQL has made scattered edges dearer. It then puts their costs back."""
    ids = ", ".join(map(str, graph.sample(CHANGED_EDGES, 9)))
    change = f"UPDATE {graph.name}_edges SET weight = weight {{}} WHERE wend_id IN ({ids})"
    wend.sql(change.format("* 3"))
    ms = wend.run(graph, ["REFRESH PATH INDEX fast"]).ms
    routes = [route(pair) for pair in graph.pairs(3)]
    agree("a refreshed index", totals(wend.run(graph, routes, "index=fast")),
          totals(wend.run(graph, routes, "index=none")))
    wend.sql(change.format("/ 3"))
    return ms


def hierarchy(arena: Arena) -> None:
    graph = arena.road
    pairs = graph.pairs(arena.pairs)
    cypher, sql = matrix(arena)
    contests = [
        ("One pair", [route(pair) for pair in pairs], arena.peer_routes(graph)),
        ("One pair, 0.5% of roads closed", [route(pair, selector=OPEN) for pair in pairs],
         arena.peer_routes(graph, "wend_id % 199 <> 0")),
        ("100 by 100 matrix", [cypher], arena.peer_run(sql)),
    ]
    rows, builds = [], []
    for wend in arena.back_ends:
        with indexed(wend, graph, "HIERARCHY") as build:
            for work, statements, peer in contests:
                run = wend.run(graph, statements)
                agree(work, totals(run), peer_totals(peer))
                rows.append(line(f"{work}, {wend.title}", run.ms, peer))
                arena.chart.add(f"{work}, {wend.title}, hierarchy", peer.ms / run.ms)
            mending = refresh(wend, graph)
        builds.append([wend.title, build.ms, build.ms / arena.peer_routes(graph).ms,
                       build.megabytes, mending, f"{mending / build.ms:.2f}"])
    table(f"{graph.title}: with a hierarchy", HEADING, rows)
    table(f"{graph.title}: the hierarchy's upkeep",
          ["Back end", "Build, ms", "In pgRouting calls", "Private memory, MB", "Refresh, ms",
           "Share of a build"], builds)


def other_kinds(arena: Arena) -> None:
    graph = arena.road
    peer = arena.peer_routes(graph)
    routes = [route(pair) for pair in graph.pairs(arena.pairs)]
    rows = []
    for wend in arena.back_ends:
        for kind in ("LANDMARKS", "SEGMENTS", "WEIGHT PARTITIONS"):
            with indexed(wend, graph, kind) as build:
                run = wend.run(graph, routes, "index=fast")
                agree(kind, totals(run), peer_totals(peer))
                mending = refresh(wend, graph)
            rows.append([f"{kind.capitalize()}, {wend.title}", run.ms, peer.ms / run.ms, build.ms,
                         mending, f"{mending / build.ms:.2f}"])
    table(f"{graph.title}: the other kinds, forced",
          ["Index", "One pair, ms", HEADING[-1], "Build, ms", "Refresh, ms", "Share of a build"],
          rows)


def segments(arena: Arena) -> None:
    graph = arena.random
    routes = [route(pair) for pair in graph.pairs(arena.pairs)]

    def effort(wend: Wend, strategy: str) -> tuple[float, float]:
        options = f"state=sql strategy={strategy}"
        profiles = wend.run(graph, [f"PROFILE {query}" for query in routes], options).rows
        run = wend.run(graph, routes, options)
        agree(strategy, totals(run), expected)
        return statistics.fmean(row["stats"]["rounds"] for row in profiles
                                if row["operator"] == "CheapestPaths"), run.ms

    expected = totals(arena.sqlite.run(graph, routes))
    rows = []
    for wend in arena.back_ends:
        with indexed(wend, graph, "SEGMENTS 5") as build:
            (rounds, ms), (set_rounds, set_ms) = effort(wend, "segments"), effort(wend, "set")
            mending = refresh(wend, graph)
        rows.append([wend.title, rounds, f"{rounds / set_rounds:.2f}", ms, f"{ms / set_ms:.2f}",
                     build.ms, mending])
    table(f"{graph.title}: `segments` against `set`, with `state=sql` and threshold 5",
          ["Back end", "Rounds", "Share of `set`'s", "ms", "Share of `set`'s", "Build, ms",
           "Refresh, ms"], rows)


SECTIONS = {"hierarchy": hierarchy, "kinds": other_kinds, "segments": segments}
