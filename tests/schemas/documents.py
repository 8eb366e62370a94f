"""Reads JSON objects, as text or in SQLite's binary form, with the exact digits of each number."""

import json
from dataclasses import dataclass

# jsonb('{"k":7,"name":"Ann"}') and jsonb('{"k":"Bo","rate":0.12345678901234567890}'). They are
# spelled out because a program with a newer SQLite may have written a file that an older one reads.
BINARY_DOCUMENTS = [
    b"\xcc\x0d\x17k\x137\x47name\x37Ann",
    b"\xcc\x22\x17k\x27Bo\x47rate\xc5\x160.12345678901234567890",
]


@dataclass(frozen=True)
class Digits:
    text: str

    def value(self):
        number = json.loads(self.text)
        return number if -2**63 <= number < 2**63 else float(number)


def members(cell):
    if isinstance(cell, bytes):
        return binary_element(cell)[0]
    return json.loads(cell, parse_int=Digits, parse_float=Digits)


def binary_element(data):
    """The first element of JSONB (https://sqlite.org/jsonb.html), and the bytes after it."""
    size, kind = divmod(data[0], 16)
    start = 1
    if size > 11:
        start += 2 ** (size - 12)
        size = int.from_bytes(data[1:start], "big")
    payload, rest = data[start:start + size], data[start + size:]
    if kind <= 2:
        return [None, True, False][kind], rest
    if kind <= 6:
        return Digits(payload.decode()), rest
    if kind <= 10:
        return json.loads(b'"%s"' % payload) if kind in (8, 9) else payload.decode(), rest
    items = []
    while payload:
        item, payload = binary_element(payload)
        items.append(item)
    return items if kind == 11 else dict(zip(items[::2], items[1::2])), rest
