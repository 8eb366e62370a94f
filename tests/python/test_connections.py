"""Opening and closing, transactions, threads, Ctrl-C and progress."""

import os
import pty
import signal
import sqlite3
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress

import pytest

import wend

ENDLESS = "UNWIND range(1, 9223372036854775807) AS x RETURN count(x)"
TOTAL = "MATCH ({id: 1})-[e]->({id: 42}) CHEAPEST SUM e.km AS km RETURN km"
SHORTCUT = "MATCH ()-[e {id: 9}]->() SET e.km = 2.5"


def test_opening(roads, location, tmp_path):
    with wend.connect(location, read_only=True, rewrites=False, timeout=0.25, memory=2**26) as db:
        assert db.options.items() >= {"rewrites": "off", "timeout": "250ms",
                                      "memory": "64MB"}.items()
        pytest.raises(wend.Error, db.query, SHORTCUT)
        assert pytest.raises(wend.Error, list, db.query(ENDLESS)).value.kind == "limit"
    pytest.raises(wend.Error, wend.connect, stratgy="bfs").match("strategy")
    pytest.raises(wend.Error, wend.connect, tmp_path / "missing.db", create=False)
    assert not (tmp_path / "missing.db").exists()


def test_transactions(roads, location):
    with pytest.raises(ZeroDivisionError), roads.transaction():
        roads.query(SHORTCUT)
        assert roads.in_transaction and roads.query(TOTAL).single()[0] == 2.5
        raise ZeroDivisionError
    assert not roads.in_transaction and roads.query(TOTAL).single()[0] == 3
    with roads.transaction():
        roads.query(SHORTCUT)
        pytest.raises(wend.Error, roads.transaction().__enter__)
    with wend.connect(location) as other:
        assert other.query(TOTAL).single()[0] == 2.5


def test_after_close(roads):
    result = roads.query("MATCH (n) RETURN n")
    next(result)
    roads.close()
    roads.close()
    roads.cancel()
    for use in (lambda: next(result), result.to_pandas, lambda: roads.query("RETURN 1"),
                lambda: roads.options, lambda: roads.import_graph("edges.csv")):
        pytest.raises(wend.Error, use).match("closed")
    assert roads.closed and result.columns == ["n"]


def test_a_result_outlives_the_name_of_its_connection():
    assert list(wend.connect().query("UNWIND [1, 2] AS x RETURN x")) == [(1,), (2,)]


def test_a_second_thread_is_refused_and_may_cancel(roads):
    dropped, endless = roads.query("MATCH (n) RETURN n"), roads.query(ENDLESS)
    with ThreadPoolExecutor(1) as pool:
        work = pool.submit(list, endless)
        # This thread runs at all only because the other has let go of the GIL.
        with pytest.raises(wend.Error, match="another thread"):
            while not work.done():
                roads.options
        pytest.raises(wend.Error, roads.close)
        del dropped
        endless.close()
        roads.cancel()
        assert work.exception().kind == "cancelled"
    assert roads.query(TOTAL).single()[0] == 3


def test_threads_that_fight_over_a_connection(roads):
    def fight(_):
        answers = set()
        for _ in range(300):
            with suppress(wend.Error):
                roads.query("MATCH (n) RETURN n")
                answers.add(roads.query(TOTAL).single()[0])
        return answers

    with ThreadPoolExecutor(4) as pool:
        assert set().union(*pool.map(fight, range(4))) <= {3}
    assert roads.query(TOTAL).single()[0] == 3


def test_beside_sqlite3(tmp_path):
    """Two copies of SQLite in one process would drop each other's locks."""
    file = tmp_path / "test.db"
    with wend.connect(file) as db, closing(sqlite3.connect(file, isolation_level=None)) as other:
        other.execute("CREATE TABLE t (id integer PRIMARY KEY)")
        db.query("CREATE PROPERTY GRAPH g VERTEX TABLES (t)")
        other.executescript("BEGIN IMMEDIATE; INSERT INTO t VALUES (1)")
        wend.connect(file).close()
        third = subprocess.run(["sqlite3", file, "BEGIN IMMEDIATE"], capture_output=True, text=True)
        assert "locked" in third.stderr
        other.execute("COMMIT")
        assert db.query("MATCH (n) RETURN count(n)").single()[0] == 1


def program(text, **options):
    return subprocess.Popen([sys.executable, "-c", f"import wend\nENDLESS = {ENDLESS!r}\n{text}"],
                            stdout=subprocess.PIPE, text=True, **options)


def test_ctrl_c(location):
    text = f"""
import signal
signal.signal(signal.SIGINT, signal.default_int_handler)
db = wend.connect({str(location)!r})
try:
    print("ready", flush=True)
    db.query("CREATE (:A) WITH 1 AS one " + ENDLESS)
except KeyboardInterrupt:
    print("stopped", list(db.query("SHOW PROPERTY GRAPHS")))"""
    with program(text) as process:
        assert process.stdout.readline() == "ready\n"
        time.sleep(0.3)
        process.send_signal(signal.SIGINT)
        try:
            assert process.communicate(timeout=60)[0] == "stopped []\n"
        finally:
            process.kill()


def test_progress_shows_on_a_terminal_only():
    text = "try: list(wend.connect(timeout=3).query(ENDLESS))\nexcept wend.Error: pass"
    screen, terminal = pty.openpty()
    environment = os.environ | {"TERM": "xterm"}
    with program(text, stderr=terminal, env=environment), \
            program(text, stderr=subprocess.PIPE, env=environment) as piped:
        assert piped.stderr.read() == ""
    os.close(terminal)
    shown = os.read(screen, 1 << 16).decode()
    os.close(screen)
    assert "Ctrl-C cancels" in shown and shown.endswith("\r\033[K")


def test_python_exits_while_a_daemon_thread_queries():
    text = """
import threading, time
def work():
    db = wend.connect()
    while True: list(db.query("UNWIND range(1, 2000) AS x RETURN count(x)"))
threading.Thread(target=work, daemon=True).start()
time.sleep(0.2)"""
    with program(text) as process:
        assert process.wait(60) == 0
