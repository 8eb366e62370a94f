"""Makes a restored dump look like a database that was never dumped.

A path index's fingerprint holds OIDs and transaction ids, which a restore changes. Every index
would then be stale, and nothing would read its rows or its log. So this gives each the fingerprint
that the release would have stored on this server. Recording checks that the release agrees.
"""

import subprocess
import sys

# Each graph as the release described it to the hash, with a bar after each word. For a table: name,
# labels, key, properties, their columns, dynamic columns. For an end: columns, node table, its key.
GRAPHS = {
    "roads": "public.junction|Junction|id|;|id|name|id|name|;|||"
             "public.road|ROAD|id|;|id|src|dst|km|open|id|src|dst|km|open|;|||"
             "src|;|0|id|;|dst|;|0|id|;|",
    "rails": "|id|;|id|id|;|||"
             "public.rail|rail|;|a|b|minutes|a|b|minutes|;|||a|;|0|id|;|b|;|0|id|;|",
    "default": "public.wend_nodes|id|;|;|labels|properties|"
               "public.wend_edges|id|;|;|type|properties|source|;|0|id|;|target|;|0|id|;|",
}
TABLES = """
SELECT concat(c.oid, '/', c.relpersistence, c.relrowsecurity,
  ARRAY(SELECT xmin FROM pg_attribute WHERE attrelid = c.oid AND attnum > 0 ORDER BY attnum),
  ARRAY(SELECT xmin FROM pg_trigger WHERE tgrelid = c.oid AND tgname ^@ '{0}' ORDER BY tgname))
FROM pg_class c WHERE oid IN (SELECT tgrelid FROM pg_trigger WHERE tgname ^@ '{0}')
UNION ALL SELECT oid::text FROM pg_class WHERE relkind = 'r' AND relname ^@ '{0}' ORDER BY 1"""


def sql(statement: str) -> list[str]:
    return subprocess.check_output(["psql", "-qAtX", sys.argv[1], "-c", statement],
                                   text=True).splitlines()


def digest(words: str) -> str:
    value = 0xcbf29ce484222325
    for byte in words.replace("|", "\0").encode():
        value = (value ^ byte) * 0x100000001b3 % 2**64
    return f"{value:016x}"


for row in sql("SELECT id, graph FROM wend_path_indexes"):
    index, graph = row.split("|")
    tables = "".join(f"{table};" for table in sql(TABLES.format(f"wend_path_{index}")))
    fingerprint = digest(f"{tables}|{GRAPHS[graph]}")
    sql(f"UPDATE wend_path_indexes SET fingerprint = '{fingerprint}' WHERE id = '{index}'")
