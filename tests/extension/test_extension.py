"""The SQLite extension, from Python and from the sqlite3 shell. WEND_EXTENSION names its file."""

import json
import os
import sqlite3
import subprocess
import threading
from contextlib import closing

from harness import PATIENCE, InFolder

EXTENSION = os.environ["WEND_EXTENSION"]
ROUTE = "MATCH ({name: $from})-[e]->({name: 'Gannet'}) CHEAPEST 2 SUM e.km AS km RETURN km"
GRAPH = ("CREATE OR REPLACE TEMPORARY PROPERTY GRAPH g "
         "EDGE TABLES (road SOURCE KEY (a) DESTINATION KEY (b))")
TOTAL = "MATCH ({id: 1})-[e]->({id: 3}) CHEAPEST SUM e.km AS d RETURN d"


def roads(km, column="km", kind="TABLE"):
    """SQL for two ways from 1 to 3: one of 5, and one of `km` + 1."""
    return (f"CREATE {kind} road (a int, b int, {column} int);"
            "CREATE INDEX road_out ON road (a); CREATE INDEX road_in ON road (b);"
            f"INSERT INTO road VALUES (1, 2, {km}), (2, 3, 1), (1, 3, 5);")


def image(script):
    with closing(sqlite3.connect(":memory:")) as database:
        database.executescript(script)
        return database.serialize()


