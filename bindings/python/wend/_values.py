"""The two kinds of value that Python has no type for."""

from dataclasses import dataclass
from datetime import timedelta

from . import _wend


@dataclass(frozen=True)
class Duration:
    """A length of time. Months and days vary in length, so they are counted apart."""

    months: int = 0
    days: int = 0
    seconds: int = 0
    nanoseconds: int = 0

    def __post_init__(self) -> None:
        # With nanoseconds from 0 to 999,999,999, equal durations have equal parts.
        seconds, nanoseconds = divmod(self.nanoseconds, 10**9)
        object.__setattr__(self, "seconds", self.seconds + seconds)
        object.__setattr__(self, "nanoseconds", nanoseconds)

    def to_timedelta(self) -> timedelta:
        """The same length, to a microsecond. Raises ValueError if it has months."""
        if self.months:
            raise ValueError(f"{self} has months, which have no fixed length")
        return timedelta(self.days, self.seconds, self.nanoseconds // 1000)

    def __str__(self) -> str:
        """In ISO 8601, such as PT1H30M."""
        return _wend.to_cypher(self)


@dataclass(frozen=True)
class Point:
    """A place. If it is `geographic`, x is a longitude and y a latitude, in degrees of WGS 84."""

    x: float
    y: float
    z: float | None = None
    geographic: bool = False

    @property
    def longitude(self) -> float | None:
        """None unless it is geographic."""
        return self.x if self.geographic else None

    @property
    def latitude(self) -> float | None:
        """None unless it is geographic."""
        return self.y if self.geographic else None

    @property
    def srid(self) -> int:
        """The number of its coordinate reference system."""
        if self.geographic:
            return 4326 if self.z is None else 4979
        return 7203 if self.z is None else 9157
