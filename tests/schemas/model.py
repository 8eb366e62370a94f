"""The description of a generated schema, which is the same for both back ends.

Every row has a `tag`, an integer that no other row of any table has. The tests name rows by their
tags, so that no verdict depends on how wend treats keys.
"""

from dataclasses import dataclass, field
from typing import Callable


@dataclass
class Type:
    """A column's type. `kind` says how its cells read in Cypher: see values.read()."""

    sql: str
    kind: str
    values: list = field(default_factory=list)


@dataclass
class KeyType(Type):
    """The type of a node's key. Its `values` may include some that it holds equal."""

    ends: list = field(default_factory=list)  # The other types that an edge's end may have.
    unused: list = field(default_factory=list)  # Keys for Cypher to create, not among `values`.
    respell: Callable = lambda value: [value]  # Spellings of a key that may or may not equal it.
    join: str = "{key} = {end}"  # The SQL that defines which node an end belongs to.


@dataclass
class Types:
    """What a back end offers to build a schema from."""

    keys: list
    edge_keys: list
    costs: list
    properties: dict  # By the name of the column.
    documents: list
    labels: list


@dataclass
class End:
    columns: list
    nodes: "Table"


@dataclass
class Table:
    """`key` identifies a row in the graph, and `referenced` is what edges' ends refer to."""

    name: str
    label: str
    columns: dict  # Types by name.
    key: list
    primary_key: list
    referenced: list = field(default_factory=list)
    candidates: list = field(default_factory=list)  # The tuples that `referenced` and ends hold.
    ends: list = field(default_factory=list)
    generated: bool = False  # Whether the cost `w` is computed from the column `base`.
    mapped: str = ""  # What the graph names: the table, a view of it, or one of its partitions.
    parts: list = field(default_factory=list)  # Its partitions, or tables that inherit from it.

    def __post_init__(self):
        self.mapped = self.name

    @property
    def cost_column(self):
        """The column to write in order to change the cost."""
        return "base" if self.generated else "w"

    def clause(self, with_references):
        """Its part of CREATE PROPERTY GRAPH."""
        words = [self.mapped]
        if self.key != self.primary_key or self.mapped != self.name:
            words += [f"KEY ({', '.join(self.key)})"]
        for word, end in zip(("SOURCE", "DESTINATION"), self.ends):
            words += [f"{word} KEY ({', '.join(end.columns)})"]
            if with_references:
                words += [f"REFERENCES {end.nodes.mapped} ({', '.join(end.nodes.referenced)})"]
        words += [f"LABEL {self.label}"]
        if "kinds" in self.columns:
            words += ["DYNAMIC LABEL (kinds)"]
        if "doc" in self.columns:
            words += ["DYNAMIC PROPERTIES (doc)"]
        return " ".join(words)


@dataclass
class Schema:
    """With no `nodes` it is a graph of edge tables alone, whose ends refer to an unmade table."""

    nodes: list
    edges: list
    properties: dict  # The kind of each property that all tables have, by name.
    cost: Type
    # Whether a user's trigger answers a change of cost by changing or keeping other cells.
    costs_have_effects: bool = False

    @property
    def tables(self):
        return self.nodes + self.edges

    def graph(self):
        def clauses(tables):
            return ",\n    ".join(table.clause(bool(self.nodes)) for table in tables)

        vertices = f"\n  VERTEX TABLES ({clauses(self.nodes)})" if self.nodes else ""
        return f"CREATE PROPERTY GRAPH g{vertices}\n  EDGE TABLES ({clauses(self.edges)})"

    def name_of(self, variable):
        """The Cypher expression that tells a node from all others."""
        return f"{variable}.tag" if self.nodes else f"{variable}.id"