class Extension(InFolder):
    def setUp(self):
        super().setUp()
        self.path = self.islands()
        self.host = self.connect(self.path)

    def connect(self, path):
        host = self.enterContext(closing(sqlite3.connect(path, isolation_level=None)))
        host.enable_load_extension(True)
        host.load_extension(EXTENSION)
        return host

    def rows(self, query, parameters=None):
        found = self.host.execute("SELECT * FROM wend(?, ?)", (query, parameters))
        return [json.loads(value) for value, in found]

    def test_a_hierarchy_follows_the_hosts_writes_and_rollbacks(self):
        self.host = self.connect(self.folder / "roads.db")
        self.host.executescript(roads(1))
        declare = GRAPH.replace("OR REPLACE TEMPORARY ", "")
        subprocess.run([os.environ["WEND"], self.folder / "roads.db", "-c",
                        f"{declare}; CREATE PATH INDEX ix FOR ()-[e]->() SUM e.km"], check=True)
        for statement, total in [("UPDATE road SET km = 2 WHERE b = 2", 3), ("BEGIN", 3),
                                 ("UPDATE road SET km = 0 WHERE b = 2", 1), ("ROLLBACK", 3),
                                 ("INSERT INTO road VALUES (7, 8, 1)", 3),
                                 ("DELETE FROM road WHERE a = 2", 5)]:
            self.host.execute(statement)
            self.assertEqual(self.rows(TOTAL), [{"d": total}])
            self.assertIn("on the index `ix`", str(self.rows(f"EXPLAIN {TOTAL}")))

    def test_a_json_object_a_row(self):
        self.assertEqual(self.rows(ROUTE, '{"from": "Alder"}'), [{"km": 38}, {"km": 42}])
        self.assertEqual(self.rows(ROUTE, '{"from": "Nowhere"}'), [])

    def test_the_sqlite3_shell(self):
        done = subprocess.run(
            ["sqlite3", self.path, f".load {EXTENSION}",
             "SELECT * FROM wend('MATCH (n:Port) RETURN count(*) AS n')"],
            text=True, capture_output=True)
        self.assertEqual((done.returncode, done.stdout, done.stderr), (0, '{"n":7}\n', ""))

    def test_it_joins_and_feeds_a_write(self):
        self.host.execute("CREATE TABLE best (name, km)")
        self.host.execute(
            "INSERT INTO best SELECT name, min(value ->> 'km') "
            "FROM port, wend(?, json_object('from', name)) WHERE customs GROUP BY name", (ROUTE,))
        self.assertEqual(self.host.execute("SELECT * FROM best ORDER BY name").fetchall(),
                         [("Alder", 38), ("Ebb", 19.5), ("Gannet", 0)])

    def test_it_sees_the_hosts_transaction_and_leaves_it_open(self):
        self.host.execute("BEGIN")
        self.host.execute("UPDATE ferry SET km = 1")
        self.assertEqual(self.rows(ROUTE, '{"from": "Alder"}'), [{"km": 2}, {"km": 3}])
        self.assertRaises(sqlite3.OperationalError, self.rows, "RETURN 1 / 0")
        self.host.execute("ROLLBACK")
        self.assertEqual(self.rows(ROUTE, '{"from": "Alder"}')[0], {"km": 38})

    def test_a_result_left_unread_holds_no_snapshot(self):
        self.host.execute("SELECT * FROM wend('MATCH (n) RETURN n') LIMIT 1").fetchall()
        self.connect(self.path).execute("DELETE FROM port WHERE customs")
        self.assertEqual(self.rows("MATCH (n) RETURN count(*) AS n"), [{"n": 4}])

    def test_a_temporary_graph_serves_a_database_in_memory(self):
        self.host = self.connect(":memory:")
        self.host.executescript(
            "CREATE TABLE e (a int, b int); INSERT INTO e VALUES (1, 2), (2, 3)")
        self.rows("CREATE TEMPORARY PROPERTY GRAPH g "
                  "EDGE TABLES (e SOURCE KEY (a) DESTINATION KEY (b))")
        self.assertEqual(self.rows("MATCH ({id: 1})-[e]->({id: 3}) CHEAPEST SUM 1 AS d RETURN d"),
                         [{"d": 2}])

    def open_roads(self):
        self.host = self.connect(str(self.folder / "roads.db"))
        self.host.executescript(roads(1))
        self.rows(GRAPH)
        self.assertEqual(self.rows(TOTAL), [{"d": 2}])

    def deserialize(self, script):
        """For a database with another schema, for which SQLite prepares its statements again."""
        self.host.deserialize(image(script))
        self.host.load_extension(EXTENSION)
        self.host.execute("PRAGMA foreign_keys = OFF")  # This expires the cached statements.
        self.rows(GRAPH)

    def test_a_deserialized_database_is_read_anew(self):
        self.open_roads()
        for km, total in ((2, 3), (90, 5), (1, 2)):
            self.host.deserialize(image(roads(km)))
            self.assertEqual(self.rows(TOTAL), [{"d": total}])
        self.deserialize(roads(7, "miles"))
        self.assertEqual(self.rows(TOTAL.replace("km", "miles")), [{"d": 5}])

    def test_deserialized_tables_may_lie_on_other_pages(self):
        self.open_roads()
        decoy = "CREATE TABLE decoy (a, b, km); INSERT INTO decoy VALUES (1, 3, 0);"
        self.deserialize(roads(2) + decoy)
        self.assertEqual(self.rows(TOTAL), [{"d": 3}])
        self.host.deserialize(image(decoy + roads(3)))
        self.assertEqual(self.rows(TOTAL), [{"d": 4}])

    def test_a_restored_backup_is_read_anew(self):
        self.open_roads()
        with closing(sqlite3.connect(":memory:")) as source:
            source.executescript(roads(3, "miles"))
            source.backup(self.host)
        self.assertEqual(self.rows(TOTAL.replace("km", "miles")), [{"d": 4}])

    def test_a_schema_version_that_comes_again_is_not_trusted(self):
        self.open_roads()
        version, = self.host.execute("PRAGMA schema_version").fetchone()
        self.host.executescript(f"ALTER TABLE road RENAME km TO miles; "
                                f"PRAGMA schema_version = {version}")
        self.assertEqual(self.rows(TOTAL.replace("km", "miles")), [{"d": 2}])

    def test_a_temporary_table_hides_the_files_as_it_does_in_sql(self):
        self.open_roads()
        self.host.executescript(roads(2, kind="TEMP TABLE"))
        self.assertEqual(self.rows(TOTAL), [{"d": 3}])
        self.host.execute("UPDATE road SET km = km * 2")
        self.assertEqual(self.rows(TOTAL), [{"d": 6}])
        self.host.execute("DROP TABLE temp.road")
        self.assertEqual(self.rows(TOTAL), [{"d": 2}])

    def test_the_hosts_interrupt_stops_work_in_memory(self):
        def interrupt():
            while not done.wait(0.05):
                self.host.interrupt()

        endless = "UNWIND range(1, 9223372036854775807) AS x RETURN count(x)"
        done = threading.Event()
        thread = threading.Thread(target=interrupt)
        thread.start()
        try:
            with self.assertRaises(sqlite3.OperationalError) as caught:
                self.rows(f"CYPHER timeout={PATIENCE}s {endless}")
        finally:
            done.set()
            thread.join()
        self.assertEqual(caught.exception.sqlite_errorcode, sqlite3.SQLITE_INTERRUPT)
        self.assertEqual(self.rows(ROUTE, '{"from": "Alder"}')[0], {"km": 38})

    def test_refusals(self):
        before = list(self.host.iterdump())
        for query, parameters, cause in (
                ("RETURN oops", None, "1:8.*not defined"), (None, None, "NULL"),
                ("RETURN 1", "[1]", "JSON object"), ("RETURN 1", "{", "not valid JSON"),
                ("DROP PROPERTY GRAPH imported", None, "only reads"), ("BEGIN", None, "host"),
                ("MATCH (n) SET n.storm = true", None, "only reads"),
                (f"LOAD CSV FROM '{self.file('a.csv', 'a')}' AS row RETURN row", None, "file")):
            with self.subTest(query):
                self.assertRaisesRegex(sqlite3.OperationalError, cause,
                                       self.rows, query, parameters)
        self.assertRaisesRegex(sqlite3.OperationalError, "needs a query",
                               self.host.execute, "SELECT * FROM wend")
        self.assertEqual((list(self.host.iterdump()), self.host.in_transaction), (before, False))

    def test_a_graph_over_itself_is_refused(self):
        self.host.execute("CREATE VIEW v AS SELECT value FROM wend('USE g MATCH (n) RETURN n')")
        self.rows("CREATE TEMPORARY PROPERTY GRAPH g VERTEX TABLES (v KEY (value))")
        self.assertRaisesRegex(sqlite3.OperationalError, "calls wend",
                               self.host.execute, "SELECT * FROM v")

    def test_it_calls_no_sqlite_but_the_hosts(self):
        symbols = subprocess.check_output(["nm", "--dynamic", EXTENSION], text=True).split()
        self.assertEqual([name for name in symbols if "sqlite3" in name], ["sqlite3_wend_init"])
