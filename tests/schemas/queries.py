"""Checks of what a graph reads as: its nodes, its edges and their properties."""

import re
from collections import Counter

from conditions import draw_condition
from oracle import arcs
from values import TIMES, cypher, holds, name, rank, read_time


def draw_arrow(dice, inside):
    """A direction, and the relationship pattern that has it."""
    arrow = dice.choice(["->", "->", "<-", "-"])
    return arrow, {"->": "-[{}]->", "<-": "<-[{}]-", "-": "-[{}]-"}[arrow].format(inside)


def node_pattern(trial, variable, node):
    """Finds the node by its key, or by its tag."""
    if not trial.schema.nodes:
        return f"({variable} {cypher(node.properties)})"
    names = trial.dice.choice([node.table.key, node.table.key, ["tag"]])
    return f"({variable}:{node.table.label} {cypher({key: node.properties[key] for key in names})})"


def draw_start(trial, variable):
    """A pattern for one node or for all, and the nodes that it finds."""
    nodes = list(trial.graph.nodes.values())
    if not nodes or trial.dice.random() < 0.4:
        return f"({variable})", nodes
    node = trial.dice.choice(nodes)
    return node_pattern(trial, variable, node), [node]


def draw_subjects(trial):
    """A pattern that binds `x`, and the element of each of its rows."""
    graph = trial.graph
    table = trial.dice.choice(trial.schema.edges)
    choices = [("()-[x]->()", graph.edges),
               (f"()<-[x:{table.label}]-()", [e for e in graph.edges if e.table is table])]
    if trial.schema.nodes:
        table = trial.dice.choice(trial.schema.nodes)
        nodes = list(graph.nodes.values())
        choices += [("(x)", nodes), ("()-->(x)", [edge.target for edge in graph.edges])]
        choices += [(f"(x:{label})", [node for node in nodes if label in node.labels])
                    for label in [table.label] + ["P", "Café"] * ("kinds" in table.columns)]
    return trial.dice.choice(choices)


def draw_table(trial):
    """A pattern for the nodes of one table, their key's properties, and the nodes."""
    table = trial.dice.choice(trial.schema.nodes or [None])
    nodes = [node for node in trial.graph.nodes.values() if node.table is table]
    return (f"(n:{table.label})", table.key, nodes) if table else ("(n)", ["id"], nodes)


def check_keys(trial):
    """A node shows its own spelling of its key, however it is reached."""
    pattern, key, nodes = draw_table(trial)
    if trial.dice.random() < 0.6:
        arrow, relationship = draw_arrow(trial.dice, "")
        pattern = f"(){relationship}{pattern}"
        nodes = [far for _, _, far in arcs(trial.graph.edges, arrow) if far in nodes]
    answer = trial.ask(f"MATCH {pattern} RETURN {', '.join(f'n.{part}' for part in key)}")
    trial.judge.compare("keys", answer, [[node.properties[part] for part in key] for node in nodes])


def check_key_filter(trial):
    """As a property, a key compares as in Cypher, whatever its column holds equal."""
    pattern, key, nodes = draw_table(trial)
    if not nodes:
        return
    part = trial.dice.choice(key)

    def near_a_key():
        value = trial.dice.choice(nodes).properties[part]
        if not isinstance(value, str):
            return trial.dice.choice([value, value, str(value), float(value), value + 1])
        if re.fullmatch(r"\d+-\d+-\d+", value):  # Other spellings of a date would equal it.
            return value
        return trial.dice.choice([value, value, value.swapcase(), value + " ", "Ł", 1])

    sign = trial.dice.choice(["=", "=", "IN", "IN", "<", ">=", "<>"])
    constant = [near_a_key() for _ in range(3)] if sign == "IN" else near_a_key()
    answer = trial.ask(f"MATCH {pattern} WHERE n.{part} {sign} {cypher(constant)} "
                       f"RETURN {trial.schema.name_of('n')}")
    trial.judge.compare("key filters", answer, [
        [node.name] for node in nodes if holds(node.properties[part], sign, constant)])


def check_edges(trial):
    start, starts = draw_start(trial, "a")
    arrow, relationship = draw_arrow(trial.dice, "e")
    steps = [step for step in arcs(trial.graph.edges, arrow) if step[0] in starts]
    a, b = map(trial.schema.name_of, "ab")
    query, wanted = trial.dice.choice([
        (f"RETURN {a}, e.tag, {b}", [[element.name for element in step] for step in steps]),
        ("RETURN e.tag", [[edge.name] for _, edge, _ in steps]),
        ("RETURN count(*)", [[len(steps)]]),
        ("RETURN count(DISTINCT a), count(DISTINCT e), count(DISTINCT b)",
         [[len({step[place] for step in steps}) for place in range(3)]]),
        (f"RETURN {b}, count(*)", list(Counter(far.name for _, _, far in steps).items())),
        ("WHERE a = b RETURN e.tag", [[edge.name] for near, edge, far in steps if near is far]),
    ])
    trial.judge.compare("edges", trial.ask(f"MATCH {start}{relationship}(b) {query}"), wanted)


def check_two_hops(trial):
    start, starts = draw_start(trial, "a")
    (first, one), (second, other) = draw_arrow(trial.dice, "e"), draw_arrow(trial.dice, "f")
    closed = trial.dice.random() < 0.3
    answer = trial.ask(f"MATCH {start}{one}(){other}({'a' * closed}) RETURN e.tag, f.tag")
    trial.judge.compare("two hops", answer, [
        [e.name, f.name] for a, e, b in arcs(trial.graph.edges, first) if a in starts
        for near, f, c in arcs(trial.graph.edges, second)
        if near is b and e is not f and (c is a or not closed)])


