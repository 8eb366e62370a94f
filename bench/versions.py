"""The work of every section, on this build against another build and with no peers."""

from dataclasses import replace
from pathlib import Path

import graphs
import importing
import indexes
import language
import races
import scale
import strategies
from arena import Arena, route
from contenders import Wend
from duel import Duel, milliseconds
from graphs import Graph


def routes(arena: Arena, graph: Graph, count: int = 1, avoid: str = "",
           selector: str = "") -> list[str]:
    return [route(pair, count, avoid, selector) for pair in graph.pairs(arena.pairs)]


def own_file(arena: Arena, graph: Graph) -> Wend:
    wend = replace(arena.sqlite, database=str(arena.folder / f"{graph.name}.db"))
    wend.load(graph)
    return wend


def pairs(arena: Arena, duel: Duel, graph: Graph) -> None:
    queries = routes(arena, graph)
    for wend in arena.back_ends:
        duel.statements("One pair", wend, graph.name, queries)
        duel.statements("A new connection each", wend, graph.name, queries, fresh=True)
        if graph is arena.road:
            duel.statements("`state=sql`", wend, graph.name, strategies.queries(arena, graph),
                            "state=sql")


def road_pairs(arena: Arena, duel: Duel) -> None:
    graph = arena.road
    pairs(arena, duel, graph)
    neighbours = [route(graph.edges[0][:2])]
    duel.runs("Process start and two neighbours", arena.sqlite,
              lambda wend: milliseconds(lambda: wend.run(graph, neighbours)))


def bulk(arena: Arena, duel: Duel) -> None:
    for wend in arena.back_ends:
        duel.statements("100 pairs", wend, "road", [races.many_pairs(arena)[0]])
        duel.statements("100 by 100 matrix", wend, "road", [races.matrix(arena)[0]])


def top(arena: Arena, duel: Duel) -> None:
    graph = arena.road
    duel.statements("Top 10", arena.sqlite, graph.name, routes(arena, graph, 10))
    duel.statements("1,000 banned turns", arena.sqlite, graph.name,
                    routes(arena, graph, 1, "AVOID $bans"),
                    arguments=[f"--param=bans={graph.turns(1000)}"])


def one_to_all(arena: Arena, duel: Duel) -> None:
    for state in ("memory", "sql"):
        for strategy in ("auto", "supersteps", "window"):
            options = f"strategy={strategy} state={state}"
            duel.statements(f"`{options}`", arena.sqlite, "dense", races.top_five(arena), options)


def sources(arena: Arena, duel: Duel) -> None:
    for strategy in ("window", "supersteps", "auto"):
        for wend, state in strategies.settings(arena):
            options = f"strategy={strategy} state={state}"
            duel.statements(f"`{options}`", wend, "dense", [strategies.matrix(arena)], options)


def each_strategy(arena: Arena, duel: Duel) -> None:
    """Leaves out what takes either build over five seconds for a pair."""
    for graph in (arena.road, arena.random, arena.power_law):
        queries = strategies.queries(arena, graph)
        for choice in [*(f"strategy={name}" for name in strategies.STRATEGIES), "threads=1"]:
            for wend, state in strategies.settings(arena):
                options = f"{choice} state={state} {strategies.LIMIT}"
                try:
                    duel.statements(f"{graph.title}, `{choice} state={state}`", wend, graph.name,
                                    queries, options)
                except RuntimeError as error:
                    if "timeout" not in str(error):
                        raise


def with_index(duel: Duel, wend: Wend, graph: Graph, kind: str,
               searches: dict[str, list[str]], options: str) -> None:
    """Each build makes the index and refreshes it. Both then search on the other build's."""
    builds, refreshes = [0.0, 0.0], [0.0, 0.0]
    for side in (1, 0):
        build = duel.both(wend)[side]
        build.run(graph, ["DROP PATH INDEX fast IF EXISTS"])
        builds[side] = build.run(graph, [indexes.creation(kind)], "memory=2GB").ms
        refreshes[side] = indexes.refresh(build, graph)
    duel.note(f"{graph.title}, {kind}, build, {wend.title}", [builds])
    duel.note(f"{graph.title}, {kind}, refresh, {wend.title}", [refreshes])
    duel.both(wend)[0].run(graph, ["REFRESH PATH INDEX fast"])
    for work, queries in searches.items():
        duel.statements(f"{graph.title}, {kind}, {work}", wend, graph.name, queries, options)
    wend.run(graph, ["DROP PATH INDEX fast"])


