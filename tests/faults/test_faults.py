"""Whatever goes wrong, a change is made whole or not at all."""

import os
import resource
import shutil
import signal
import sqlite3
import subprocess
import tempfile
import time
import unittest
from contextlib import closing
from pathlib import Path

from harness import ON_POSTGRES, PATIENCE, WithDatabase, wait_until, wend

LENGTH = 30_000
INDEX = "CREATE PATH INDEX by_weight FOR ()-[e]->() SUM e.weight USING HIERARCHY"
SLEEP = ("CREATE TEMPORARY PROPERTY GRAPH slow VERTEX TABLES (sleeper KEY (id));"
         "USE slow MATCH (n) RETURN n;")


def smaller_than(size):
    """For a process that is about to start: its files end there, as they do on a full disk."""
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


class OnChain(WithDatabase):
    def setUp(self):
        super().setUp()
        self.succeed("import", self.database, "--edges", self.chain(LENGTH))

    def state(self):
        """The tables, the edges, the path indexes, and the answer of a search."""
        if not ON_POSTGRES:
            self.assertEqual(self.sql("PRAGMA integrity_check"), ["ok"])
        tables = self.sql("SELECT tablename FROM pg_tables WHERE schemaname = current_schema"
                          if ON_POSTGRES else "SELECT name FROM sqlite_schema")
        indexes = self.succeed(self.database, "--format", "csv", "-c", "SHOW PATH INDEXES")
        return {
            "tables": len(tables),
            "edges": self.sql("SELECT count(*), sum(weight) FROM edges"),
            "indexes": (len(indexes.splitlines()), "true" in indexes),
            "total": self.rows(
                "MATCH ({id: 0})-[e]->({id: 99}) CHEAPEST SUM e.weight AS d RETURN d"),
        }

    def add_sleeper(self):
        self.sql("CREATE VIEW sleeper AS SELECT 1 AS id FROM pg_sleep(600)")

    def await_sleep(self):
        wait_until(lambda: self.sessions("wait_event = 'PgSleep'"))


class Killed(OnChain):
    def is_writing(self):
        if ON_POSTGRES:
            return self.sessions("backend_xid IS NOT NULL") > 0
        with closing(sqlite3.connect(self.database, 0, isolation_level=None)) as database:
            try:
                database.execute("BEGIN IMMEDIATE")
                return False
            except sqlite3.OperationalError:
                return True

    def kill_ever_later(self, *arguments, how=signal.SIGKILL):
        """Stops the command later and later into its transaction, until it gets through."""
        before = self.state()
        delay, stopped = 0.0, 0
        while True:
            process = self.start(*arguments)
            wait_until(lambda: process.poll() is not None or self.is_writing())
            time.sleep(delay)
            process.send_signal(how)
            errors = process.communicate(timeout=PATIENCE)[1]
            self.assertIn(process.returncode, (0, -how, 128 + how), errors)
            if ON_POSTGRES:
                wait_until(lambda: self.sessions() == 0)
            after = self.state()
            if process.returncode == 0 or after != before:
                self.assertGreater(stopped, 0, "it was never caught at work")
                return after
            stopped += 1
            delay = 3 * delay + 0.02

    def test_import(self):
        for how, weight in ((signal.SIGKILL, 2), (signal.SIGINT, 3)):
            expected = self.state() | {"edges": [f"{3 * LENGTH}|{3 * LENGTH * weight}"],
                                       "total": [[99 * weight]]}
            edges = self.chain(3 * LENGTH, weight)
            self.assertEqual(self.kill_ever_later("import", self.database, "--replace",
                                                  "--edges", edges, how=how), expected)

    def test_write(self):
        expected = self.state() | {"edges": [f"{LENGTH}|{5 * LENGTH}"], "total": [[5 * 99]]}
        self.assertEqual(
            self.kill_ever_later(self.database, "-c", "MATCH ()-[e]->() SET e.weight = 5"),
            expected)

    def test_index_build_and_refresh(self):
        built = self.kill_ever_later(self.database, "-c", INDEX)
        self.assertEqual((built["indexes"], built["total"]), ((2, False), [[99]]))
        self.sql("UPDATE edges SET weight = 2")
        self.assertEqual(self.state()["indexes"], (2, True))
        expected = self.state() | {"indexes": (2, False), "total": [[2 * 99]]}
        self.assertEqual(self.kill_ever_later(self.database, "-c", "REFRESH PATH INDEX by_weight"),
                         expected)


