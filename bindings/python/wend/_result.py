"""The rows of a statement."""

import json
from collections.abc import Callable
from dataclasses import astuple, dataclass
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

from . import _exporting, _wend
from ._errors import Error, Notice, warn
from ._row import Row

if TYPE_CHECKING:
    import networkx
    import pandas

T = TypeVar("T")


@dataclass(frozen=True)
class Changes:
    """What a statement changed. It is false if nothing changed."""

    nodes_created: int = 0
    nodes_deleted: int = 0
    relationships_created: int = 0
    relationships_deleted: int = 0
    properties_set: int = 0
    labels_added: int = 0
    labels_removed: int = 0
    indexes_added: int = 0
    indexes_removed: int = 0
    constraints_added: int = 0
    constraints_removed: int = 0

    def __bool__(self) -> bool:
        return any(astuple(self))


class Result:
    """Rows that are found as they are asked for, and can be read once.

    It holds its statement's snapshot until the last row is read, or it is closed or dropped.
    """

    def __init__(self, cursor: _wend.Cursor) -> None:
        self._cursor = cursor
        self._places = {name: place for place, name in enumerate(cursor.columns())}
        self._warned = 0
        self._started = False
        self._ended = False
        self._warn()

    @property
    def columns(self) -> list[str]:
        """The names of the columns. Empty for a statement that returns nothing."""
        return list(self._places)

    @property
    def notices(self) -> list[Notice]:
        """The notices so far. More may come until the last row is read."""
        return [Notice(*parts) for parts in self._cursor.notices()]

    @property
    def changes(self) -> Changes:
        """Known from the start, since a statement that writes is done before it gives a row."""
        return Changes(*self._cursor.changes())

    def __iter__(self) -> "Result":
        return self

    def __next__(self) -> Row:
        if self._ended:
            raise StopIteration
        values = self._cursor.next()
        if values is None:
            self._ended = True
            self._warn()
            raise StopIteration
        if not self._started:
            self._started = True
            self._warn()
        return Row(self._places, values)

    def single(self) -> Row:
        """The only row. Raises Error if there is none, or more than one."""
        with self:
            row = next(self, None)
            if row is not None and next(self, None) is None:
                return row
        raise Error("argument", f"the result has {'no row' if row is None else 'several rows'}")

    def to_pandas(self) -> "pandas.DataFrame":
        """The unread rows as a DataFrame. Integers with gaps get the type Int64."""
        _exporting.require("pandas")
        return _exporting.to_frame(self.columns, self._read(self._cursor.read_columns))

    def to_networkx(self) -> "networkx.MultiDiGraph":
        """The nodes, relationships and paths in the unread rows, as one graph."""
        _exporting.require("networkx")
        return self._read(partial(_exporting.to_graph, self))

    def to_geojson(self) -> dict[str, Any]:
        """The unread rows as a FeatureCollection: paths become lines, and nodes points."""
        features = json.loads(self._read(self._cursor.read_features))
        return {"type": "FeatureCollection", "features": features}

    def close(self) -> None:
        """Gives up the unread rows, and with them the snapshot."""
        self._started = self._ended = True
        self._cursor.close()

    def __enter__(self) -> "Result":
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<wend.Result of {', '.join(self._places) or 'no columns'}>"

    def _repr_html_(self) -> str | None:
        """A notebook shows the first rows, and they stay unread."""
        if self._started and self._ended:
            return None
        rows = self._cursor.peek(_exporting.SHOWN_ROWS + 1)
        self._warn()
        return _exporting.to_html(self.columns, rows, self.changes)

    def _read(self, read: Callable[[], T]) -> T:
        # An empty table would pass for an answer.
        if self._started and self._ended:
            raise Error("argument", "the rows of this result were read already",
                        hint="run the query again, or keep its rows with list(result)")
        try:
            whole = read()
        finally:
            self.close()
        self._warn()
        return whole

    def _warn(self) -> None:
        notices = self._cursor.notices()
        if len(notices) > self._warned:
            new, self._warned = notices[self._warned:], len(notices)
            warn(Notice(*parts) for parts in new)
