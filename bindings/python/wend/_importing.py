"""Turns DataFrames, networkx graphs and paths into the tables that the engine imports."""

import os
import re
import sys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from . import _wend
from ._conversions import refusal
from ._errors import Error, Notice, warn

Columns = list[tuple[str, list[object]]]

# The engine's hints speak of the command's flags.
ARGUMENTS = {"--from": "source=", "--to": "target=", "--null": "null_words=",
             "--replace": "replace=True", "--skip-bad-rows": "skip_bad_rows=True"}
FLAG = re.compile(r"(?<![\w'`-])--(?:from|to|null|replace|skip-bad-rows|key|graph|nodes|edges|"
                  r"columns|delimiter|encoding|decimal)\b")


@dataclass(frozen=True)
class ImportedTable:
    """A table that an import made. Each property comes with its type, as in "km float"."""

    name: str
    holds_edges: bool
    rows: int
    properties: list[str]


@dataclass(frozen=True)
class ImportReport:
    """What an import made. `first_query` works on the new graph, or is None if it has no edges."""

    graph: str
    tables: list[ImportedTable]
    first_query: str | None
    notices: list[Notice]


class Table(NamedTuple):
    """As native/columns.hpp takes it. With no columns, the name is the path of a file."""

    name: bytes
    label: str
    columns: Columns | None


def import_graph(link: _wend.Link, edges: object, nodes: object, **options: object) -> ImportReport:
    edge_sources, node_sources = list(_sources(edges)), list(_sources(nodes))
    graphs = [source for _, source in edge_sources if _is(source, "networkx", "Graph")]
    node_tables = [_table("nodes", label, source) for label, source in node_sources]
    if graphs and not node_tables:
        node_tables = [Table(b"nodes", "", _nodes_of(graphs))]
    edge_tables = [_table("edges", label, source) for label, source in edge_sources]
    try:
        graph, tables, query, said = link.import_graph(nodes=node_tables, edges=edge_tables,
                                                       **options)
    except Error as error:
        if error.kind == "type":
            raise TypeError(str(error)) from None
        raise Error(error.kind, _in_python(error.message),
                    hint=error.hint and _in_python(error.hint)) from None
    notices = [Notice(message, hint=hint and _in_python(hint)) for message, _, _, hint in said]
    if not all(graph.is_directed() for graph in graphs):
        notices.append(Notice("the graph is undirected, and each edge is stored in one direction",
                              hint="match it with no arrow, as in (a)-[e]-(b)"))
        query = query.replace("]->", "]-", 1)
    warn(notices)
    return ImportReport(graph, [ImportedTable(*table) for table in tables], query or None, notices)


def _in_python(text: str) -> str:
    return FLAG.sub(lambda flag: ARGUMENTS.get(flag[0], flag[0][2:] + "="), text)


def _is(value: object, package: str, name: str) -> bool:
    """A program that has such a value has imported its package."""
    return package in sys.modules and isinstance(value, getattr(sys.modules[package], name))


def _sources(given: object, label: str = "") -> Iterator[tuple[str, Any]]:
    """Each source with its label or type."""
    if isinstance(given, Mapping) and not label:
        for name, source in given.items():
            if not isinstance(name, str) or not name:
                raise TypeError(refusal(name, "cannot be a label or a type"))
            yield from _sources(source, name)
    elif isinstance(given, list):
        for source in given:
            yield label, source
    elif given is not None:
        yield label, given


def _table(role: str, label: str, source: Any) -> Table:
    name = f"{role}[{label!r}]" if label else role
    if isinstance(source, (str, bytes, os.PathLike)):
        return Table(c_path(source), label, None)
    if _is(source, "pandas", "DataFrame"):
        columns = _columns_of(source)
    elif _is(source, "networkx", "Graph"):
        columns = _edges_of(source) if role == "edges" else _nodes_of([source])
    else:
        raise TypeError(f"{name}: " + refusal(source, "is no DataFrame, networkx graph or path"))
    if not columns:
        raise Error("import", f"{name}: the DataFrame has no columns")
    return Table(name.encode(), label, columns)


def c_path(path: "str | bytes | os.PathLike[str] | os.PathLike[bytes]") -> bytes:
    """A zero byte would end it early, and so name another file."""
    encoded = os.fsencode(path)
    if b"\0" in encoded:
        raise ValueError("a path or a URI cannot have a zero byte")
    return encoded


def _columns_of(frame: Any) -> Columns:
    """The levels of the index that have names come first, since they are often the keys."""
    levels = [(name, frame.index.get_level_values(level))
              for level, name in enumerate(frame.index.names)
              if name is not None and name not in frame.columns]
    return [(str(name), _values_of(values)) for name, values in [*levels, *frame.items()]]


def _values_of(series: Any) -> list[object]:
    values: list[object] = series.tolist()
    # Each kind of gap would convert by itself, but None does so fastest.
    for place in sys.modules["numpy"].flatnonzero(series.isna()).tolist():
        values[place] = None
    return values


def _attributes(rows: Sequence[Mapping[object, object]]) -> Columns:
    names = {name: None for row in rows for name in row}
    return [(str(name), [row.get(name) for row in rows]) for name in names]


def _nodes_of(graphs: Sequence[Any]) -> Columns:
    nodes: dict[object, dict[object, object]] = {}
    for graph in graphs:
        for key, attributes in graph.nodes(data=True):
            nodes.setdefault(key, {}).update(attributes)
    if all(attributes.get("id", key) == key for key, attributes in nodes.items()):
        for attributes in nodes.values():
            attributes.pop("id", None)
    return [("id:ID", list(nodes)), *_attributes(list(nodes.values()))]


def _edges_of(graph: Any) -> Columns:
    edges = list(graph.edges(data=True))
    return [(":START_ID", [edge[0] for edge in edges]), (":END_ID", [edge[1] for edge in edges]),
            *_attributes([edge[2] for edge in edges])]
