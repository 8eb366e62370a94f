"""wend's strategies against one another, and two threads against one."""

import statistics

from arena import Arena, agree, route, table
from contenders import Run, Wend
from graphs import Graph

STRATEGIES = ["dijkstra", "bidirectional", "set", "bfs", "window", "auto"]
LIMIT = "timeout=5s"
# A shorter run is easily disturbed, so it is the best of three.
SHORT_RUN_MS = 2500


def settings(arena: Arena) -> list[tuple[Wend, str]]:
    return [(wend, state) for state in ("memory", "sql")
            for wend in arena.back_ends]


def heading(arena: Arena) -> list[str]:
    return [f"{wend.title}, `{state}`" for wend, state in settings(arena)]


def queries(arena: Arena, graph: Graph) -> list[str]:
    """Searches on roads take far longer, so there are fewer."""
    count = arena.pairs // 5 if graph is arena.road else arena.pairs
    return [route(pair) for pair in graph.pairs(max(1, count))]


def measure(arena: Arena, graph: Graph, options: str, expected: Run) -> list[object]:
    cells: list[object] = []
    for wend, state in settings(arena):
        runs = [wend.run(graph, queries(arena, graph), f"{options} state={state} {LIMIT}")]
        while len(runs) < 3 and runs[0].finished and sum(runs[0].times) < SHORT_RUN_MS:
            runs.append(wend.run(graph, queries(arena, graph), f"{options} state={state} {LIMIT}"))
        run = min(runs, key=lambda one: one.ms)
        if run.finished:
            agree(options, [row["d"] for row in run.rows], [row["d"] for row in expected.rows])
        cells.append(run.ms if run.finished else "-")
    return cells


def effort(arena: Arena, graph: Graph, strategy: str) -> list[object]:
    profiles = [f"PROFILE {query}" for query in queries(arena, graph)]
    rows = arena.sqlite.run(graph, profiles, f"strategy={strategy} threads=1").rows
    stats = [row["stats"] for row in rows if row["operator"] == "CheapestPaths"]
    return [statistics.fmean(one[count] for one in stats) for count in ("rounds", "visited")]


def compare(arena: Arena) -> None:
    for graph in (arena.road, arena.random, arena.power_law):
        expected = arena.sqlite.run(graph, queries(arena, graph))
        rows = [[f"`{strategy}`", *effort(arena, graph, strategy),
                 *measure(arena, graph, f"strategy={strategy}", expected)]
                for strategy in STRATEGIES]
        rows.append(["`auto`, one thread", *rows[-1][1:3],
                     *measure(arena, graph, "threads=1", expected)])
        columns = ["Strategy", "Rounds", "Visited", *heading(arena)]
        table(f"{graph.title}: strategies", columns, rows)


def matrix(arena: Arena) -> str:
    ends = arena.dense.sample(32, 8)
    return (f"MATCH (a)-[e]->(b) CHEAPEST SUM e.weight AS d WHERE a.id IN {ends} "
            f"AND b.id IN {ends} RETURN sum(d) AS d")


def many_sources(arena: Arena) -> None:
    graph, query = arena.dense, matrix(arena)
    expected = arena.sqlite.run(graph, [query]).rows
    rows = []
    for strategy in ("window", "supersteps", "auto"):
        runs = [wend.run(graph, [query], f"strategy={strategy} state={state}")
                for wend, state in settings(arena)]
        agree(strategy, [run.rows for run in runs], [expected] * len(runs))
        rows.append([f"`{strategy}`", *(run.ms for run in runs)])
    table("32 by 32 matrix, 1,000 nodes and 50,000 edges", ["Strategy", *heading(arena)], rows)


SECTIONS = {"sources": many_sources, "strategies": compare}
