"""Values on their way in and out."""

import math
import sqlite3
from contextlib import closing
from datetime import date, datetime, time, timedelta, timezone
from zoneinfo import ZoneInfo

import numpy
import pandas
import pytest

import wend

BERLIN = ZoneInfo("Europe/Berlin")
CIRCLE = []
CIRCLE.append(CIRCLE)


@pytest.mark.parametrize("value, text", [
    (True, "true"), (-2**63, "-9223372036854775808"), (0.1, "0.1"), (-math.inf, "-Infinity"),
    ("é😀\0'", "é😀\0'"), (date(1, 1, 1), "0001-01-01"), (time(1, 2, 3, 4), "01:02:03.000004"),
    (time(9, tzinfo=timezone(timedelta(hours=-5))), "09:00-05:00"),
    (datetime(1969, 12, 31, 23, 59), "1969-12-31T23:59"),
    (datetime(2024, 1, 1, tzinfo=timezone.utc), "2024-01-01T00:00Z"),
    (datetime(2024, 10, 27, 2, 30, tzinfo=BERLIN), "2024-10-27T02:30+02:00[Europe/Berlin]"),
    (datetime(2024, 10, 27, 2, 30, fold=1, tzinfo=BERLIN), "2024-10-27T02:30+01:00[Europe/Berlin]"),
    (wend.Duration(1, 2, 3, 4), "P1M2DT3.000000004S")])
def test_both_ways(memory, value, text):
    back, shown = memory.query("RETURN $v, toString($v)", {"v": value}).single()
    assert (repr(back), shown) == (repr(value), text)


@pytest.mark.parametrize("given, value", [
    (None, None), ((1, [2.0, {"a": None}]), [1, [2.0, {"a": None}]]),
    (wend.Point(1., 2.), wend.Point(1., 2.)),
    (wend.Point(13, 52, 30, geographic=True), wend.Point(13., 52., 30., True)),
    (timedelta(days=1, seconds=1.5), wend.Duration(0, 1, 1, 500_000_000)),
    (timedelta(hours=-1), wend.Duration(seconds=-3600)),
    (numpy.int8(3), 3), (numpy.float32(0.5), 0.5), (numpy.longdouble(2), 2.0),
    (numpy.bool_(True), True), (numpy.str_("x"), "x"), (numpy.array(4), 4),
    (numpy.arange(4).reshape(2, 2), [[0, 1], [2, 3]]), (pandas.Series([1, 2]), [1, 2]),
    (numpy.array(["2024-02-29", "NaT"], "M8[ns]"), [datetime(2024, 2, 29), None]),
    (numpy.datetime64("2024-02"), date(2024, 2, 1)),
    (numpy.timedelta64(5, "ns"), wend.Duration(nanoseconds=5)),
    (pandas.NA, None), (pandas.NaT, None),
    (pandas.Timestamp("2024-06-01", tz="Europe/Berlin"), datetime(2024, 6, 1, tzinfo=BERLIN))])
def test_one_way(memory, given, value):
    assert repr(memory.query("RETURN $v", {"v": given}).single()[0]) == repr(value)


@pytest.mark.parametrize("value, error, named", [
    (2**63, OverflowError, "9223372036854775808"), ([10**5000], OverflowError, "int"),
    (numpy.uint64(2**63), OverflowError, "9223372036854775808"), (CIRCLE, OverflowError, "nested"),
    (wend.Duration(days=2**63), OverflowError, "Duration"), (b"x", TypeError, "b'x'"),
    ({"a": {1}}, TypeError, "set {1}"), ({1: 2}, TypeError, "int 1"), (1j, TypeError, "1j"),
    ("\ud800", TypeError, "ud800"), (wend.Point("1", 2), TypeError, "Point")], ids=type)
def test_what_cannot_go_in(memory, value, error, named):
    with pytest.raises(error) as caught:
        memory.query("RETURN $v", {"v": value})
    assert "$v" in str(caught.value) and named in str(caught.value)


def test_a_year_that_cannot_come_out(memory):
    for read in list, wend.Result.to_pandas:
        with pytest.raises(OverflowError, match="`far`.*10000-01-01"):
            read(memory.query("RETURN date({year: 10000}) AS far"))


def test_text_that_cannot_come_out(tmp_path):
    with closing(sqlite3.connect(tmp_path / "test.db", isolation_level=None)) as other:
        other.execute("CREATE TABLE t (id integer PRIMARY KEY, name text)")
        other.execute("INSERT INTO t VALUES (1, CAST(x'41ff' AS text))")
    with wend.connect(tmp_path / "test.db") as db:
        db.query("CREATE PROPERTY GRAPH g VERTEX TABLES (t)")
        with pytest.raises(TypeError, match=r"`name`.*A\\xff"):
            list(db.query("MATCH (n) RETURN n.name AS name"))
