"""How wend reports failures and advice."""

import sys
import warnings
from collections.abc import Iterable
from typing import Literal

Kind = Literal["syntax", "semantic", "unsupported", "type", "argument", "arithmetic", "data",
               "import", "connection", "database", "limit", "cancelled"]


class _Message(Exception):
    def __init__(self, message: str, line: int | None = None, column: int | None = None,
                 hint: str | None = None) -> None:
        super().__init__(message, line, column, hint)
        self.message = message
        self.line = line
        self.column = column
        self.hint = hint

    def __str__(self) -> str:
        place = "" if self.line is None else f" (line {self.line}, column {self.column})"
        return self.message + place + ("" if self.hint is None else f"\nhint: {self.hint}")


class Error(_Message):
    """A statement, an import or a connection failed.

    `kind` says how, such as "syntax" or "limit". `line` and `column` count from 1, and are None if
    the cause does not lie in the statement. `hint` is a way out, or None.
    """

    def __init__(self, kind: Kind, message: str, line: int | None = None, column: int | None = None,
                 hint: str | None = None) -> None:
        super().__init__(message, line, column, hint)
        self.args = (kind, *self.args)  # They are what pickle makes a copy from.
        self.kind = kind


class Notice(_Message, UserWarning):
    """Advice about work that did not fail. It has `message`, `line`, `column` and `hint`."""


def warn(notices: Iterable[Notice]) -> None:
    """Issues each as a warning that points at the caller of the package."""
    level, frame = 1, sys._getframe()
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for notice in notices:
        warnings.warn(notice, stacklevel=level)
