"""Graphs past the memory budget, of ten times the size, and over several servers."""

import os

import graphs
from arena import Arena, agree, route, table
from contenders import PgRouting, Wend
from indexes import creation
from races import peer_totals, totals

SHARDED = """
CREATE TABLE spread (wend_id bigint, source bigint, target bigint, weight bigint)
  PARTITION BY HASH (source)"""
DECLARE = """
CREATE PROPERTY GRAPH spread VERTEX TABLES (road_nodes KEY (id)) EDGE TABLES (spread KEY (wend_id)
  SOURCE KEY (source) REFERENCES road_nodes (id)
  DESTINATION KEY (target) REFERENCES road_nodes (id))"""
GRID_SIDES = (316, 1000)


def large_graph(arena: Arena) -> graphs.Graph:
    return graphs.uniform("large", "Large", 2_000_000, 6_000_000, arena.folder)


def reach(graph: graphs.Graph) -> str:
    return (f"MATCH (a {{id: {next(graph.read())[0]}}})-[e]->(b) CHEAPEST SUM e.weight AS d "
            "RETURN count(*) AS reached, sum(d) AS sum")


def small_budget(arena: Arena) -> None:
    graph = large_graph(arena)
    wend = Wend("SQLite", arena.sqlite.program, str(arena.folder / "large.db"))
    wend.load(graph)
    runs = {memory: wend.watch([f"--set=memory={memory}", "-c", reach(graph)])
            for memory in ("32MB", "2GB")}
    expected = arena.boost.from_one(graph, next(graph.read())[0])
    agree("one to all", [run.rows for run in runs.values()], [[expected]] * len(runs))
    table("One to all, on 2,000,000 nodes and 6,000,000 edges, SQLite",
          ["`memory`", "Reached", "Seconds", "Private memory, MB"],
          [[memory, f"{expected['reached']:,}", run.ms / 1000, run.megabytes]
           for memory, run in runs.items()])


def growth(arena: Arena) -> None:
    """On maps, where a long search covers a share of the nodes."""
    rows = []
    for side in GRID_SIDES:
        graph = graphs.grid(f"grid{side}", "Grid", side, arena.folder)
        wend = Wend("SQLite", arena.sqlite.program, str(arena.folder / f"{graph.name}.db"))
        routes = ["-c", ";".join(route(pair) for pair in graph.pairs(arena.pairs))]
        runs = [wend.load(graph), wend.watch(routes),
                wend.watch(["--set=memory=2GB", "-c", creation("HIERARCHY")]),
                wend.watch(routes)]
        agree("the hierarchy", totals(runs[3]), totals(runs[1]))
        rows.append(runs)
    works = ["Import", "One pair", "Build of a hierarchy", "One pair with it"]
    table("Grids of 100,000 and of 1,000,000 nodes, SQLite",
          ["Work", "Small, ms", "Large, ms", "Growth", "Small, MB", "Large, MB", "Growth"],
          [[work, small.ms, large.ms, large.ms / small.ms, small.megabytes, large.megabytes,
            large.megabytes / small.megabytes] for work, small, large in zip(works, *rows)])


def spread_over_shards(arena: Arena) -> tuple[graphs.Graph, list[PgRouting]]:
    """A copy of the road graph whose edges are on the shards, and a client for each shard."""
    graph, wend = arena.road, arena.postgres
    servers = [PgRouting(uri) for uri in os.environ["WEND_SHARDS"].split()]
    wend.sql(SHARDED)
    for number, server in enumerate(servers):
        server.run(["CREATE EXTENSION pg_stat_statements", SHARDED.split("PARTITION")[0]])
        wend.sql(f"CREATE FOREIGN TABLE spread_{number} PARTITION OF spread "
                 f"FOR VALUES WITH (MODULUS {len(servers)}, REMAINDER {number}) "
                 f"SERVER shard_{number} OPTIONS (table_name 'spread')")
    wend.sql("INSERT INTO spread SELECT wend_id, source, target, weight FROM road_edges")
    for server in servers:
        server.run(["CREATE INDEX ON spread (source)", "CREATE INDEX ON spread (target)",
                    "VACUUM ANALYZE spread"])
    wend.sql("ANALYZE spread")
    wend.run(graph, [DECLARE])
    return graphs.Graph("spread", graph.title, graph.nodes, graph.path), servers


def shards(arena: Arena) -> None:
    graph, wend = arena.road, arena.postgres
    spread, servers = spread_over_shards(arena)
    pairs = graph.pairs(arena.pairs)
    rows: list[list[object]] = []
    for options, some in (("state=memory", pairs), ("state=sql", pairs[:len(pairs) // 5 + 1])):
        # Each on a new connection, since one server's arcs would otherwise be kept for the next.
        one, three = ([wend.run(where, [route(pair)], options) for pair in some]
                      for where in (graph, spread))
        expected = peer_totals(arena.peer_routes(graph))
        agree("shards", [totals(run) for run in three], [{pair: expected[pair]} for pair in some])
        ms, sharded = (sum(run.ms for run in runs) / len(runs) for runs in (one, three))
        rows.append([f"`{options}`", ms, sharded, sharded / ms,
                     rows_sent(wend, spread, servers, options)])
    table(f"{graph.title}: three shards on one host",
          ["State", "One server, ms", "Three shards, ms", "Times as long",
           "Rows sent between neighbours"], rows)


def rows_sent(wend: Wend, graph: graphs.Graph, servers: list[PgRouting], options: str) -> int:
    for server in servers:
        server.run(["SELECT 1 FROM pg_stat_statements_reset()"])
    start, end, _ = graph.edges[len(graph.edges) // 2]
    agree("neighbours", len(wend.run(graph, [route((start, end))], options).rows), 1)
    count = "SELECT coalesce(sum(rows), 0) FROM pg_stat_statements WHERE query LIKE 'FETCH%'"
    return sum(int(server.run([count]).rows[0][0]) for server in servers)


def paper_sizes(arena: Arena) -> None:
    rows = []
    for millions in (5, 20):
        nodes = millions * 1_000_000
        graph = graphs.uniform(f"paper{millions}", "Random", nodes, 3 * nodes, arena.folder)
        wend = Wend("SQLite", arena.sqlite.program, str(arena.folder / f"{graph.name}.db"))
        loading = wend.load(graph)
        pairs = graph.pairs(arena.pairs)
        peer = arena.boost.routes(graph, pairs)
        runs = [wend.run(graph, [route(pair) for pair in pairs], f"state={state}")
                for state in ("memory", "sql")]
        agree("wend", [totals(run) for run in runs], [peer_totals(peer)] * len(runs))
        rows.append([f"{nodes:,}", loading.ms / 1000, *(run.ms for run in runs), peer.ms])
    table("Random graphs of the paper's sizes, SQLite",
          ["Nodes", "Import, s", "`state=memory`, ms", "`state=sql`, ms", "Boost.Graph, ms"], rows)


SECTIONS = {"budget": small_budget, "growth": growth, "shards": shards}
OPTIONAL = {"paper": paper_sizes}
