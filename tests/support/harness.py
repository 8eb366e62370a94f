"""What the tests of the command share. WEND names the program, and WEND_BACKEND the database."""

import itertools
import json
import os
import sqlite3
import subprocess
import tempfile
import time
import unittest
from contextlib import closing
from pathlib import Path

WEND = os.environ["WEND"]
ROOT = Path(__file__).resolve().parents[2]
EXAMPLE = ROOT / "examples" / "islands"
ENDLESS = "UNWIND range(1, 9223372036854775807) AS x RETURN count(x);"
ON_POSTGRES = os.environ.get("WEND_BACKEND") == "postgres"
PATIENCE = 120


def wend(*arguments, script="", **options):
    return subprocess.run([WEND, *map(str, arguments)], input=script, text=True,
                          capture_output=True, timeout=PATIENCE, **options)


def psql(uri, statements):
    return subprocess.run(["psql", "-qAtX", "-v", "ON_ERROR_STOP=1", uri, "-c", statements],
                          text=True, capture_output=True, check=True).stdout.splitlines()


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.005)


class InFolder(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def file(self, name, text, encoding="utf-8"):
        (self.folder / name).write_text(text, encoding=encoding)
        return str(self.folder / name)

    def succeed(self, *arguments, **options):
        done = wend(*arguments, **options)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def islands(self):
        database = str(self.folder / "islands.db")
        self.succeed("import", database, "--nodes", f"Port={EXAMPLE}/ports.csv",
                     "--edges", f"FERRY={EXAMPLE}/ferries.csv")
        return database

    def start(self, *arguments, **options):
        """Starts wend, which does not outlive the test."""
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        process = self.enterContext(
            subprocess.Popen([WEND, *map(str, arguments)], text=True, **(pipes | options)))
        self.addCleanup(process.kill)
        return process


class WithDatabase(InFolder):
    """An empty database of the back end under test."""

    numbers = itertools.count()

    def server(self):
        if "WEND_POSTGRES" not in os.environ:
            raise SystemExit("skipped: WEND_POSTGRES is not set")
        return os.environ["WEND_POSTGRES"]

    def setUp(self):
        super().setUp()
        self.database = str(self.folder / "test.db")
        if ON_POSTGRES:
            self.name = f"command_{os.getpid()}_{next(self.numbers)}"
            self.database = (f"{self.server()}&application_name={self.name}"
                             f"&options=-csearch_path%3D{self.name}")
            self.sql(f"CREATE SCHEMA {self.name}")
            self.addCleanup(self.sql, f"DROP SCHEMA {self.name} CASCADE")

    def sql(self, statement):
        """Runs it as another program would, and gives each row as text."""
        if ON_POSTGRES:
            return psql(self.database, statement)
        with closing(sqlite3.connect(self.database, PATIENCE, isolation_level=None)) as database:
            return ["|".join(map(str, row)) for row in database.execute(statement)]

    def sessions(self, condition="TRUE"):
        """How many other connections to this test's schema on PostgreSQL meet the condition."""
        return len(self.sql("SELECT 1 FROM pg_stat_activity WHERE pid <> pg_backend_pid() AND "
                            f"application_name = '{self.name}' AND {condition}"))

    def rows(self, query, *options):
        lines = self.succeed(self.database, "--format", "jsonl", *options, "-c", query)
        return [list(json.loads(line).values()) for line in lines.splitlines()]

    def chain(self, length, weight=1):
        """A file of edges from 0 to 1, from 1 to 2, and so on."""
        return self.file(f"chain-{length}-{weight}.txt",
                         "".join(f"{i} {i + 1} {weight}\n" for i in range(length)))
