"""What the tests of the PostgreSQL extension share. WEND_POSTGRES names a server that has it."""

import itertools
import json
import os
import unittest
from concurrent.futures import ThreadPoolExecutor

import psycopg2
from harness import wait_until

# From 1 to 4 it is 3 km by 2, 5 km by 3, and 10 km straight.
ROADS = """
CREATE TABLE road (id int PRIMARY KEY, src int NOT NULL, dst int NOT NULL, km float8, owner text);
INSERT INTO road VALUES (1, 1, 2, 1, 'ann'), (2, 2, 4, 2, 'ann'), (3, 1, 3, 2, 'bob'),
                        (4, 3, 4, 3, 'bob'), (5, 1, 4, 10, 'bob');
CREATE INDEX ON road (src);
CREATE INDEX ON road (dst);
"""
GRAPH = "CREATE PROPERTY GRAPH roads EDGE TABLES (road SOURCE KEY (src) DESTINATION KEY (dst))"
INDEX = "CREATE PATH INDEX fast FOR ()-[e]->() SUM e.km USING HIERARCHY"
ROUTE = "MATCH ({id: $a})-[e]->({id: $b}) CHEAPEST SUM e.km AS km RETURN km"


class Session:
    """One backend. Each statement is a transaction, unless BEGIN says otherwise."""

    def __init__(self, uri):
        self.connection = psycopg2.connect(uri, client_encoding="UTF8")
        self.connection.autocommit = True
        self.pid = self.connection.get_backend_pid()

    def sql(self, statement, *arguments):
        with self.connection.cursor() as cursor:
            cursor.execute(statement, arguments or None)
            return cursor.fetchall() if cursor.description else None

    def one(self, statement, *arguments):
        [[value]] = self.sql(statement, *arguments)
        return value

    def wend(self, query, **parameters):
        rows = self.sql("SELECT * FROM public.wend(%s, %s)", query, json.dumps(parameters))
        return [row for [row] in rows]

    def km(self, a=1, b=4):
        rows = self.wend(ROUTE, a=a, b=b)
        return rows[0]["km"] if rows else None

    def resident_kb(self):
        """The backend's own memory, without the shared buffers."""
        status = self.one("SELECT pg_read_file('/proc/self/status', 0, 10000)")
        return int(status.split("RssAnon:")[1].split()[0])


class WithServer(unittest.TestCase):
    """A database of its own with the extension, and the graph `roads`."""

    numbers = itertools.count()
    encoding = "UTF8"

    def setUp(self):
        self.admin = Session(os.environ["WEND_POSTGRES"])
        self.addCleanup(self.admin.connection.close)
        self.name = f"server_{os.getpid()}_{next(self.numbers)}"
        self.admin.sql(f"CREATE DATABASE {self.name} TEMPLATE template0 LOCALE 'C' "
                       f"ENCODING '{self.encoding}'")
        self.addCleanup(self.admin.sql, f"DROP DATABASE {self.name} (FORCE)")
        self.uri = self.uri_on("WEND_POSTGRES")
        self.db = self.session()
        self.db.sql("CREATE EXTENSION wend;" + ROADS)
        self.db.wend(GRAPH)

    def uri_on(self, server):
        return os.environ[server].replace("///postgres?", f"///{self.name}?")

    def session(self, server="WEND_POSTGRES"):
        session = Session(self.uri_on(server))
        self.addCleanup(session.connection.close)
        return session

    def failure(self, state, work, *arguments, **parameters):
        """The diagnostics of the error, which must have this SQLSTATE."""
        with self.assertRaises(psycopg2.Error) as caught:
            work(*arguments, **parameters)
        self.assertEqual(caught.exception.pgcode, state, caught.exception)
        return caught.exception.diag

    def start(self, session, work, *arguments, waits=False):
        """Gives the future of the work, once the session is busy with it or waits for a lock."""
        pool = ThreadPoolExecutor(1)
        self.addCleanup(pool.shutdown, wait=False)
        future = pool.submit(work, *arguments)
        condition = "wait_event_type = 'Lock'" if waits else "state = 'active'"
        wait_until(lambda: future.done() or self.admin.sql(
            f"SELECT 1 FROM pg_stat_activity WHERE pid = {session.pid} AND {condition}"))
        return future
