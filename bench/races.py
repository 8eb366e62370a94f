"""wend with no index against its peers. Every total is checked against a peer's."""

import statistics
import time

from arena import Arena, agree, route, table
from contenders import Run
from graphs import Graph, Pair

HEADING = ["Work", "wend, ms", "pgRouting, ms", "Times as fast"]
Totals = dict[Pair, float]
# A peer that takes seconds for each pair gets only the first few.
SLOW_PAIRS = 5


def totals(run: Run) -> Totals:
    return {(row["a"], row["b"]): row["d"] for row in run.rows}


def peer_totals(run: Run) -> Totals:
    """From rows that start with the pair and end with a running total."""
    return {(int(row[0]), int(row[1])): row[-1] for row in run.rows}


def line(work: str, ms: float, peer: Run) -> list[object]:
    return [work, ms, peer.ms, peer.ms / ms]


def cold_start(arena: Arena, graph: Graph) -> float:
    times = []
    for start, end, cost in graph.edges[::len(graph.edges) // 15]:
        before = time.perf_counter()
        run = arena.sqlite.run(graph, [route((start, end))])
        times.append((time.perf_counter() - before) * 1000)
        agree("a route between neighbours", run.rows[0]["d"] <= cost, True)
    return statistics.mean(times)


def contenders(arena: Arena, graph: Graph, options: list[str]) -> dict[str, float]:
    """The milliseconds of each, for one pair a statement."""
    pairs = graph.pairs(arena.pairs)
    routes = [route(pair) for pair in pairs]
    boost = arena.boost.routes(graph, pairs)
    expected = peer_totals(boost)
    times = {}
    for wend in arena.back_ends:
        alone = [wend.run(graph, [statement]) for statement in routes]
        runs = {wend.title + (option and f", `{option}`"): wend.run(graph, routes, option)
                for option in options}
        runs[f"{wend.title}, a new connection each"] = Run(
            [row for run in alone for row in run.rows], [run.ms for run in alone])
        for name, run in runs.items():
            agree(name, totals(run), expected)
            times[name] = run.ms
    kuzu = arena.kuzu.routes(graph, pairs[:SLOW_PAIRS] if graph is arena.road else pairs)
    agree("Kuzu", peer_totals(kuzu).items() <= expected.items() and bool(kuzu.rows), True)
    return times | {"Kuzu": kuzu.ms, "Boost.Graph, already in memory": boost.ms}


def single_pairs(arena: Arena) -> None:
    graph = arena.road
    peer = arena.peer_routes(graph)
    agree("pgRouting", peer_totals(peer),
          peer_totals(arena.boost.routes(graph, graph.pairs(arena.pairs))))
    times = contenders(arena, graph, ["", "state=sql"])
    for name, ms in times.items():
        arena.chart.add(f"One pair, {name}", peer.ms / ms)
    start = "Process start and two neighbours, SQLite"
    times[start] = cold_start(arena, graph)
    arena.chart.add(start, peer.ms / times[start])
    table(f"{graph.title}: one pair a statement", ["Contender", "ms", *HEADING[2:]],
          [line(name, ms, peer) for name, ms in times.items()])


def random_pairs(arena: Arena) -> None:
    graph = arena.random
    peer = arena.peer_routes(graph, pairs=SLOW_PAIRS)
    agree("pgRouting", peer_totals(peer),
          peer_totals(arena.boost.routes(graph, graph.pairs(SLOW_PAIRS))))
    times = contenders(arena, graph, [""]) | {"pgRouting": peer.ms}
    table(f"{graph.title}: one pair a statement",
          ["Contender", "ms", "Times as fast as pgRouting", "Times as fast as Kuzu"],
          [[name, ms, peer.ms / ms, times["Kuzu"] / ms] for name, ms in times.items()])


def matrix(arena: Arena) -> tuple[str, str]:
    """In Cypher and for pgRouting."""
    ends = arena.road.sample(100, 6)
    return (f"MATCH (a)-[e]->(b) CHEAPEST SUM e.weight AS d WHERE a.id IN {ends} "
            f"AND b.id IN {ends} AND a <> b RETURN a.id AS a, b.id AS b, d",
            f"SELECT * FROM pgr_dijkstraCostMatrix({arena.peer.edges(arena.road)}, ARRAY{ends})")


def many_pairs(arena: Arena) -> tuple[str, str]:
    """In Cypher and for pgRouting."""
    edges = arena.peer.edges(arena.road)
    pairs = arena.road.pairs(100)
    values = ", ".join(map(str, pairs))
    return (f"UNWIND {[list(pair) for pair in pairs]} AS pair MATCH p = (a {{id: pair[0]}})-[e]->"
            "(b {id: pair[1]}) CHEAPEST SUM e.weight AS d RETURN a.id AS a, b.id AS b, d, p",
            f"SELECT start_vid, end_vid, node, edge, agg_cost FROM pgr_dijkstra({edges}, "
            f"'SELECT * FROM (VALUES {values}) AS pairs (source, target)')")


def bulk(arena: Arena) -> None:
    graph = arena.road
    contests = [("100 pairs", *many_pairs(arena)), ("100 by 100 matrix", *matrix(arena))]
    rows = []
    for work, cypher, sql in contests:
        peer = arena.peer_run(sql)
        for wend in arena.back_ends:
            run = wend.run(graph, [cypher])
            agree(work, totals(run), peer_totals(peer))
            rows.append(line(f"{work}, {wend.title}", run.ms, peer))
            arena.chart.add(f"{work}, {wend.title}", peer.ms / run.ms)
    table(f"{graph.title}: many pairs in one statement", HEADING, rows)


def check_paths(run: Run, bans: list[list[int]]) -> None:
    """That each path adds up to its total, holds no ban, and comes once."""
    banned = {tuple(ban) for ban in bans}
    seen = set()
    for row in run.rows:
        nodes = [node["properties"]["id"] for node in row["p"]["nodes"]]
        edges = row["p"]["relationships"]
        agree("a path", sum(edge["properties"]["weight"] for edge in edges), row["d"])
        agree("AVOID", banned.intersection(zip(nodes, nodes[1:], nodes[2:])), set())
        seen.add(tuple(edge["id"] for edge in edges))
    agree("top n", len(seen), len(run.rows))


def further_paths(arena: Arena) -> None:
    graph = arena.road
    pairs = graph.pairs(arena.pairs)
    bans = graph.turns(1000)
    one = arena.sqlite.run(graph, [route(pair) for pair in pairs])
    ten = arena.sqlite.run(graph, [route(pair, 10) for pair in pairs])
    detour = arena.sqlite.run(graph, [f":param bans={bans}\n" + route(pairs[0], 1, "AVOID $bans")]
                              + [route(pair, 1, "AVOID $bans") for pair in pairs[1:]])
    agree("top 10", [row["d"] for row in ten.rows[::10]], [row["d"] for row in one.rows])
    check_paths(ten, [])
    check_paths(detour, bans)
    peer = arena.peer.run([f"SELECT agg_cost FROM pgr_KSP({arena.peer.edges(graph)}, "
                           f"{pairs[0][0]}, {pairs[0][1]}, 10) WHERE edge = -1"], "30s")
    if peer.finished:
        agree("top 10", [row["d"] for row in ten.rows[:10]], [row[0] for row in peer.rows])
    stopped = "" if peer.finished else ", stopped unfinished"
    table(f"{graph.title}: more than the cheapest path, SQLite", ["Work", "ms", "Times top 1"], [
        [work, run.ms, run.ms / one.ms] for work, run in [
            ("Top 1", one), ("Top 10", ten), ("Top 1 with 1,000 banned turns", detour),
            (f"`pgr_KSP`, top 10 of the first pair{stopped}", peer)]])


def top_five(arena: Arena) -> list[str]:
    return [f"MATCH p = (a {{id: {source}}})-[e]->(b) CHEAPEST 5 SUM e.weight AS d "
            "RETURN a.id AS a, b.id AS b, d, [n IN nodes(p) | n.id] AS stops"
            for source in arena.dense.sample(5, 7)]


def one_to_all(arena: Arena) -> None:
    peer = arena.peer_routes(arena.road)
    queries = top_five(arena)
    rows = []
    answers = []
    for state in ("memory", "sql"):
        for strategy in ("auto", "supersteps", "window"):
            run = arena.sqlite.run(arena.dense, queries, f"strategy={strategy} state={state}")
            answers.append(sorted((row["a"], row["b"], row["d"]) for row in run.rows))
            agree(strategy, answers[-1], answers[0])
            rows.append(line(f"`{strategy}`, `state={state}`", run.ms, peer))
    table("Top 5 from one node to all, 1,000 nodes and 50,000 edges, SQLite",
          ["Work", "wend, ms", f"One `pgr_dijkstra` on {arena.road.title}, ms", HEADING[-1]], rows)


SECTIONS = {"pairs": single_pairs, "random": random_pairs, "bulk": bulk, "top": further_paths,
            "all": one_to_all}
