"""Awkward values, how a cell reads in Cypher, and how Cypher compares and writes values."""

import json
import math
import operator
import re
import unicodedata
from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal

import documents

LARGEST = 2**63 - 1

# Keys. Neighbours above 2^53 are one and the same float.
INTEGER_KEYS = [0, 1, 2, 3, -1, 7, 40000, 2**31, 2**53, 2**53 + 1]
TEXT_KEYS = ["a", "A", "b", "b ", "B", "é", "1", "01", "o'c", "\\x61", '{x,"y"}', "", "NULL"]
BINARY_KEYS = [b"", b"\0", b"\0\0", b"a", b"A", b"1", b"\xff\xfe", b"\\", b"'\x80"]
UUID_KEYS = [f"{digit * 8}-abcd-4000-8000-00000000000{digit}" for digit in "0129acef"]
DATE_KEYS = ["1999-12-31", "2024-01-02", "2024-02-01", "2024-02-29", "2024-12-11", "2025-01-01"]

# Properties. Each encoding and collation orders or equates some of these strings in its own way.
STRINGS = ["Ann", "ANN", "ann", "ann ", "", "Bo", "z", "é", "É", "e\u0301", "ÿ", "€", "Œ", "Łódź",
           "Москва", "юг", "яр", "亜", "一", "\uff21", "😀", "a\\b", "o'c", "10", "9", "a%", "a_n"]
INTEGERS = [0, 1, -1, 2, 7, 32767, -32768, 2**31 - 1, -2**31, 2**53 + 1, LARGEST, -LARGEST - 1]
FLOATS = [0.0, -0.0, 0.1, 0.1 + 0.2, 1.0, -2.5, 7.0, 1e-200, 5e-324, 1e200, 1.7e308, 2.0**53,
          2.0**63, math.inf, -math.inf, math.nan]
TIMES = {
    "date": ["2010-01-01", "2024-02-29", "2024-05-01", "2024-12-31", "2025-01-01"],
    "localdatetime": ["2024-05-01 00:00:00", "2024-05-01 07:00:00", "2024-05-01 08:00:00",
                      "2024-05-01 08:00:00.500", "2024-05-01T08:20:00", "2025-01-01 00:00:00"],
    "datetime": ["2024-05-01 08:00:00+00:00", "2024-05-01 10:00:00+02:00",
                 "2024-05-01 09:00:00+05:30", "2024-12-31 23:00:00+00:00",
                 "2025-01-01 02:00:00+00:00"],
    "localtime": ["00:00:00", "07:00:00", "08:00:00", "08:00:00.250", "23:59:59"],
    "duration": ["PT0S", "PT45S", "PT2M", "PT10M", "PT1H", "PT1H30M"],
}
INTEGER_COSTS = [0, 1, 1, 2, 3, 5, 9, 20]
FLOAT_COSTS = [0.0, 0.25, 1.0, 1.5, 2.0, 3.75, 9.0, 20.5]  # Their sums are exact in any order.

# The members of DOCUMENTS that queries ask for.
MEMBERS = ["k", "größe", 'a."b']
DOCUMENTS = [
    "{}",
    '{"k": 7, "größe": "Ann"}',
    '{"\\u006b": 7, "gr\\u00f6\\u00dfe": 7}',
    '{"k": "\\u00e9", "gr\\u00f6\\u00dfe": 1, "a.\\"b": 2}',
    '{"k": 7.0, "wei": 12345678901234567890123, "rate": 0.12345678901234567890}',
    '{"k": "7", "price": 1.10, "none": null, "deep": {"list": [1.0, 1e2, 0.10000000000000000001]}}',
    '{"k": true, "K": 1, "a.\\"b": "ann"}',
    '{"k": 9007199254740993, "größe": null}',
]
LABELS = ["P", "p", "Café", '["P", "Café"]', '["Caf\\u00e9"]', '["\\u0050"]']


def respell_text(text):
    return [text.swapcase(), text + " ", text.rstrip(), unicodedata.normalize("NFD", text)]


def respell_number(number):
    if number != int(number):
        return [f"{number}0"]
    return [str(number), f"{number}.0", f"{number}.4", f"{int(number):03}"]


def read(kind, cell):
    """The Cypher value of a cell, which SQLite gives as it is stored and PostgreSQL as text."""
    if cell is None:
        return None
    if kind in TIMES:
        return read_time(kind, cell)
    return {
        "integer": int,
        "float": float,
        "boolean": lambda cell: cell in (1, "true"),
        "number key": read_number_key,
        "stored key": read_stored_key,
        "labels": lambda cell: set(json.loads(cell) if cell.startswith("[") else [cell]),
        "document": documents.members,
    }.get(kind, lambda cell: cell)(cell)


def read_number_key(digits):
    number = Decimal(digits)
    if number != int(number):
        exact = Decimal(repr(float(number))) == number
        return float(number) if exact else digits.rstrip("0")
    return int(number) if -LARGEST - 1 <= number <= LARGEST else str(int(number))


def read_stored_key(cell):
    return "\\x" + cell.hex() if isinstance(cell, bytes) else cell


def read_time(kind, text):
    """Raises ValueError unless the text is in ISO 8601. A time with no zone is in UTC."""
    if kind == "duration":
        parts = re.fullmatch(r"PT(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?", text)
        if not parts:
            raise ValueError(f"{text} is no duration")
        hours, minutes, seconds = (float(part or 0) for part in parts.groups())
        return timedelta(hours=hours, minutes=minutes, seconds=seconds)
    value = {"date": date, "localtime": time}.get(kind, datetime).fromisoformat(text)
    if kind == "datetime":
        return value.replace(tzinfo=value.tzinfo or timezone.utc).astimezone(timezone.utc)
    return value


def cypher(value):
    """The value as a literal."""
    if value is None or isinstance(value, bool):
        return json.dumps(value)
    if isinstance(value, str):
        return "'" + value.replace("\\", "\\\\").replace("'", "\\'") + "'"
    if isinstance(value, list):
        return f"[{', '.join(map(cypher, value))}]"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{name(key)}: {cypher(item)}" for key, item in value.items()) + "}"
    if isinstance(value, timedelta):
        return f"duration({{seconds: {value.seconds}}})"
    return json.dumps(value).replace("e+", "e")


def name(text):
    return text if text.isidentifier() else f"`{text}`"


def family(value):
    """Values of different families are never equal, and have no order."""
    return float if type(value) is int else type(value)


OPERATORS = {"=": operator.eq, "<>": operator.ne, "<": operator.lt, "<=": operator.le,
             ">": operator.gt, ">=": operator.ge}
STRING_OPERATORS = {"STARTS WITH": str.startswith, "ENDS WITH": str.endswith,
                    "CONTAINS": operator.contains}


def holds(left, sign, right):
    """Whether Cypher finds the comparison true, and so neither false nor null."""
    if sign == "IN":
        return any(holds(left, "=", item) for item in right)
    if left is None or right is None:
        return False
    if sign in STRING_OPERATORS:
        return family(left) is family(right) is str and STRING_OPERATORS[sign](left, right)
    return OPERATORS[sign](left, right) if family(left) is family(right) else sign == "<>"


def rank(value):
    """Sorts as ORDER BY does. Values of equal rank are one group."""
    if value is None:
        return (4, 0)
    return (3, 0) if value != value else ([str, bool, float].index(family(value)), value)
