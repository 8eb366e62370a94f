"""Rows as a DataFrame, as a networkx graph, and as a table in a notebook."""

import dataclasses
import html
import importlib
from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Any

from ._wend import Node, Path, Relationship

SHOWN_ROWS = 20
SHOWN_CHARACTERS = 200


def require(package: str) -> Any:
    try:
        return importlib.import_module(package)
    except ImportError as error:
        raise ImportError(f"this needs {package}: pip install {package}", name=package) from error


def to_frame(names: Sequence[str], columns: Sequence[tuple[str, Any, Any]]) -> Any:
    """From what native/columns.hpp describes."""
    return require("pandas").DataFrame(
        {name: _to_series(*column) for name, column in zip(names, columns)})


def _to_series(kind: str, data: Any, gaps: bytearray | None) -> Any:
    pandas, numpy = require("pandas"), require("numpy")
    if kind in ("alike", "mixed"):
        first = next((value for value in data if value is not None), None)
        # Left to itself, pandas would also round large integers that stand beside floats.
        inferred = kind == "alike" and isinstance(first, (str, datetime))
        return pandas.Series(data, dtype=None if inferred else object)
    values = numpy.frombuffer(data, dtype=kind)
    if gaps is None:
        return values
    missing = numpy.frombuffer(gaps, dtype=bool)
    if kind == "float64":
        values[missing] = numpy.nan
        return values
    masked = pandas.arrays.IntegerArray if kind == "int64" else pandas.arrays.BooleanArray
    return masked(values, missing)


def to_graph(rows: Iterable[Iterable[object]]) -> Any:
    graph = require("networkx").MultiDiGraph()
    for row in rows:
        _add(graph, list(row))
    return graph


def _key(element: Node | Relationship) -> object:
    key = element.id
    return tuple(key) if isinstance(key, list) else key


def _add(graph: Any, value: object) -> None:
    """Properties go in by update(), since one may have the name of an argument of add_edge()."""
    if isinstance(value, Node):
        key = _key(value)
        if key not in graph:
            graph.add_node(key)
            graph.nodes[key].update({"labels": value.labels} | value.properties)
    elif isinstance(value, Relationship):
        _add(graph, [value.start, value.end])
        edge = _key(value.start), _key(value.end), _key(value)
        graph.add_edge(*edge)
        graph.edges[edge].update({"type": value.type} | value.properties)
    elif isinstance(value, Path):
        _add(graph, [*value.nodes, *value.relationships])
    elif isinstance(value, (list, dict)):
        for item in value.values() if isinstance(value, dict) else value:
            _add(graph, item)


def to_html(names: Sequence[str], rows: Sequence[Sequence[object]], changes: Any) -> str:
    """`rows` has one more than SHOWN_ROWS if there are more."""
    counts = [f"{name.replace('_', ' ')}: {count}"
              for name, count in dataclasses.asdict(changes).items() if count]
    if not names:
        return f"<p>{', '.join(counts) or 'done'}</p>"
    size = f"{len(rows)} {'row' if len(rows) == 1 else 'rows'}"
    if len(rows) > SHOWN_ROWS:
        size = f"the first {SHOWN_ROWS} rows"
    body = "".join(_html_row("td", row) for row in rows[:SHOWN_ROWS])
    return (f"<table><thead>{_html_row('th', names)}</thead><tbody>{body}</tbody></table>"
            f"<p>{', '.join([size, *counts])}</p>")


def _html_row(tag: str, values: Iterable[object]) -> str:
    texts = (text if len(text) <= SHOWN_CHARACTERS else text[:SHOWN_CHARACTERS] + "…"
             for text in map(str, values))
    return "<tr>" + "".join(f"<{tag}>{html.escape(text)}</{tag}>" for text in texts) + "</tr>"