def hierarchy(arena: Arena, duel: Duel) -> None:
    graph = arena.road
    searches = {"one pair": routes(arena, graph), "matrix": [races.matrix(arena)[0]],
                "roads closed": routes(arena, graph, selector=indexes.OPEN)}
    for wend in arena.back_ends:
        with_index(duel, wend, graph, "HIERARCHY", searches, "")


def other_kinds(arena: Arena, duel: Duel) -> None:
    for wend in arena.back_ends:
        for kind in ("LANDMARKS", "SEGMENTS", "WEIGHT PARTITIONS"):
            with_index(duel, wend, arena.road, kind, {"one pair": routes(arena, arena.road)},
                       "index=fast")


def segments(arena: Arena, duel: Duel) -> None:
    for wend in arena.back_ends:
        with_index(duel, wend, arena.random, "SEGMENTS 5",
                   {"one pair": routes(arena, arena.random)}, "state=sql strategy=segments")


def budget(arena: Arena, duel: Duel) -> None:
    graph = scale.large_graph(arena)
    wend = own_file(arena, graph)
    for memory in ("32MB", "2GB"):
        duel.statements(f"One to all in {memory}", wend, graph.name, [scale.reach(graph)],
                        f"memory={memory}")


def growth(arena: Arena, duel: Duel) -> None:
    for side in scale.GRID_SIDES:
        graph = graphs.grid(f"grid{side}", f"Grid of side {side}", side, arena.folder)
        wend = own_file(arena, graph)
        duel.statements(f"{graph.title}, one pair", wend, graph.name, routes(arena, graph))
        with_index(duel, wend, graph, "HIERARCHY", {"one pair": routes(arena, graph)}, "")


def shards(arena: Arena, duel: Duel) -> None:
    spread, _ = scale.spread_over_shards(arena)
    for state in ("memory", "sql"):
        duel.statements(f"Three shards, `state={state}`", arena.postgres, spread.name,
                        strategies.queries(arena, arena.road), f"state={state}", fresh=True)


def cypher(arena: Arena, duel: Duel) -> None:
    for wend in arena.back_ends:
        if language.load_air_routes(wend):
            for work, values, question, _ in language.QUESTIONS:
                duel.statements(work, wend, "air", [question.replace("?", one) for one in values])


def create(arena: Arena, duel: Duel) -> None:
    graph = language.typed_graph(arena)

    def create_edges(wend: Wend) -> float:
        wend.run(graph, ["DROP PROPERTY GRAPH IF EXISTS default"])
        language.create_nodes(wend, graph)
        return language.create_edges(wend, graph, arena.folder)

    for wend in arena.back_ends:
        duel.runs("Create 100,000 edges", wend, create_edges)
        if wend is arena.postgres:
            wend.sql("VACUUM ANALYZE wend_nodes, wend_edges")
        for name in ("default", graph.name):
            duel.statements(f"Cheapest path on `{name}`", wend, name,
                            language.labelled_routes(arena, graph))


def imports(arena: Arena, duel: Duel) -> None:
    database = arena.folder / "import.db"
    for edges, prefix in importing.SIZES:
        nodes, path = importing.write_files(arena.folder, edges, prefix)
        flags = ["import", str(database), "--edges", str(path),
                 *(["--nodes", str(nodes)] if prefix else [])]
        duel.runs(f"{edges:,} edges, {'text' if prefix else 'integer'} keys", arena.sqlite,
                  lambda wend: 1000 * importing.measure([str(wend.program), *flags], database,
                                                        edges)[0])


SECTIONS = {"pairs": road_pairs, "random": lambda arena, duel: pairs(arena, duel, arena.random),
            "bulk": bulk, "top": top, "all": one_to_all, "hierarchy": hierarchy,
            "kinds": other_kinds, "segments": segments, "sources": sources,
            "strategies": each_strategy, "budget": budget, "growth": growth, "shards": shards,
            "cypher": cypher, "create": create, "import": imports}


def compare(arena: Arena, other: Path, section: str) -> None:
    duel = Duel(other)
    SECTIONS[section](arena, duel)
    duel.report(section)
