"""Each call sees what its caller would, whatever earlier calls have kept."""

import contextlib
import os
import unittest

import psycopg2
from harness import wait_until
from sessions import GRAPH, INDEX, ROADS, ROUTE, Session, WithServer

BACKWARDS = "EDGE TABLES (road SOURCE KEY (dst) DESTINATION KEY (src))"
CLOSE = "UPDATE road SET km = 100 WHERE id = 1"


class WithoutIndex(WithServer):
    def prepare(self):
        """Makes ready what a graph of this test case has beside its tables."""

    def setUp(self):
        super().setUp()
        for role in "ann", "bob":
            with contextlib.suppress(psycopg2.errors.DuplicateObject):
                self.admin.sql(f"CREATE ROLE {role}")
        self.prepare()
        self.db.sql("GRANT ALL ON ALL TABLES IN SCHEMA public TO ann, bob")
        self.expect(3)

    def expect(self, km, session=None):
        """Several times, since arcs are kept only once a search is repeated."""
        self.assertEqual([(session or self.db).km() for _ in range(3)], [km] * 3)

    def test_a_role_without_the_right(self):
        self.db.sql("REVOKE ALL ON road FROM bob; SET ROLE ann")
        self.expect(3)
        self.db.sql("SET ROLE bob")
        self.failure("42501", self.db.km)
        self.db.sql("SET ROLE ann")
        self.expect(3)
        self.session().sql("REVOKE ALL ON road FROM ann")
        self.failure("42501", self.db.km)

    def test_a_role_without_the_right_to_the_costs(self):
        self.db.sql("REVOKE ALL ON road FROM bob; GRANT SELECT (id, src, dst) ON road TO bob;"
                    "SET ROLE bob")
        self.failure("42501", self.db.km)

    def test_row_security_by_role(self):
        self.db.sql("ALTER TABLE road ENABLE ROW LEVEL SECURITY;"
                    "CREATE POLICY own ON road USING (owner = current_user)")
        for role, km in [("ann", 3), ("bob", 5), ("NONE", 3), ("bob", 5)]:
            self.db.sql(f"SET ROLE {role}")
            self.expect(km)

    def test_row_security_by_a_setting(self):
        self.db.sql("ALTER TABLE road ENABLE ROW LEVEL SECURITY; CREATE POLICY own ON road "
                    "USING (owner = current_setting('app.tenant')); SET ROLE ann; BEGIN")
        for tenant, km in [("ann", 3), ("bob", 5), ("nobody", None), ("ann", 3)]:
            self.db.sql("SET LOCAL app.tenant = %s", tenant)
            self.expect(km)

    def test_a_function_with_its_owners_rights(self):
        self.db.sql(f"""
            ALTER TABLE road ENABLE ROW LEVEL SECURITY;
            CREATE POLICY own ON road USING (owner = current_user);
            CREATE FUNCTION anns() RETURNS float8 LANGUAGE sql SECURITY DEFINER AS $f$
              SELECT * FROM wend_rows('{ROUTE}', '{{"a": 1, "b": 4}}') t (km float8) $f$;
            ALTER FUNCTION anns OWNER TO ann; SET ROLE bob""")
        for _ in range(3):
            self.assertEqual((self.db.one("SELECT anns()"), self.db.km()), (3, 5))
        self.db.wend(f"CREATE TEMPORARY PROPERTY GRAPH back {BACKWARDS}")
        self.db.wend("USE back")
        self.assertEqual((self.db.one("SELECT anns()"), self.db.km()), (3, None))

    def test_the_search_path(self):
        self.db.sql(f"CREATE SCHEMA bob AUTHORIZATION bob; SET ROLE bob; {ROADS}; {CLOSE};"
                    "SET search_path = bob")
        self.db.wend(GRAPH)
        self.prepare()
        self.expect(5)
        self.db.sql("RESET search_path")
        for role, km in [("ann", 3), ("bob", 5), ("ann", 3)]:
            self.db.sql(f"SET ROLE {role}")
            self.expect(km)

    def test_own_writes_and_savepoints(self):
        other = self.session()
        self.db.sql(f"BEGIN; SET ROLE ann; {CLOSE}")
        self.expect(5)
        self.expect(3, other)
        self.db.sql("SAVEPOINT a; SET ROLE bob; DELETE FROM road WHERE id = 3")
        self.expect(10)
        self.db.sql("ROLLBACK TO a")
        self.expect(5)
        self.db.sql("INSERT INTO road VALUES (6, 1, 4, 0.5)")
        self.expect(0.5)
        self.db.sql("ROLLBACK")
        self.expect(3)
        self.db.sql(f"BEGIN; {CLOSE}")
        self.expect(5)
        self.db.sql("COMMIT")
        self.expect(5)
        self.expect(5, other)

    def test_a_write_in_cypher_is_part_of_the_transaction(self):
        self.db.sql("BEGIN")
        self.db.wend("MATCH ()-[e {id: 1}]->() SET e.km = 100")
        self.assertEqual(self.db.one("SELECT km FROM road WHERE id = 1"), 100)
        self.expect(5)
        self.db.sql("ROLLBACK")
        self.expect(3)

    def test_a_graph_that_is_rolled_back(self):
        self.db.sql("BEGIN")
        self.db.wend("DROP PROPERTY GRAPH roads")
        self.db.wend(f"CREATE PROPERTY GRAPH roads {BACKWARDS}")
        self.expect(None)
        self.db.sql("ROLLBACK")
        self.expect(3)

    def test_truncate(self):
        self.db.sql("BEGIN; TRUNCATE road")
        self.expect(None)
        self.db.sql("ROLLBACK")
        self.expect(3)

    def test_the_commits_of_others(self):
        other = self.session()
        self.db.sql("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1")
        other.sql(CLOSE)
        self.expect(3)
        self.db.sql("COMMIT; BEGIN READ ONLY")
        self.expect(5)
        other.sql("DELETE FROM road WHERE id = 3")
        self.expect(10)

    def test_a_cursor_keeps_the_snapshot_of_its_statement(self):
        self.db.sql(f"""BEGIN; DECLARE c CURSOR FOR SELECT wend('{ROUTE}',
                        jsonb_build_object('a', 1, 'b', 4, 'i', i)) FROM generate_series(1, 9) i""")
        self.assertEqual(self.db.one("FETCH c"), {"km": 3})
        self.session().sql(CLOSE)
        self.expect(5)
        self.assertEqual(self.db.one("FETCH c"), {"km": 3})
        self.db.sql("DELETE FROM road WHERE id = 2")
        self.assertEqual(self.db.one("FETCH c"), {"km": 3})
        self.db.sql("CLOSE c")
        self.expect(5)

    def test_in_a_trigger_of_the_table(self):
        self.db.sql(f"""
            CREATE TABLE seen (km jsonb);
            CREATE FUNCTION look() RETURNS trigger LANGUAGE plpgsql AS $f$ BEGIN
              INSERT INTO seen SELECT wend('{ROUTE}', '{{"a": 1, "b": 4}}')->'km'; RETURN NULL;
            END $f$;
            CREATE TRIGGER a_look AFTER UPDATE ON road FOR EACH ROW EXECUTE FUNCTION look();
            {CLOSE}""")
        self.db.wend("MATCH ()-[e {id: 3}]->() SET e.km = 100")
        self.assertEqual(self.db.sql("TABLE seen"), [(5,), (10,)])

    def test_a_standby(self):
        def catch_up():
            place = self.admin.one("SELECT pg_current_wal_insert_lsn()")
            self.admin.sql("SELECT pg_switch_wal()")
            wait_until(lambda: watcher.one("SELECT pg_last_wal_replay_lsn() >= %s", place))

        watcher = Session(os.environ["WEND_STANDBY"])
        self.addCleanup(watcher.connection.close)
        catch_up()
        standby = self.session("WEND_STANDBY")
        self.expect(3, standby)
        self.db.sql(CLOSE)
        catch_up()
        self.expect(5, standby)
        self.assertEqual(standby.wend("CYPHER state=sql " + ROUTE, a=1, b=4), [{"km": 5}])
        self.failure("25006", standby.wend, "MATCH ()-[e]->() SET e.km = 1")


