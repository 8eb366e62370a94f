"""Checks that a Cypher write changes just what it names, or is refused and changes nothing."""

import json
from dataclasses import dataclass, field

import documents
from data import edge_key
from oracle import Graph
from queries import node_pattern
from values import TIMES, cypher, name, read, read_stored_key, read_time

NEW_VALUES = {"text": ["Ann", "ANN", "o'c", "a\\b", "é", "007"], "boolean": [True, False],
              "integer": [0, 7, -32768, 2**53 + 1], "float": [0.1, 0.25, 7.0],
              "any": [7, 2.5, "Bo", "007"]}


@dataclass
class Write:
    """A statement and its whole effect, by the rows' tags. Cells are given as they read."""

    statement: str
    changed: dict = field(default_factory=dict)
    created: dict = field(default_factory=dict)
    deleted: list = field(default_factory=list)
    ends: tuple = ()  # The names of the nodes that a created edge joins.
    must_fail: bool = False


def draw_element(trial):
    """A pattern that binds `x` to one node or edge that has a row, and that element."""
    if trial.schema.nodes and trial.dice.random() < 0.6:
        node = trial.dice.choice(list(trial.graph.nodes.values()))
        return node_pattern(trial, "x", node), node
    return draw_edge(trial)


def draw_edge(trial):
    edge = trial.dice.choice(trial.graph.edges)
    start = trial.dice.choice(["()", node_pattern(trial, "", edge.source)])
    return f"{start}-[x {{tag: {edge.name}}}]->()", edge


def draw_cost(trial):
    return read(trial.schema.cost.kind, trial.dice.choice(trial.schema.cost.values))


def set_property(trial, rows):
    pattern, element = draw_element(trial)
    key, kind = trial.dice.choice(list(trial.schema.properties.items()))
    if not trial.schema.costs_have_effects and trial.dice.random() < 0.2:
        key, value = "w", draw_cost(trial)
        literal = cypher(value)
    elif trial.dice.random() < 0.25:
        value, literal = None, "null"
    elif kind in TIMES:
        text = trial.dice.choice(TIMES[kind]).replace(" ", "T")
        value, literal = read_time(kind, text), f"{kind}('{text}')"
    else:
        value = trial.dice.choice(NEW_VALUES[kind])
        literal = cypher(value)
    clause = trial.dice.choice([f"SET x.{name(key)} = {literal}",
                                f"SET x += {{{name(key)}: {literal}}}"]
                               + [f"REMOVE x.{name(key)}"] * 2 * (value is None))
    cells = {key: value}
    if key not in element.table.columns:
        members = read("document", rows[element.name][1]["doc"]) or {}
        if value is not None:
            members |= documents.members(json.dumps(cells))
        elif members.get(key) is not None:
            del members[key]
        elif key in members:  # To remove a member that is null may or may not take it away.
            return None
        cells = {"doc": members}
    return Write(f"MATCH {pattern} {clause}", {element.name: cells})


def set_label(trial, rows):
    nodes = [node for node in trial.graph.nodes.values()
             if node.table and "kinds" in node.table.columns]
    if not nodes:
        return None
    node, label = trial.dice.choice(nodes), trial.dice.choice(["P", "p", "Café"])
    labels = node.labels - {node.table.label}
    verb, labels = trial.dice.choice([("SET", labels | {label}), ("REMOVE", labels - {label})])
    return Write(f"MATCH {node_pattern(trial, 'x', node)} {verb} x:{label}",
                 {node.name: {"kinds": labels}})


def create_node(trial, rows):
    table = trial.dice.choice(trial.schema.nodes or [None])
    if not table or not all(table.columns[part].unused for part in table.referenced):
        return None
    key = {part: trial.dice.choice(table.columns[part].unused) for part in table.referenced}
    if any(owner is table and all(read(table.columns[part].kind, cells[part]) == key[part]
                                  for part in key) for owner, cells in rows.values()):
        return None
    tag = next(trial.data.tags)
    cells = key | {"tag": tag, "w": draw_cost(trial)}
    verb = trial.dice.choice(["CREATE", "MERGE"])
    return Write(f"{verb} (:{table.label} {cypher(cells)})", created={tag: cells})


