"""Where the two functions can stand, what they give, and how they fail."""

import datetime
import decimal
import unittest

from harness import wend
from sessions import INDEX, ROUTE, WithServer


class Places(WithServer):
    def test_rows_join_the_table(self):
        self.assertEqual(self.db.sql("""
            SELECT leg.*, road.owner FROM wend_rows(
              'MATCH ({id: $a})-[e]->({id: $b}) CHEAPEST SUM e.km UNWIND e AS x RETURN x.id, x.km',
              '{"a": 1, "b": 4}') AS leg (id bigint, km float8)
            JOIN road USING (id) ORDER BY id"""), [(1, 1, "ann"), (2, 2, "ann")])

    def test_in_a_view_a_function_and_a_lateral_join(self):
        self.db.sql(f"""
            CREATE FUNCTION km(a int, b int) RETURNS float8 LANGUAGE sql STABLE AS $f$
              SELECT * FROM wend_rows('{ROUTE}', jsonb_build_object('a', a, 'b', b)) t (km float8)
            $f$;
            CREATE VIEW trips AS SELECT a, found->'km' AS km FROM generate_series(1, 3) a,
              LATERAL wend('{ROUTE}', jsonb_build_object('a', a, 'b', 4)) found""")
        self.assertEqual(self.db.sql("SELECT km(1, 4), km(4, 1)"), [(3, None)])
        self.assertEqual(self.db.sql("TABLE trips"), [(1, 3), (2, 2), (3, 3)])

    def test_a_graph_over_a_view_that_calls_wend(self):
        self.db.sql("CREATE VIEW back AS SELECT * FROM wend_rows('USE roads MATCH (a)-[e]->(b) "
                    "RETURN e.id, b.id, a.id, e.km') AS t (id int, src int, dst int, km float8)")
        self.db.wend("CREATE PROPERTY GRAPH back EDGE TABLES "
                     "(back KEY (id) SOURCE KEY (src) DESTINATION KEY (dst))")
        self.assertEqual(self.db.wend("USE back " + ROUTE, a=4, b=1), [{"km": 3}])

    def test_a_view_that_calls_itself_fails_cleanly(self):
        self.db.sql("CREATE VIEW circle AS SELECT * FROM wend_rows('USE circle MATCH (n) "
                    "RETURN n.id') AS t (id int)")
        self.db.wend("CREATE PROPERTY GRAPH circle VERTEX TABLES (circle KEY (id))")
        self.failure("54001", self.db.sql, "TABLE circle")
        self.assertEqual(self.db.wend("USE roads " + ROUTE, a=1, b=4), [{"km": 3}])

    def test_the_command_sees_the_same_graphs_and_indexes(self):
        self.db.wend(INDEX)
        done = wend(self.uri, "--format", "csv", "-c", "CYPHER index=fast MATCH ({id: 1})-[e]->"
                    "({id: 4}) CHEAPEST SUM e.km AS km RETURN km; DROP PATH INDEX fast")
        self.assertEqual(done.stdout.split(), ["km", "3.0"], done.stderr)
        self.assertEqual(self.db.wend("SHOW PATH INDEXES"), [])

    def test_what_belongs_to_the_caller_is_refused(self):
        for statement in "BEGIN", "COMMIT", "ROLLBACK":
            self.failure("0A000", self.db.wend, statement)
        with self.assertRaisesRegex(Exception, "LOAD CSV"):
            self.db.wend("LOAD CSV FROM 'file:///towns.csv' AS line RETURN line")