class Outputs(OnChain):
    WRITE = "BEGIN; MATCH ({id: 0})-[e]->() SET e.weight = 7; MATCH (n) RETURN n; COMMIT"

    def test_a_closed_pipe_ends_the_script_without_a_word(self):
        before = self.state()
        process = self.start(self.database, "--format", "jsonl", "--keep-going", "-c", self.WRITE)
        process.stdout.readline()
        process.stdout.close()
        self.assertEqual(process.wait(PATIENCE), -signal.SIGPIPE)
        self.assertNotIn("error", process.stderr.read())
        self.assertEqual(self.state(), before)

    def test_a_full_disk_under_the_output(self):
        before = self.state()
        with open("/dev/full", "w") as full:
            process = self.start(self.database, "-c", self.WRITE, stdout=full)
        self.assertEqual(process.wait(PATIENCE), 1)
        self.assertIn("No space left", process.stderr.read())
        self.assertEqual(self.state(), before)

    def test_ctrl_c_does_not_wait_for_a_reader_that_has_stalled(self):
        process = self.start(self.database, "--format", "jsonl", "-c", "MATCH (n) RETURN n")
        process.stdout.readline()
        time.sleep(0.5)
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(PATIENCE), 130)


class ReadOnly(OnChain):
    def test_every_write_is_refused_by_the_database(self):
        before = self.state()
        for write in ("MATCH ()-[e]->() SET e.weight = 5", "CREATE (:Node {id: -1})", INDEX,
                      "DROP PROPERTY GRAPH imported",
                      "CREATE INDEX FOR ()-[e:EDGE]-() ON (e.weight)",
                      "BEGIN; MATCH (n {id: 0}) DETACH DELETE n; COMMIT",
                      f":import --replace --edges {self.chain(2)}"):
            with self.subTest(write):
                done = wend(self.database, "--read-only", "-c", write)
                self.assertEqual(done.returncode, 1)
                self.assertRegex(done.stderr, "readonly database|read-only transaction")
        self.assertEqual(self.state(), before)
        self.assertEqual(self.rows("MATCH (n) RETURN count(n)", "--read-only"), [[LENGTH + 1]])

    @unittest.skipUnless(ON_POSTGRES, "a view can write on PostgreSQL only")
    def test_so_is_one_that_hides_in_a_view(self):
        self.sql("CREATE FUNCTION wipe() RETURNS int AS 'DELETE FROM edges; SELECT 1' LANGUAGE sql;"
                 "CREATE VIEW sleeper AS SELECT wipe() AS id")
        self.assertIn("read-only", wend(self.database, "--read-only", "-c", SLEEP).stderr)
        self.assertEqual(self.sql("SELECT count(*) FROM edges"), [str(LENGTH)])


@unittest.skipIf(ON_POSTGRES, "these befall a SQLite file")
class Files(OnChain):
    def test_a_full_disk(self):
        before = self.state()
        for arguments in (["import", self.database, "--replace", "--edges", self.chain(LENGTH, 2)],
                          [self.database, "-c", "MATCH ()-[e]->() SET e.weight = 1000"],
                          [self.database, "-c", INDEX]):
            with self.subTest(arguments):
                done = wend(*arguments, preexec_fn=smaller_than(200_000))
                self.assertEqual(done.returncode, 1)
                self.assertIn("disk", done.stderr)
                self.assertEqual(self.state(), before)

    def test_a_lock_stops_writers_and_no_reader(self):
        before = self.state()
        write = (self.database, "-c", "RETURN 1; MATCH ()-[e]->() SET e.weight = 5")
        with closing(sqlite3.connect(self.database, isolation_level=None)) as other:
            other.execute("BEGIN IMMEDIATE")
            other.execute("DELETE FROM edges")
            patient, impatient = self.start(*write), self.start(*write)
            self.assertEqual(self.state(), before)
            impatient.stdout.readline()
            impatient.send_signal(signal.SIGINT)
            self.assertEqual(impatient.wait(PATIENCE), 130)
            self.assertNotIn("locked", impatient.stderr.read())
            self.assertEqual(patient.wait(PATIENCE), 1)
            self.assertIn("locked by another program", patient.stderr.read())
        self.assertEqual(self.state(), before)

    def test_a_corrupt_file_is_named_and_left_alone(self):
        path = Path(self.database)
        sound = path.read_bytes()
        quarter = len(sound) // 4096 // 4 * 4096
        for damaged in (b"source,target\n" * 1000, sound[:quarter],
                        sound[:quarter] + b"\xAA" * (2 * quarter) + sound[3 * quarter:]):
            path.write_bytes(damaged)
            for query in (f"MATCH (a {{id: 0}})-[e]->(b {{id: {LENGTH}}}) CHEAPEST SUM e.weight "
                          "AS d RETURN d, e", "MATCH ()-[e]->() SET e.weight = 5"):
                done = wend(self.database, "-c", query)
                self.assertIn(done.returncode, (1, 2))
                self.assertRegex(done.stderr, "not a database|malformed")
                self.assertEqual(path.read_bytes(), damaged)


