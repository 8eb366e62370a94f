"""Checks of cheapest paths, by every strategy and through every kind of path index."""

from dataclasses import dataclass
from datetime import timedelta
from typing import Callable, Optional

from conditions import Condition, draw_condition
from oracle import arcs, cheapest_totals
from queries import draw_arrow, draw_start, satisfying
from values import read_time

STRATEGIES = ["window", "set", "bfs", "bidirectional", "dijkstra", "supersteps"]
INDEX_KINDS = ["HIERARCHY", "SEGMENTS", "SEGMENTS 4", "LANDMARKS 2", "WEIGHT PARTITIONS 3"]


@dataclass
class Metric:
    """Which edges a search takes, and at what cost."""

    selector: Optional[Condition]
    cost: str
    price: Callable

    @property
    def edge(self):
        return f"e WHERE {self.selector.text}" if self.selector else "e"


def as_number(cost):
    """A duration counts in seconds, and wend writes one as a string."""
    if isinstance(cost, str):
        cost = read_time("duration", cost)
    return cost.total_seconds() if isinstance(cost, timedelta) else cost


def draw_metric(trial):
    selector = None
    if trial.dice.random() < 0.5:
        selector = draw_condition(trial.dice, "e", trial.schema.properties, trial.graph.edges)
    if trial.schema.nodes and trial.schema.cost.kind != "duration" and trial.dice.random() < 0.25:
        return Metric(selector, "e.w + endNode(e).w",
                      lambda edge: edge.properties["w"] + edge.target.properties["w"])
    return Metric(selector, "e.w", lambda edge: as_number(edge.properties["w"]))


def draw_options(dice):
    choices = {"strategy": STRATEGIES, "state": ["memory", "sql"], "threads": [1, 2, 4],
               "rewrites": ["off"], "index": ["none"]}
    return " ".join(f"{option}={dice.choice(values)}" for option, values in choices.items()
                    if dice.random() < (0.6 if option == "strategy" else 0.3))


def search(trial, check, metric, options, ends, direction, count=1):
    """Asks for paths, and judges their totals and that each is a path of that total."""
    edges = trial.graph.edges
    if metric.selector:
        edges = satisfying(trial, check, "()-[e]->()", "e", edges, metric.selector)
        if edges is None:
            return
    (start, starts), (finish, finishes) = ends
    arrow, relationship = direction
    a, b = map(trial.schema.name_of, "ab")
    answer = trial.ask(f"MATCH {start}{relationship}{finish} CHEAPEST {count} SUM {metric.cost} "
                       f"AS d RETURN {a}, {b}, d, [x IN e | x.tag]", options)
    if not trial.judge.succeeded(check, answer):
        return
    if "index=paths" in options and "`paths`" in answer.remarks:
        check = "totals beside a stale index"
    steps = arcs(edges, arrow)
    wanted = [(near.name, far.name, total) for near in starts
              for far, totals in cheapest_totals(steps, metric.price, near, count).items()
              for total in totals if far in finishes]
    came = [(near, far, as_number(total)) for near, far, total, _ in answer.rows]
    trial.judge.compare(check, answer, wanted, came, exact_types=False)

    following = {(near.name, edge.name): (far.name, edge) for near, edge, far in steps}
    for near, far, total, tags in answer.rows:
        place, spent = near, 0
        for tag in tags:
            if (place, tag) not in following:
                trial.judge.fail(check, answer, f"a path from {near!r} to {far!r}", tags)
            place, edge = following[place, tag]
            spent += metric.price(edge)
        if (place, spent) != (far, as_number(total)):
            trial.judge.fail(check, answer, f"a path from {near!r} to {far!r} at {total}", tags)


def check_totals(trial):
    """Mostly on the trial's own metric, whose arcs a connection keeps between statements."""
    metric = trial.metric if trial.dice.random() < 0.6 else draw_metric(trial)
    ends = draw_start(trial, "a"), draw_start(trial, "b")
    count = trial.dice.choice([1, 1, 3]) if len(ends[0][1]) == len(ends[1][1]) == 1 else 1
    options = draw_options(trial.dice)
    if "state=sql" in options and len(ends[0][1]) > 1:  # It takes many statements for each start.
        ends = draw_start(trial, "a"), ends[1]
    search(trial, "totals", metric, options, ends, draw_arrow(trial.dice, metric.edge), count)


def check_reach(trial):
    start, starts = draw_start(trial, "a")
    arrow, relationship = draw_arrow(trial.dice, "*0..")
    a, b = map(trial.schema.name_of, "ab")
    hops = [(near.name, far.name, totals[0]) for near in starts for far, totals in
            cheapest_totals(arcs(trial.graph.edges, arrow), lambda edge: 1, near, 1).items()]
    # With rewrites off the first of these lists every trail, of which there can be millions.
    query, wanted = trial.dice.choice([
        (f"MATCH {start}{relationship}(b) RETURN DISTINCT {a}, {b}", [row[:2] for row in hops]),
        (f"MATCH p = ANY SHORTEST {start}{relationship}(b) RETURN {a}, {b}, length(p)", hops)])
    trial.judge.compare("reach", trial.ask(query, "rewrites=on"), wanted)


def check_path_keys(trial, options=""):
    """A path's nodes may come from their keys alone, and must read as the rows themselves do."""
    check, selector = "keys on paths", trial.metric.selector
    edges = trial.graph.edges
    if selector and satisfying(trial, check, "()-[e]->()", "e", edges, selector) is None:
        return
    names = sorted({name for table in trial.schema.nodes for name in table.key} or {"id"})
    a, b, n = (f"[id({x}), {', '.join(f'{x}.`{name}`' for name in names)}]" for x in "abn")
    answer = trial.ask(f"MATCH (a), (b) WITH a, b MATCH p = (a)-[{trial.metric.edge}]->(b) "
                       f"CHEAPEST SUM {trial.metric.cost} RETURN {a}, {b}, [n IN nodes(p) | {n}]",
                       options)
    trial.judge.compare(check, answer, [row[:2] for row in answer.rows],
                        [(nodes[0], nodes[-1]) for _, _, nodes in answer.rows])


def create_index(trial):
    """Gives whether there now is one."""
    answer = trial.change(f"CREATE PATH INDEX paths FOR ()-[{trial.metric.edge}]->() "
                          f"SUM {trial.metric.cost} USING {trial.dice.choice(INDEX_KINDS)}")
    return trial.judge.succeeded("totals by an index", answer, may_refuse=True)


def refresh_index(trial):
    answer = trial.change("REFRESH PATH INDEX paths")
    trial.judge.succeeded("totals by an index", answer, may_refuse=True)


def check_index(trial):
    """Asks for every pair, so that no change to a total escapes."""
    nodes = list(trial.graph.nodes.values())
    ends = ("(a), (b) WITH a, b MATCH (a)", nodes), ("(b)", nodes)
    direction = trial.dice.choice([("->", f"-[{trial.metric.edge}]->"),
                                   ("<-", f"<-[{trial.metric.edge}]-")])
    search(trial, "totals by an index", trial.metric, "index=paths", ends, direction)
    if trial.dice.random() < 0.3:
        check_path_keys(trial, "index=paths")


# With the weight of each.
CHECKS = {check_totals: 8, check_reach: 1, check_path_keys: 1}