def check_degrees(trial):
    arrow, relationship = draw_arrow(trial.dice, "e")
    a = trial.schema.name_of("a")
    answer = trial.ask(trial.dice.choice([
        f"MATCH (a) RETURN {a}, COUNT {{ (a){relationship}() }}",
        f"MATCH (a) OPTIONAL MATCH (a){relationship}() RETURN {a}, count(e)"]))
    degrees = Counter(near for near, _, _ in arcs(trial.graph.edges, arrow))
    trial.judge.compare("degrees", answer,
                        [[node.name, degrees[node]] for node in trial.graph.nodes.values()])


def check_properties(trial):
    pattern, elements = draw_subjects(trial)
    key, kind = trial.dice.choice(list(trial.schema.properties.items()))
    answer = trial.ask(f"MATCH {pattern} RETURN x.tag, x.{name(key)}")
    came = answer.rows
    if kind in TIMES:
        try:
            came = [(tag, text and read_time(kind, text)) for tag, text in came]
        except (ValueError, TypeError):
            trial.judge.fail("properties", answer, "strings in ISO 8601", came)
    trial.judge.compare("properties", answer, [[x.name, x.properties[key]] for x in elements], came)


def satisfying(trial, check, pattern, variable, elements, condition):
    """The elements that meet the condition, or None if evaluating it is rightly an error."""
    if condition.test:
        return [element for element in elements if condition.test(element)]
    answer = trial.ask(f"MATCH {pattern} RETURN {variable}.tag, {condition.text}", "rewrites=off")
    if not trial.judge.succeeded(check, answer, may_refuse=True):
        return None
    tags = {tag for tag, truth in answer.rows if truth}
    return [element for element in elements if element.name in tags]


def check_filter(trial):
    pattern, elements = draw_subjects(trial)
    condition = draw_condition(trial.dice, "x", trial.schema.properties, elements)
    wanted = satisfying(trial, "filters", pattern, "x", elements, condition)
    query = f"MATCH {pattern} WHERE {condition.text} RETURN x.tag"
    # A condition may be tested before the expansion, and so fail on a node that has no edge.
    if pattern == "()-->(x)" and satisfying(trial, "filters", "(x)", "x", [], condition) is None:
        return
    if wanted is not None:
        for options in ("rewrites=on", "rewrites=off"):
            trial.judge.compare("filters", trial.ask(query, options), [[x.name] for x in wanted])
    # AND and OR may skip the operand that fails. Nothing else may hide an error.
    elif not re.search(" AND | OR ", condition.text):
        answer = trial.ask(query)
        if not answer.error:
            trial.judge.fail("filters", answer, "an error, as under RETURN", answer.rows)


def check_grouping(trial):
    """Which of 1 and 1.0 stands for their group is not fixed, so numbers compare by value."""
    pattern, elements = draw_subjects(trial)
    key, kind = trial.dice.choice([("s", "text"), *trial.schema.properties.items()])
    x, limit = f"x.{name(key)}", trial.dice.randint(1, 6)
    found = [] if kind in TIMES else sorted((e.properties[key] for e in elements), key=rank)
    sizes = Counter(map(rank, found))
    distinct = list({rank(value): value for value in found}.values())
    known = [value for value in distinct if value is not None]
    query, wanted = trial.dice.choice([
        (f"{x}, count(*)", [[value, sizes[rank(value)]] for value in distinct]),
        (f"DISTINCT {x}", [[value] for value in distinct]),
        (f"count(DISTINCT {x})", [[len(known)]]),
        (f"min({x}), max({x})", [[known[0], known[-1]] if known else [None, None]]),
        (f"{x} ORDER BY {x}", [[value] for value in found]),
        (f"{x} ORDER BY {x} LIMIT {limit}", [[value] for value in found[:limit]]),
        (f"{x} ORDER BY {x} DESC LIMIT {limit}", [[value] for value in found[::-1][:limit]]),
    ])
    query = f"MATCH {pattern} RETURN {query}"
    if kind in TIMES:  # These group and sort as the strings that they read as.
        reference = trial.ask(query, "rewrites=off")
        if not trial.judge.succeeded("grouping", reference):
            return
        wanted = reference.rows
    trial.judge.compare("grouping", trial.ask(query), wanted, ordered="ORDER BY" in query,
                        exact_types=False)


def create_property_index(trial):
    """The checks that follow show whether it changes an answer."""
    table = trial.dice.choice(trial.schema.tables)
    label = trial.dice.choice([table.label] + ["P", "Café"] * ("kinds" in table.columns))
    pattern = f"()-[x:{label}]-()" if table.ends else f"(x:{label})"
    key = trial.dice.choice(list(trial.schema.properties))
    answer = trial.change(f"CREATE INDEX IF NOT EXISTS FOR {pattern} ON (x.{name(key)})")
    if not trial.judge.succeeded("property indexes", answer, may_refuse=True):
        return
    elements = [element for element in [*trial.graph.nodes.values(), *trial.graph.edges]
                if label in element.labels]
    if elements and trial.schema.properties[key] not in TIMES:
        sought = [trial.dice.choice(elements).properties[key] for _ in range(3)]
        answer = trial.ask(f"MATCH {pattern.replace(']-(', ']->(')} "
                           f"WHERE x.{name(key)} IN {cypher(sought)} RETURN x.tag")
        trial.judge.compare("property indexes", answer,
                            [[x.name] for x in elements if holds(x.properties[key], "IN", sought)])


# With the weight of each.
CHECKS = {check_keys: 2, check_key_filter: 2, check_edges: 4, check_two_hops: 1, check_degrees: 1,
          check_properties: 2, check_filter: 7, check_grouping: 4, create_property_index: 1}
