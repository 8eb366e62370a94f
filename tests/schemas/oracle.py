"""The graph as the database's own SQL finds it, and its cheapest paths by brute force."""

import math
from collections import defaultdict
from dataclasses import dataclass

from documents import Digits
from model import Table
from values import MEMBERS, read


@dataclass(eq=False)
class Element:
    """`name` is the row's tag, or in a graph of edge tables alone a node's `id`."""

    name: object
    table: Table
    labels: set
    properties: dict
    source: "Element" = None
    target: "Element" = None


class Graph:
    def __init__(self, database, schema):
        self.nodes = {}  # By name.
        self.edges = []
        for table in schema.nodes:
            for tag, cells in database.cells(table.mapped, table.columns).items():
                self.nodes[tag] = self.element(tag, table, cells)
        for table in schema.edges:
            rows = database.cells(table.mapped, table.columns)
            ends = (self.joined_ends(database, table) if schema.nodes
                    else self.ends_as_nodes(table, rows))
            for tag, source, target in ends:
                edge = self.element(tag, table, rows[tag])
                edge.source, edge.target = self.nodes[source], self.nodes[target]
                self.edges.append(edge)

    def element(self, tag, table, cells):
        properties = {name: read(table.columns[name].kind, cell) for name, cell in cells.items()
                      if name != "id" or not table.ends}
        document = properties.pop("doc", None) or {}
        for name in MEMBERS:
            member = document.get(name)
            properties[name] = member.value() if isinstance(member, Digits) else member
        labels = {table.label} | (properties.pop("kinds", None) or set())
        return Element(tag, table, labels, properties)

    @staticmethod
    def joined_ends(database, table):
        joins = [f"JOIN {end.nodes.mapped} {alias} ON " + " AND ".join(
                     end.nodes.columns[key].join.format(key=f"{alias}.{key}", end=f"e.{column}")
                     for key, column in zip(end.nodes.referenced, end.columns))
                 for alias, end in zip("ab", table.ends)]
        return database.rows(
            f"SELECT e.tag, a.tag, b.tag FROM {table.mapped} e {' '.join(joins)} ORDER BY e.tag")

    def ends_as_nodes(self, table, rows):
        for tag, cells in rows.items():
            ends = [read(table.columns[end.columns[0]].kind, cells[end.columns[0]])
                    for end in table.ends]
            if None not in ends:
                for key in ends:
                    self.nodes.setdefault(key, Element(key, None, set(), {"id": key}))
                yield tag, *ends


def arcs(edges, arrow):
    """The steps that `->`, `<-` or `-` allows, each as (from, edge, to)."""
    forward = [(edge.source, edge, edge.target) for edge in edges if arrow != "<-"]
    # A loop is one match, whichever way it is read.
    return forward + [(edge.target, edge, edge.source) for edge in edges
                      if arrow == "<-" or (arrow == "-" and edge.source is not edge.target)]


def cheapest_totals(steps, cost, start, count):
    """The totals of the `count` cheapest simple paths from `start`, by the node that they reach."""
    leaving = defaultdict(list)
    for near, edge, far in steps:
        if cost(edge) < math.inf:
            leaving[near].append((far, cost(edge)))
    totals = defaultdict(list)

    def walk(path, total):
        found = totals[path[-1]]
        # Of a single cheapest path, each beginning is a cheapest path too.
        if count == 1 and found and min(found) <= total:
            return
        found.append(total)
        for far, price in leaving[path[-1]]:
            if far not in path:
                walk(path + [far], total + price)

    walk([start], 0)
    return {node: sorted(found)[:count] for node, found in totals.items()}