class Values(WithServer):
    def typed(self, expression, sql_type):
        return self.db.one(f"SELECT * FROM wend_rows(%s) AS t (v {sql_type})",
                           "RETURN " + expression)

    def test_each_type(self):
        for expression, sql_type, value in [
                ("9223372036854775807", "bigint", 2**63 - 1), ("7.0", "smallint", 7),
                ("1", "float8", 1.0), ("0.1", "numeric", decimal.Decimal("0.1")),
                ("true", "boolean", True), ("null", "int", None), ("'é😀'", "text", "é😀"),
                ("[1, null]", "int[]", [1, None]), ("[]", "text[]", []),
                ("[[1, 2], [3, 4]]", "int[]", [[1, 2], [3, 4]]),
                ("['a,b', '\"', 'NULL']", "text[]", ["a,b", '"', "NULL"]),
                ("{a: [1]}", "jsonb", {"a": [1]}), ("'x'", "jsonb", "x"), ("[1]", "text", "[1]"),
                ("date('2024-02-29')", "date", datetime.date(2024, 2, 29)),
                ("duration('PT90M')", "interval", datetime.timedelta(minutes=90))]:
            with self.subTest(expression, type=sql_type):
                self.assertEqual(self.typed(expression, sql_type), value)

    def test_a_misfit_names_the_column_and_both_types(self):
        self.db.sql("CREATE DOMAIN positive AS int CHECK (VALUE > 0)")
        for expression, sql_type, state, kind in [
                ("'12'", "bigint", "42804", "a string"), ("1.5", "integer", "42804", "a float"),
                ("70000", "smallint", "22003", "an integer"),
                ("1", "boolean", "42804", "an integer"),
                ("[1, [2]]", "integer[]", "42804", "a list"), ("'x'", "date", "22007", "a string"),
                ("0", "positive", "23514", "an integer")]:
            with self.subTest(expression, type=sql_type):
                self.assertEqual(
                    self.failure(state, self.typed, expression, sql_type).message_primary,
                    f'column "v" is {kind}, which does not fit the type {sql_type}')

    def test_the_number_of_columns(self):
        self.failure("42804", self.typed, "1 AS a, 2 AS b", "int")

    def test_parameters(self):
        given = {"n": 2**63 - 1, "f": 1.0, "s": "'); DROP TABLE road; --", "l": [{"a": None}]}
        [row] = self.db.wend("RETURN $n AS n, $f AS f, $s AS s, $l AS l", **given)
        self.assertEqual(repr(sorted(row.items())), repr(sorted(given.items())))
        self.failure("22023", self.db.sql, "SELECT wend('RETURN 1', '[]')")
        self.failure("22004", self.db.sql, "SELECT wend(NULL)")


class Latin1(WithServer):
    encoding = "LATIN1"

    def test_text_is_converted_both_ways(self):
        self.db.wend("MATCH ()-[e {id: 1}]->() SET e.owner = $name", name="Zoë")
        self.assertEqual(self.db.one("SELECT owner FROM road WHERE id = 1"), "Zoë")
        self.assertEqual(self.db.wend("MATCH ()-[e {owner: 'Zoë'}]->() RETURN size(e.owner) AS é"),
                         [{"é": 3}])
        self.failure("22P05", self.db.wend, "RETURN '\\u20ac' AS euro")


class Reports(WithServer):
    def test_an_error_has_a_state_a_position_and_a_hint(self):
        query = "WITH 'é' AS total\nRETURN totl"
        report = self.failure("42000", self.db.wend, query)
        self.assertEqual(query[int(report.internal_position) - 1:], "totl")
        self.assertIn("total", report.message_hint)
        for query, state in [("RETURN (", "42601"), ("RETURN 1 / 0", "22012"),
                             ("RETURN 9223372036854775807 + 1", "22003")]:
            self.failure(state, self.db.wend, query)

    def test_the_servers_own_error_keeps_its_state(self):
        self.failure("23505", self.db.wend, "MATCH ()-[e {id: 1}]->(b) "
                     "CREATE (b)-[:road {id: 2, km: 1.0}]->(b)")
        self.db.sql("ALTER TABLE road ADD CHECK (km >= 0)")
        self.failure("23514", self.db.wend, "MATCH ()-[e]->() SET e.km = 5 - e.km")
        self.assertEqual(self.db.km(), 3)

    def test_a_notice_comes_once_in_a_statement(self):
        self.db.sql("SELECT * FROM generate_series(1, 3) i, "
                    "wend('MATCH (n:Nowhere) RETURN n', jsonb_build_object('i', i))")
        [notice] = self.db.connection.notices
        self.assertRegex(notice, "^NOTICE: .*Nowhere")
        self.db.sql("CREATE FUNCTION lost(i integer) RETURNS SETOF jsonb LANGUAGE sql AS $$ "
                    "SELECT * FROM wend('MATCH (n:Nowhere) RETURN n') $$")
        self.db.sql("SELECT * FROM generate_series(1, 3) i, lost(i)")
        self.assertEqual(self.db.connection.notices, [notice, notice])


class Settings(WithServer):
    def test_they_are_the_defaults_of_the_options(self):
        self.db.sql("SET wend.strategy = 'window'")
        self.assertIn("window", str(self.db.wend("PROFILE " + ROUTE, a=1, b=4)))
        self.assertNotIn("window", str(self.db.wend("CYPHER strategy=bfs PROFILE " + ROUTE,
                                                    a=1, b=4)))
        self.assertIn("dijkstra", self.failure("22023", self.db.sql,
                                               "SET wend.strategy = 'x'").message_hint)

    def test_the_cap_on_memory(self):
        large = "CYPHER memory=2GB UNWIND range(1, 300000) AS x RETURN size(collect(x)) AS n"
        self.assertEqual(self.db.wend(large), [{"n": 300000}])
        self.db.sql("SET wend.max_memory = '1MB'; SET ROLE pg_read_all_data")
        self.assertIn("max_memory", self.failure("53200", self.db.wend, large).message_hint)
        self.failure("42501", self.db.sql, "SET wend.max_memory = '1GB'")


if __name__ == "__main__":
    unittest.main()
