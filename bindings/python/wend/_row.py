"""One row of a result."""

from collections.abc import Iterator, Mapping
from typing import Any


class Row:
    """Values by name, as row["km"], and by position, as row[0].

    It iterates, compares and hashes as the tuple of its values. dict(row) gives them by name.
    """

    __slots__ = ("_places", "_values")

    def __init__(self, places: Mapping[str, int], values: tuple[Any, ...]) -> None:
        self._places = places
        self._values = values

    def __getitem__(self, column: str | int | slice) -> Any:
        if not isinstance(column, str):
            return self._values[column]
        if column not in self._places:
            raise KeyError(f"the result has no column {column!r}, but {', '.join(self._places)}")
        return self._values[self._places[column]]

    def get(self, column: str, default: Any = None) -> Any:
        """The value, or the default if there is no such column."""
        return self[column] if column in self._places else default

    def keys(self) -> list[str]:
        """The names of the columns."""
        return list(self._places)

    def values(self) -> list[Any]:
        """The values, in the order of the columns."""
        return list(self._values)

    def items(self) -> list[tuple[str, Any]]:
        """Each column's name with its value."""
        return list(zip(self._places, self._values))

    def __iter__(self) -> Iterator[Any]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __eq__(self, other: object) -> bool:
        return self._values == (other._values if isinstance(other, Row) else other)

    def __hash__(self) -> int:
        return hash(self._values)

    def __repr__(self) -> str:
        return f"Row({', '.join(f'{name}={value!r}' for name, value in self.items())})"
