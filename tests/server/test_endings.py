"""However a call ends, the backend lives on, holds nothing, and answers the next."""

import contextlib
import unittest

import psycopg2
from harness import ENDLESS, wait_until
from sessions import INDEX, ROUTE, WithServer

ENDLESS_WORK = [
    ENDLESS,
    "UNWIND range(1, 9223372036854775807) AS x RETURN x % 2 AS odd",
    "MATCH ()-[e {id: 1}]->() SET e.km = 100 WITH e " + ENDLESS,
    "USE slow MATCH (n) RETURN n",
]


class Endings(WithServer):
    def setUp(self):
        super().setUp()
        self.db.sql("CREATE VIEW slow AS SELECT 1 AS id FROM pg_sleep(1000)")
        self.db.wend("CREATE TEMPORARY PROPERTY GRAPH slow VERTEX TABLES (slow KEY (id))")
        self.db.wend("USE roads")

    def expect_health(self):
        self.assertEqual(self.db.km(), 3)
        self.assertEqual(self.db.sql("SELECT name FROM pg_cursors"), [])
        self.assertEqual([n for n in self.db.connection.notices if n.startswith("WARNING")], [])

    def test_timeouts(self):
        for query in ENDLESS_WORK:
            with self.subTest(query):
                self.db.sql("SET statement_timeout = '100ms'")
                self.failure("57014", self.db.wend, query)
                self.db.sql("RESET statement_timeout")
                self.expect_health()
                report = self.failure("57014", self.db.wend, "CYPHER timeout=100ms " + query)
                self.assertIn("its timeout", report.message_primary)
                self.expect_health()

    def test_a_cancel(self):
        for query in ENDLESS_WORK:
            with self.subTest(query):
                work = self.start(self.db, self.db.wend, query)
                self.admin.sql("SELECT pg_sleep(0.05), pg_cancel_backend(%s)", self.db.pid)
                self.failure("57014", work.result)
                self.expect_health()

    def test_a_terminate_ends_one_backend_only(self):
        for query in ENDLESS_WORK[:3]:
            victim = self.session()
            work = self.start(victim, victim.wend, query)
            self.admin.sql("SELECT pg_sleep(0.05), pg_terminate_backend(%s)", victim.pid)
            self.assertRaises(psycopg2.Error, work.result)
            wait_until(lambda: not self.admin.sql("SELECT 1 FROM pg_stat_activity WHERE pid = %s",
                                                  victim.pid))
            self.expect_health()

    def test_a_wait_for_a_lock(self):
        other = self.session()
        other.sql("BEGIN; LOCK road")
        self.failure("57014", self.db.wend, "CYPHER timeout=100ms " + ROUTE, a=1, b=4)
        other.sql("ROLLBACK")
        self.expect_health()

    def test_errors_that_are_caught_in_a_transaction(self):
        self.db.sql("""BEGIN; DO $$ DECLARE query text; BEGIN
            FOREACH query IN ARRAY ARRAY['RETURN (', 'MATCH ()-[e]->() RETURN 1 / (e.id - 3)',
                'MATCH ()-[e]->() SET e.km = 100 WITH e RETURN 1 / (e.id - 3)',
                'MATCH ()-[e]->(b) CREATE (b)-[:road {id: 1}]->(b)'] LOOP
              BEGIN
                PERFORM wend(query);
                ASSERT false, query;
              EXCEPTION WHEN others THEN NULL;
              END;
            END LOOP; END $$""")
        self.expect_health()
        self.db.sql("COMMIT")
        self.expect_health()

    def test_the_callers_settings_stay(self):
        self.db.sql("BEGIN; SET LOCAL DateStyle = German; SET LOCAL extra_float_digits = -3")
        show = "SELECT name, setting FROM pg_settings WHERE name !~ '^plpgsql'"
        before = self.db.sql(show)
        self.db.wend(INDEX)
        self.expect_health()
        self.assertEqual(self.db.sql(show), before)

    def test_extreme_queries(self):
        self.db.sql("SET wend.timeout = '2s'; SET wend.memory = '64MB'")
        for query in ["RETURN " + "(" * 100_000, "RETURN " + "[" * 99 + "]" * 99,
                      "RETURN " + "NOT " * 50_000 + "true", "RETURN 1" + " + 1" * 100_000,
                      "MATCH (a)" + "-->()" * 5000 + " RETURN a",
                      "WITH 1 AS x " * 20_000 + "RETURN x",
                      "RETURN reduce(l = [], i IN range(1, 100000) | [l])",
                      "RETURN reduce(s = 'x', i IN range(1, 40) | s + s)",
                      "RETURN range(1, 9223372036854775807)", "RETURN '\\u0000'", "", ";",
                      "CYPHER threads=999 MATCH (a)-[e]->(b) CHEAPEST 99 SUM e.km RETURN a, b",
                      "RETURN 'a' =~ '" + "(" * 10_000 + "'"]:
            with self.subTest(query[:40]):
                with contextlib.suppress(psycopg2.DatabaseError):
                    self.db.wend(query)
                self.expect_health()

    def test_memory_stays_flat(self):
        self.db.wend(INDEX)
        calls = f"""DO $$ BEGIN FOR i IN 1..2000 LOOP
            PERFORM wend('{ROUTE}', jsonb_build_object('a', 1, 'b', 2 + i % 3));
            PERFORM wend(format('MATCH ()-[e]->() WHERE e.id < %s RETURN e', i)) LIMIT 1;
            BEGIN
              PERFORM * FROM wend_rows('MATCH ()-[e]->() RETURN e.owner') AS t (day date);
            EXCEPTION WHEN invalid_datetime_format THEN NULL;
            END;
          END LOOP; END $$"""
        self.db.sql(calls)
        before = self.db.resident_kb()
        for _ in range(2):
            self.db.sql(calls)
        self.assertLess(self.db.resident_kb() - before, 1024)


if __name__ == "__main__":
    unittest.main()