def merge_existing(trial, rows):
    edge = trial.dice.choice(trial.graph.edges)
    a, b = node_pattern(trial, "a", edge.source), node_pattern(trial, "b", edge.target)
    return Write(trial.dice.choice([
        f"MERGE {a}", f"MATCH {a}, {b} MERGE (a)-[:{edge.table.label}]->(b)"]))


def create_edge(trial, rows):
    table = trial.dice.choice(trial.graph.edges).table
    a, b = (trial.dice.choice([node for node in trial.graph.nodes.values()
                               if node.table in (None, end.nodes)]) for end in table.ends)
    tag = next(trial.data.tags)
    cells = {"tag": tag, table.cost_column: draw_cost(trial)}
    given = dict(cells)
    if "id" in table.columns:
        given["id"] = read_stored_key(edge_key(table.columns["id"].kind, tag))
    return Write(f"MATCH {node_pattern(trial, 'a', a)}, {node_pattern(trial, 'b', b)} "
                 f"{trial.dice.choice(['CREATE', 'MERGE'])} (a)-[:{table.label} {cypher(given)}]"
                 "->(b)", created={tag: cells}, ends=(a.name, b.name))


def delete_edge(trial, rows):
    pattern, edge = draw_edge(trial)
    return Write(f"MATCH {pattern} DELETE x", deleted=[edge.name])


def delete_node(trial, rows):
    node = trial.dice.choice(list(trial.graph.nodes.values()))
    edges = [edge.name for edge in trial.graph.edges if node in (edge.source, edge.target)]
    verb = trial.dice.choice(["DETACH DELETE", "DETACH DELETE", "DELETE"])
    return Write(f"MATCH {node_pattern(trial, 'x', node)} {verb} x",
                 deleted=edges + [node.name] * bool(node.table),
                 must_fail=verb == "DELETE" and bool(edges))


# With the weight of each.
WRITES = {set_property: 7, set_label: 2, create_node: 2, merge_existing: 1, create_edge: 2,
          delete_edge: 1.5, delete_node: 2}


def snapshot(trial):
    """The table and the cells of each row by its tag, rows outside the graph included."""
    return {tag: (table, cells) for table in trial.schema.tables
            for tag, cells in trial.database.cells(table.name, table.columns).items()}


def differences(write, before, after):
    """Describes each way in which `after` is not `before` with the write applied."""
    expected = (before.keys() - write.deleted) | write.created.keys()
    yield from (f"the row tagged {tag} is missing" for tag in expected - after.keys())
    yield from (f"the row tagged {tag} is there" for tag in after.keys() - expected)
    for tag in expected & after.keys():
        table, cells = after[tag]
        named = write.changed.get(tag) or write.created.get(tag, {})
        for column, cell in cells.items():
            if column in named:
                came, wanted = read(table.columns[column].kind, cell), named[column]
                if column in ("doc", "kinds"):  # These may be null when they are empty.
                    came, wanted = came or None, wanted or None
                same = came == wanted
            else:
                wanted = before[tag][1][column] if tag in before else cell
                same = repr(cell) == repr(wanted)
            if not same:
                yield f"{column} of the row tagged {tag} is {cell!r}, not {wanted!r}"


def write(trial):
    before = snapshot(trial)
    drawn = trial.graph.edges and trial.draw(WRITES)(trial, before)
    if not drawn:
        return
    answer = trial.change(drawn.statement)
    if answer.error and not (answer.refused or answer.error.startswith("database error")):
        trial.judge.fail("writes", answer, "a change or a refusal", answer.error)
    if drawn.must_fail and not answer.error:
        trial.judge.fail("writes", answer, "an error, since the node has edges", "none")
    effect = Write(drawn.statement) if answer.error else drawn
    if faults := list(differences(effect, before, snapshot(trial))):
        trial.judge.fail("writes", answer, effect, "; ".join(faults))
    if effect.ends:
        ends = [(edge.source.name, edge.target.name)
                for edge in Graph(trial.database, trial.schema).edges
                if edge.name in effect.created]
        if ends != [effect.ends]:
            trial.judge.fail("writes", answer, f"an edge between {effect.ends}", ends)
    trial.judge.tally["writes", "refused" if answer.error else "compared"] += 1
