"""wend against pgRouting. Every total is checked against the peer's."""

import statistics
import time

from arena import Arena, agree, route, table
from contenders import Run
from graphs import Graph, Pair

HEADING = ["Work", "wend, ms", "pgRouting, ms", "Times as fast"]
Totals = dict[Pair, float]


def totals(run: Run) -> Totals:
    return {(row["a"], row["b"]): row["d"] for row in run.rows}


def peer_totals(run: Run) -> Totals:
    """From rows that start with the pair and end with a running total."""
    return {(int(row[0]), int(row[1])): row[-1] for row in run.rows}


def peer_routes(arena: Arena, graph: Graph, pairs: list[Pair]) -> Run:
    return arena.peer.run([
        f"SELECT {a}, {b}, * FROM pgr_dijkstra({arena.peer.edges(graph)}, {a}, {b})"
        for a, b in pairs])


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


def single_pairs(arena: Arena) -> None:
    graph = arena.road
    pairs = graph.pairs(arena.pairs)
    peer = peer_routes(arena, graph, pairs)
    rows = []
    for wend in (arena.sqlite, arena.postgres):
        for options in ("", "state=sql"):
            run = wend.run(graph, [route(pair) for pair in pairs], options)
            agree(f"{wend.title} {options}", totals(run), peer_totals(peer))
            rows.append(line(f"{wend.title}{options and f', `{options}`'}", run.ms, peer))
    rows.append(line("SQLite, process start and two neighbours", cold_start(arena, graph), peer))
    table(f"{graph.title}: one pair a statement", HEADING, rows)


def random_pairs(arena: Arena) -> None:
    graph = arena.random
    pairs = graph.pairs(arena.pairs)
    peer = peer_routes(arena, graph, pairs)
    rows = []
    for wend in (arena.sqlite, arena.postgres):
        run = wend.run(graph, [route(pair) for pair in pairs])
        agree(wend.title, totals(run), peer_totals(peer))
        rows.append(line(wend.title, run.ms, peer))
        # So short a search is mostly the first touch of index pages.
        twice = wend.run(graph, [route(pair) for pair in pairs * 2])
        agree(wend.title, totals(twice), peer_totals(peer))
        rows.append(line(f"{wend.title}, again on one connection",
                         statistics.fmean(twice.times[len(pairs):]), peer))
    table(f"{graph.title}: one pair a statement", HEADING, rows)


def bulk(arena: Arena) -> None:
    graph = arena.road
    edges = arena.peer.edges(graph)
    pairs = graph.pairs(100)
    ends = graph.sample(100, 6)
    values = ", ".join(map(str, pairs))
    contests = [
        ("100 pairs",
         f"UNWIND {[list(pair) for pair in pairs]} AS pair MATCH p = (a {{id: pair[0]}})-[e]->"
         "(b {id: pair[1]}) CHEAPEST SUM e.weight AS d RETURN a.id AS a, b.id AS b, d, p",
         f"SELECT start_vid, end_vid, node, edge, agg_cost FROM pgr_dijkstra({edges}, "
         f"'SELECT * FROM (VALUES {values}) AS pairs (source, target)')"),
        ("100 by 100 matrix",
         f"MATCH (a)-[e]->(b) CHEAPEST SUM e.weight AS d WHERE a.id IN {ends} AND b.id IN {ends} "
         "AND a <> b RETURN a.id AS a, b.id AS b, d",
         f"SELECT * FROM pgr_dijkstraCostMatrix({edges}, ARRAY{ends})"),
    ]
    rows = []
    for work, cypher, sql in contests:
        peer = arena.peer.run([sql])
        for wend in (arena.sqlite, arena.postgres):
            run = wend.run(graph, [cypher])
            agree(work, totals(run), peer_totals(peer))
            rows.append(line(f"{work}, {wend.title}", run.ms, peer))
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


def one_to_all(arena: Arena) -> None:
    peer = peer_routes(arena, arena.road, arena.road.pairs(3))
    queries = [f"MATCH p = (a {{id: {source}}})-[e]->(b) CHEAPEST 5 SUM e.weight AS d "
               "RETURN a.id AS a, b.id AS b, d, [n IN nodes(p) | n.id] AS stops"
               for source in arena.dense.sample(5, 7)]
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
