"""Draws the tables of a graph, their keys and their columns, from a back end's types."""

import itertools
from dataclasses import replace

from model import End, Schema, Table, Type
from values import MEMBERS

TAG = Type("INTEGER", "integer")


def draw_schema(dice, types):
    # Few values in each column, so that they repeat and collide.
    def narrowed(choices):
        chosen = dice.choice(choices)
        return replace(chosen, values=dice.sample(chosen.values, min(len(chosen.values), 8)))

    names = [name for name, choices in types.properties.items()
             if choices and (name == "s" or dice.random() < 0.6)]
    shared = {name: narrowed(types.properties[name]) for name in names}
    properties = {name: column.kind for name, column in shared.items()}
    if dice.random() < 0.35:
        shared["doc"] = dice.choice(types.documents)
        properties |= dict.fromkeys(MEMBERS, "any")
    cost = dice.choice(types.costs)
    shared = {"tag": TAG, "w": cost} | shared

    edges_alone = dice.random() < 0.2
    count = 1 if edges_alone else dice.choice([1, 1, 2])
    nodes = [draw_node_table(dice, types, shared, n, edges_alone) for n in range(1, count + 1)]
    pairs = [(nodes[0], nodes[-1]), (nodes[-1], nodes[0]), (nodes[0], nodes[0])]
    edges = [draw_edge_table(dice, types, shared, n, pair)
             for n, pair in enumerate(pairs[:count + dice.choice([0, 0, 1])], 1)]
    return Schema([] if edges_alone else nodes, edges, properties, cost)


def draw_node_table(dice, types, shared, number, edges_alone):
    composite = not edges_alone and dice.random() < 0.2
    keys = {name: dice.choice(types.keys) for name in ["id", "part"][:1 + composite]}
    choices = [dice.sample(key.values, min(len(key.values), 3 if composite else 8))
               for key in keys.values()]
    columns = keys | shared
    if dice.random() < 0.3:
        columns["kinds"] = dice.choice(types.labels)
    referenced = list(keys)
    key, primary_key = dice.choices(
        [(referenced, referenced), (referenced, []), (referenced, ["tag"]), (["tag"], ["tag"])],
        [6, 1, 1, 2])[0]
    return Table(f"node{number}", f"N{number}", columns, key, primary_key, referenced,
                 list(itertools.product(*choices)))


def draw_edge_table(dice, types, shared, number, pair):
    columns, ends = {}, []
    for prefix, nodes in zip(("src", "dst"), pair):
        names = [f"{prefix}_{name}" for name in nodes.referenced]
        for name, referenced in zip(names, nodes.referenced):
            key = nodes.columns[referenced]
            columns[name] = dice.choice(key.ends) if key.ends and dice.random() < 0.4 else key
        ends.append(End(names, nodes))
    key = dice.choice([[], ["tag"], ["id"]])
    if key == ["id"]:
        columns["id"] = dice.choice(types.edge_keys)
    table = Table(f"edge{number}", f"E{number}", columns | shared, key, key, ends=ends)
    if shared["w"].kind != "duration" and dice.random() < 0.25:
        table.generated = True
        table.columns["base"] = shared["w"]
    return table


def draw_view(dice, table):
    """Has the graph read a view that hides some of the table's rows, and gives its SQL."""
    table.mapped = f"{table.name}_view"
    table.key = table.key or ["tag"]
    return (f"CREATE VIEW {table.mapped} AS SELECT {', '.join(table.columns)} FROM {table.name} "
            f"WHERE tag NOT IN ({dice.randint(1, 10)}, {dice.randint(11, 30)})")