class WithHierarchy(WithoutIndex):
    def prepare(self):
        self.db.wend(INDEX)
        self.assertIn("hierarchy", str(self.db.wend("PROFILE " + ROUTE, a=1, b=4)))

    def test_a_refresh_that_is_rolled_back(self):
        self.db.sql(f"BEGIN; {CLOSE}")
        self.db.wend("REFRESH PATH INDEX fast")
        self.expect(5)
        self.db.sql("ROLLBACK; DELETE FROM road WHERE id = 5")
        self.expect(3)
        self.db.wend("REFRESH PATH INDEX fast")
        self.expect(3)
        self.assertFalse(self.db.wend("SHOW PATH INDEXES")[0]["stale"])


class WithSegments(WithoutIndex):
    def prepare(self):
        self.db.wend(INDEX.replace("HIERARCHY", "SEGMENTS 4"))


class Writers(WithServer):
    def test_no_update_is_lost(self):
        other = self.session()
        other.sql("BEGIN; UPDATE road SET km = km + 10 WHERE id = 1")
        mine = self.start(self.db, self.db.wend, "MATCH ()-[e {id: 1}]->() SET e.km = e.km + 100",
                          waits=True)
        other.sql("COMMIT")
        mine.result()
        self.assertEqual(self.db.one("SELECT km FROM road WHERE id = 1"), 111)

    def test_a_conflict_under_repeatable_read(self):
        self.db.sql("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1")
        self.session().sql(CLOSE)
        self.failure("40001", self.db.wend, "MATCH ()-[e {id: 1}]->() SET e.km = 7")

    def test_calls_of_one_statement_see_each_others_writes(self):
        self.db.sql("SELECT wend('MATCH ()-[e {id: 1}]->() SET e.km = e.km + $i', "
                    "jsonb_build_object('i', i)) FROM generate_series(1, 4) i")
        self.assertEqual(self.db.one("SELECT km FROM road WHERE id = 1"), 11)

    def test_a_read_gives_the_transaction_no_number(self):
        self.db.sql("BEGIN")
        self.assertEqual(self.db.wend("CYPHER state=sql " + ROUTE, a=1, b=4), [{"km": 3}])
        self.assertIsNone(self.db.one("SELECT pg_current_xact_id_if_assigned()"))


if __name__ == "__main__":
    unittest.main()
