"""A connection to a database, and the way to run statements on it."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from datetime import timedelta
from typing import Any

from . import _importing, _wend
from ._conversions import refusal
from ._errors import Error
from ._result import Result

Option = str | int | float | timedelta | None


def connect(location: "str | os.PathLike[str]" = ":memory:", *, read_only: bool = False,
            create: bool = True, file_access: bool = True, replicas: Sequence[str] = (),
            **options: Option) -> "Connection":
    """Opens a SQLite file, ":memory:", or a postgresql:// URI.

    With `read_only`, the database refuses every write. `create` says whether a missing file is
    made, and `file_access` whether LOAD CSV may read files. `replicas` are URIs of standbys for
    bulk searches. Any other keyword is an option, as for Connection.set().
    """
    connection = Connection(_wend.Link(_importing.c_path(location), read_only, create, file_access,
                                       _strings(replicas)))
    try:
        connection.set(**options)
    except BaseException:
        connection.close()
        raise
    return connection


class Connection:
    """One connection, made by connect(). One thread at a time may use it and its results."""

    def __init__(self, link: _wend.Link) -> None:
        self._link = link

    def query(self, statement: str, parameters: Mapping[str, object] | None = None) -> Result:
        """Runs one statement, in which $name stands for parameters["name"].

        A statement that writes is done when this returns. The rows of one that reads are found as
        they are asked for, so reading them may raise Error too.
        """
        if not isinstance(statement, str):
            raise TypeError(refusal(statement, "is no statement"))
        given = {} if parameters is None else dict(parameters)
        return Result(_wend.Cursor(self._link, statement.encode(errors="surrogatepass"), given))

    @contextmanager
    def transaction(self) -> Iterator["Connection"]:
        """Groups the statements of a `with` block. It commits, or rolls back on an exception."""
        self.query("BEGIN")
        try:
            yield self
            self.query("COMMIT")
        except BaseException:
            # The first failure is the one to tell. A lost connection has rolled back by itself.
            with suppress(Error):
                self.query("ROLLBACK")
            raise

    def import_graph(self, edges: Any = None, nodes: Any = None, *, graph: str = "", key: str = "",
                     source: str = "", target: str = "", replace: bool = False,
                     skip_bad_rows: bool = False, columns: Sequence[str] = (), delimiter: str = "",
                     encoding: str = "", decimal: str = "",
                     null_words: Sequence[str] = ()) -> _importing.ImportReport:
        """Loads new tables and declares a graph over them, all or nothing.

        `edges` and `nodes` are each a DataFrame, a networkx graph, the path of a file, a list of
        these, or a dict of them by type or label. `key` names the column that tells nodes apart,
        and `source` and `target` those of an edge's ends. Whatever is left out is worked out.
        `replace` replaces a graph of the same name, and `skip_bad_rows` leaves out rows that cannot
        be loaded, with a notice. The rest say how to read files, as the flags of `wend import` do.
        """
        texts = {"graph": graph, "key": key, "source": source, "target": target,
                 "delimiter": delimiter, "encoding": encoding, "decimal": decimal}
        return _importing.import_graph(
            self._link, edges, nodes, replace=bool(replace), skip_bad_rows=bool(skip_bad_rows),
            columns=_strings(columns), null_words=_strings(null_words),
            **{name: "" if text is None else str(text) for name, text in texts.items()})

    def set(self, **options: Option) -> None:
        """Sets options for all later statements, as in set(strategy="dijkstra", memory="2GB").

        True and False stand for on and off. A number is seconds for `timeout`, and bytes for
        `memory`.
        """
        for name, value in options.items():
            self._link.set(name, _option_text(name, value))

    @property
    def options(self) -> dict[str, str]:
        """Every option and its current value."""
        return self._link.options()

    def use(self, graph: str) -> None:
        """Chooses the graph for later statements, as USE does."""
        self._link.use(graph)

    def suggest_graph(self) -> str | None:
        """For a database with no graph, a CREATE PROPERTY GRAPH that is guessed from its tables."""
        return self._link.suggest_graph() or None

    @property
    def in_transaction(self) -> bool:
        """Whether a transaction still awaits its end."""
        return self._link.in_transaction()

    def cancel(self) -> None:
        """Stops the running statement, with an Error. Any thread may call it."""
        self._link.cancel()

    @property
    def closed(self) -> bool:
        """Whether close() was called."""
        return self._link.closed()

    def close(self) -> None:
        """Ends the open results, and rolls back an open transaction."""
        self._link.close()

    def __enter__(self) -> "Connection":
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()


def _strings(given: Sequence[str]) -> list[str]:
    return [given] if isinstance(given, str) else [str(item) for item in given]


def _option_text(name: str, value: Option) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, timedelta):
        value = value.total_seconds()
    if isinstance(value, (int, float)) and name in ("timeout", "memory"):
        return f"{value:f}{'s' if name == 'timeout' else 'B'}"
    return "none" if value is None else str(value)
