"""The path indexes of 74ca285 serve as long as they can be trusted, and REFRESH upgrades them."""

import gzip
import os
import unittest
from pathlib import Path

from harness import ON_POSTGRES
from transcript import sandbox

RELEASE = Path(__file__).with_name("74ca285")
REFRESH = "REFRESH PATH INDEX road_hierarchy"
TOTALS = "MATCH (a), (b) MATCH (a)-[e:ROAD]->(b) CHEAPEST SUM e.km AS km RETURN sum(km)"


class Upgrade(unittest.TestCase):
    def setUp(self):
        if ON_POSTGRES and "WEND_POSTGRES" not in os.environ:
            raise SystemExit("skipped: WEND_POSTGRES is not set")
        server = os.environ["WEND_POSTGRES"] if ON_POSTGRES else None
        self.box = self.enterContext(sandbox(RELEASE, server, {}))
        self.box.restore()

    def shell(self, command):
        output, errors = self.box.run(command)
        self.assertNotRegex(output, r"\[\d+\]\n\Z", errors)
        return output.splitlines()

    def sql(self, statement):
        return self.shell(f'sql "{statement}"')

    def wend(self, statement, graph="roads"):
        return self.shell(f'wend "$DB" --format csv --graph {graph} -c "{statement}"')[1:]

    def is_stale(self, index="road_hierarchy"):
        rows = [row.split(",") for row in self.wend("SHOW PATH INDEXES")]
        return {row[0]: row[5] for row in rows}[index] == "true"

    def is_upgraded(self):
        stored, = self.sql("SELECT fingerprint FROM wend_path_indexes "
                           "WHERE name = 'road_hierarchy'")
        return stored.startswith("2:")

    def assert_serves(self):
        self.assertFalse(self.is_stale())
        self.assertEqual(self.wend(f"CYPHER index=road_hierarchy {TOTALS}"),
                         self.wend(f"CYPHER index=none {TOTALS}"))

    def test_refresh_replaces_the_triggers_of_a_fresh_index(self):
        self.assert_serves()
        self.assertFalse(self.is_upgraded())
        self.wend(REFRESH)
        self.assertTrue(self.is_upgraded())
        self.sql("ALTER TABLE road ADD COLUMN lanes integer")
        self.assert_serves()
        self.sql("UPDATE road SET km = 1 WHERE src = 14")
        self.assertTrue(self.is_stale())
        self.wend(REFRESH)
        self.assert_serves()

    def test_a_stale_hierarchy_serves_with_the_old_triggers(self):
        before = self.wend(f"CYPHER index=none {TOTALS}")
        self.sql("UPDATE road SET km = km + 50 WHERE src % 2 = 0")
        after = self.wend(f"CYPHER index=none {TOTALS}")
        self.assertNotEqual(after, before)
        self.assertEqual(self.wend(f"CYPHER index=road_hierarchy {TOTALS}"), after)
        plan = self.wend(f"CYPHER index=road_hierarchy EXPLAIN {TOTALS}")
        self.assertIn("on the index `road_hierarchy`", "".join(plan))

    def test_refresh_still_works_inside_a_transaction(self):
        self.sql("UPDATE road SET km = 1 WHERE src = 14")
        self.wend(f"BEGIN; {REFRESH}; COMMIT")
        self.assert_serves()
        # PostgreSQL's triggers cannot be replaced there, so the old ones go on recording.
        self.assertEqual(self.is_upgraded(), not ON_POSTGRES)
        self.sql("UPDATE road SET km = 2 WHERE src = 15")
        self.assertTrue(self.is_stale())

    @unittest.skipUnless(ON_POSTGRES, "publications are PostgreSQL's")
    def test_refresh_works_under_a_publication(self):
        self.sql("CREATE PUBLICATION everything FOR ALL TABLES")
        for km in (1, 2):
            self.sql(f"UPDATE road SET km = {km} WHERE src = 14")
            self.wend(REFRESH)
            self.assert_serves()

    @unittest.skipUnless(ON_POSTGRES, "only PostgreSQL's fingerprints hold OIDs")
    def test_a_restored_dump_takes_writes_and_is_stale(self):
        self.wend(REFRESH)
        dump = os.path.join(os.environ.get("WEND_POSTGRES_BIN", ""), "pg_dump")
        self.shell(f'{dump} --clean "$DB" > dump.sql && psql -qX "$DB" -f dump.sql')
        self.assertTrue(self.is_stale())
        self.sql("UPDATE road SET km = 1 WHERE src = 14")
        self.wend(REFRESH)
        self.assert_serves()

    @unittest.skipIf(ON_POSTGRES, "RAISE is SQLite's")
    def test_a_write_that_the_old_triggers_missed(self):
        self.sql("CREATE TRIGGER stop AFTER UPDATE ON road BEGIN SELECT RAISE(IGNORE); END;"
                 "UPDATE road SET km = 1 WHERE src = 14")
        self.assertTrue(self.is_stale())
        self.wend(REFRESH)
        self.assert_serves()

    @unittest.skipIf(ON_POSTGRES, "the file is SQLite's")
    def test_an_index_on_keys_that_now_read_differently_is_stale(self):
        """74ca285 wrote keys.db. Each graph in it has an index of its own name."""
        Path(self.box.database).write_bytes(gzip.decompress((RELEASE / "keys.db.gz").read_bytes()))
        for graph, ends, total, stale in (("folded", ("'a'", "'c'"), "2", "true"),
                                          ("digits", (1, 3), "9", "true"),
                                          ("bytes", (1, 3), "2", "true"),
                                          ("plain", (1, 3), "2", "false")):
            with self.subTest(graph):
                route = (f"CYPHER index={graph} MATCH ({{id: {ends[0]}}})-[e]->({{id: {ends[1]}}}) "
                         "CHEAPEST SUM e.km AS d RETURN d")
                for expected in (stale, "false"):
                    row, = self.wend(f"USE {graph} SHOW PATH INDEXES", graph)
                    self.assertEqual(row.split(",")[5], expected)
                    self.assertEqual(self.wend(route, graph), [total])
                    self.wend(f"REFRESH PATH INDEX {graph}", graph)
