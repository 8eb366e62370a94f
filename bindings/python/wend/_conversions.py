"""The conversions that native/values.cpp leaves to Python."""

import numbers
import reprlib
import sys
import zoneinfo
from collections.abc import Mapping
from contextlib import suppress
from datetime import date, datetime, time, timedelta, timezone
from typing import Any

from . import _wend
from ._values import Duration, Point

# In the order of Temporal::Kind.
DATETIME, LOCAL_DATETIME, DATE, TIME, LOCAL_TIME = range(5)
EPOCH = datetime(1970, 1, 1)
SECOND = timedelta(seconds=1)
NANOSECONDS = {"W": 604_800 * 10**9, "D": 86_400 * 10**9, "h": 3600 * 10**9, "m": 60 * 10**9,
               "s": 10**9, "ms": 10**6, "us": 1000, "ns": 1}
LARGEST_OFFSET = timedelta(hours=18)

_short = reprlib.Repr()
_short.maxstring = _short.maxother = 80


def refusal(value: object, cause: str) -> str:
    """The message for a value that cannot be converted."""
    try:
        shown = _short.repr(value)
    except ValueError:  # An integer with thousands of digits has no repr.
        shown = "that was given"
    return f"the {type(value).__name__} {shown} {cause}"


def simplify(value: Any) -> object:
    """Something that stands for the value, and is nearer to a type that the engine takes."""
    # A program that has values of these two has imported them.
    numpy, pandas = sys.modules.get("numpy"), sys.modules.get("pandas")
    if pandas is not None:
        if value is pandas.NA or value is pandas.NaT:
            return None
        if isinstance(value, (pandas.Series, pandas.Index, pandas.api.extensions.ExtensionArray)):
            return value.tolist()
    if numpy is not None and isinstance(value, (numpy.ndarray, numpy.generic)):
        return _from_numpy(numpy, value)
    if isinstance(value, (date, time)):
        return _to_temporal(value)
    if isinstance(value, timedelta):
        nanoseconds = 1000 * value.microseconds + getattr(value, "nanoseconds", 0)
        return _exact_duration((86_400 * value.days + value.seconds) * 10**9 + nanoseconds)
    if isinstance(value, Duration):
        return _to_duration(value)
    if isinstance(value, Point):
        return _to_point(value)
    if isinstance(value, Mapping):
        return dict(value)
    raise TypeError(refusal(value, "has no counterpart in Cypher"))


def _from_numpy(numpy: Any, value: Any) -> object:
    kind = value.dtype.kind
    if isinstance(value, numpy.ndarray):
        if kind not in "mM":  # For those two, tolist() may give bare integers.
            return value.tolist()
        return list(value) if value.ndim else value[()]
    if kind == "f":
        return float(value)
    if kind not in "mM":
        return value.item()
    if numpy.isnat(value):
        return None
    unit, step = numpy.datetime_data(value.dtype)
    count = int(value.astype("int64")) * step
    if unit in ("Y", "M"):
        months = count * (12 if unit == "Y" else 1)
        return value.astype("M8[D]") if kind == "M" else Duration(months)
    if unit not in NANOSECONDS:
        raise TypeError(refusal(value, "is not a whole number of nanoseconds"))
    if kind == "m":
        return _exact_duration(count * NANOSECONDS[unit])
    day, nanosecond = divmod(count * NANOSECONDS[unit], NANOSECONDS["D"])
    if not 1 <= EPOCH.toordinal() + day <= date.max.toordinal():
        raise OverflowError(refusal(value, "is outside the years 1 to 9999"))
    return _wend.temporal(DATE if unit in ("W", "D") else LOCAL_DATETIME, day, nanosecond, 0, "")


def _exact_duration(nanoseconds: int) -> Duration:
    """Whole days count as days, and both parts have one sign: an hour back is not -1 day + 23."""
    sign = -1 if nanoseconds < 0 else 1
    days, rest = divmod(abs(nanoseconds), NANOSECONDS["D"])
    return Duration(days=sign * days, nanoseconds=sign * rest)


def _to_duration(value: Duration) -> _wend.Value:
    parts = (value.months, value.days, value.seconds, value.nanoseconds)
    if not all(isinstance(part, numbers.Integral) for part in parts):
        raise TypeError(refusal(value, "has a part that is no integer"))
    if not all(-2**63 <= part < 2**63 for part in parts):
        raise OverflowError(refusal(value, "has a part that does not fit in 64 bits"))
    return _wend.duration(*map(int, parts))


def _to_point(value: Point) -> _wend.Value:
    if not all(isinstance(part, numbers.Real)
               for part in (value.x, value.y, 0 if value.z is None else value.z)):
        raise TypeError(refusal(value, "has a coordinate that is no number"))
    if value.geographic and not -90 <= value.y <= 90:
        raise OverflowError(refusal(value, "has a latitude outside -90 to 90"))
    return _wend.point(float(value.x), float(value.y), None if value.z is None else float(value.z),
                       bool(value.geographic))


def _to_temporal(value: date | time) -> _wend.Value:
    day = value.toordinal() - EPOCH.toordinal() if isinstance(value, date) else 0
    if not isinstance(value, (datetime, time)):
        return _wend.temporal(DATE, day, 0, 0, "")
    seconds = 3600 * value.hour + 60 * value.minute + value.second
    nanosecond = 10**9 * seconds + 1000 * value.microsecond + getattr(value, "nanosecond", 0)
    offset = value.utcoffset()
    if offset is None:
        kind = LOCAL_DATETIME if isinstance(value, datetime) else LOCAL_TIME
        return _wend.temporal(kind, day, nanosecond, 0, "")
    if offset % SECOND or abs(offset) > LARGEST_OFFSET:
        raise OverflowError(refusal(value, "has an offset that no time zone has"))
    if isinstance(value, time):
        return _wend.temporal(TIME, 0, nanosecond, offset // SECOND, "")
    # zoneinfo and pytz each have their word for a zone's name.
    zone = getattr(value.tzinfo, "key", None) or getattr(value.tzinfo, "zone", None) or ""
    return _wend.temporal(DATETIME, day, nanosecond, offset // SECOND, zone)


def from_temporal(text: str, kind: int, day: int, nanosecond: int, offset: int,
                  zone: str) -> date | time:
    """Python's types end at a microsecond, so the last three digits are dropped."""
    try:
        local = EPOCH + timedelta(days=day, microseconds=nanosecond // 1000)
    except OverflowError:
        raise OverflowError(f"{text} is outside Python's years, 1 to 9999") from None
    if kind == DATE:
        return local.date()
    if kind in (LOCAL_DATETIME, LOCAL_TIME):
        return local if kind == LOCAL_DATETIME else local.time()
    fixed = local.replace(tzinfo=timezone(offset * SECOND))
    if kind == TIME:
        return fixed.timetz()
    if zone:
        # A zone that Python does not know still has the right instant, by its offset.
        with suppress(zoneinfo.ZoneInfoNotFoundError, ValueError, OverflowError):
            return fixed.astimezone(zoneinfo.ZoneInfo(zone))
    return fixed