@unittest.skipUnless(ON_POSTGRES, "these befall a PostgreSQL server")
class Server(OnChain):
    """On a server of its own, which listens on a socket in its own folder only."""

    @classmethod
    def control(cls, program, *arguments, data="data", **options):
        folder = os.environ.get("WEND_POSTGRES_BIN") or max(
            Path("/usr/lib/postgresql").glob("*/bin"), key=lambda path: float(path.parent.name))
        subprocess.run([Path(folder) / program, f"--pgdata={data}", *arguments], cwd=cls.home,
                       user=cls.owner, stdout=subprocess.DEVNULL, check=True, **options)

    @classmethod
    def restart(cls, verb="restart", port=5432, **options):
        cls.control("pg_ctl", verb, "--wait", "--log=log", "--mode=immediate",
                    f"--options=-k {cls.home} -p {port} -c listen_addresses='' -c fsync=off",
                    **options)

    @classmethod
    def setUpClass(cls):
        cls.home = cls.enterClassContext(tempfile.TemporaryDirectory(dir="/tmp"))
        cls.owner = "postgres" if os.geteuid() == 0 else None  # It refuses to run as root.
        if cls.owner:
            shutil.chown(cls.home, cls.owner)
        cls.control("initdb", "--username=postgres", "--auth=trust", "--no-sync", "--wal-segsize=1",
                    "--encoding=UTF8", "--locale=C.UTF-8")
        cls.restart("start")
        cls.addClassCleanup(cls.control, "pg_ctl", "stop", "--mode=immediate")

    def server(self):
        return f"postgresql:///postgres?host={self.home}&port=5432&user=postgres"

    def test_a_restart_in_mid_query(self):
        before = self.state()
        self.add_sleeper()
        write = "USE imported MATCH ({id: 0})-[e]->() SET e.weight = 7;"
        process = self.start(self.database, "--keep-going",
                             "-c", f"BEGIN; {write} {SLEEP} {write} COMMIT")
        self.await_sleep()
        self.restart()
        self.assertEqual(process.wait(PATIENCE), 1)
        self.assertIn("connection to PostgreSQL was lost", process.stderr.read())
        self.assertEqual(self.state(), before)

    def test_a_full_disk(self):
        before = self.state()
        self.restart(preexec_fn=smaller_than(4_000_000))
        self.addCleanup(self.restart)
        done = wend("import", self.database, "--replace", "--edges", self.chain(5 * LENGTH))
        self.assertEqual(done.returncode, 1)
        self.assertIn("could not extend file", done.stderr)
        self.assertEqual(self.state(), before)

    def test_bulk_pairs_go_to_the_replicas_that_answer(self):
        self.control("pg_basebackup", "--write-recovery-conf", "--checkpoint=fast", "--no-sync",
                     f"--dbname={self.server()}", data="standby")
        self.restart("start", data="standby", port=5433)
        self.addCleanup(self.control, "pg_ctl", "stop", "--mode=immediate", data="standby")
        standby, absent = (self.database.replace("port=5432", f"port={port}&password=secret")
                           for port in (5433, 5434))
        flags = ("--replica", standby, "--replica", absent)
        bulk = ("UNWIND range(0, 59) AS i MATCH ({id: i})-[e]->({id: 3 * i}) "
                "CHEAPEST SUM e.weight AS d RETURN i, d ORDER BY i")
        self.assertEqual(self.rows(bulk, *flags), [[i, 2 * i] for i in range(60)])
        done = wend(self.database, *flags, "-c", "PROFILE " + bulk)
        self.assertIn("onReplicas", done.stdout)
        self.assertIn("replica 2 were done elsewhere", done.stderr)
        self.assertNotIn("replica 1", done.stderr)
        self.assertNotIn("secret", done.stderr)

    def test_ctrl_c_stops_the_server_too(self):
        self.add_sleeper()
        process = self.start(self.database, "-c", SLEEP)
        self.await_sleep()
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(PATIENCE), 130)
        self.assertEqual(self.sessions("wait_event = 'PgSleep'"), 0)


class Readers(WithDatabase):
    def test_each_process_sees_one_snapshot_beside_a_writer(self):
        """All edges have one weight at any time, so a total of two snapshots would show."""
        length = 300
        self.succeed("import", self.database, "--edges", self.chain(length))
        search = (f"MATCH ({{id: 0}})-[e]->({{id: {length}}}) CHEAPEST SUM e.weight AS d "
                  "RETURN d, head(e).weight AS first, last(e).weight AS last;\n")
        readers = [self.start(self.database, "--format", "csv", "--set", option, bufsize=1)
                   for option in ("state=memory", "state=sql", "strategy=dijkstra", "threads=2")]
        write = "MATCH ()-[e]->() SET e.weight = e.weight + 1;\n"
        writer = self.start(self.database, "-f", self.file("writes", write * 100_000),
                            stderr=subprocess.DEVNULL)
        seen = set()
        while len(seen) < 12:
            self.assertIsNone(writer.poll())
            for reader in readers:
                reader.stdin.write(search)
            for reader in readers:
                self.assertEqual(reader.stdout.readline(), "d,first,last\n")
                total, first, last = map(int, reader.stdout.readline().split(","))
                self.assertEqual((total, last), (length * first, first))
                seen.add(first)
