"""Runs statements on wend and on pgRouting, each timed by its own client on one connection.

Both get the same statements in the same order, with no warm-up.
"""

import json
import re
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from graphs import Graph, Pair


@dataclass
class Run:
    """The rows of some statements, and their times. `finished` is false after a timeout."""

    rows: list[Any]
    times: list[float]
    finished: bool = True
    megabytes: float = 0

    @property
    def ms(self) -> float:
        return sum(self.times) / len(self.times)


def timed(rows: list[Any], messages: str, errors: str, status: int) -> Run:
    finished = "timeout" not in errors
    if status != 0 and finished:
        raise RuntimeError(errors)
    times = [float(ms) for ms in re.findall(r"^Time: ([\d.]+) ms", messages, re.MULTILINE)]
    return Run(rows, times, finished)


def watched(command: list[str]) -> tuple[str, str, float]:
    """Its output, its errors, and the peak of its private memory in MB."""
    peak = 0
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        with subprocess.Popen(command, stdout=output, stderr=errors) as process:
            while process.poll() is None:
                status = Path(f"/proc/{process.pid}/status").read_text()
                peak = max([peak, *map(int, re.findall(r"RssAnon:\s*(\d+)", status))])
                time.sleep(0.005)
        output.seek(0)
        errors.seek(0)
        if process.returncode != 0:
            raise RuntimeError(errors.read())
        return output.read(), errors.read(), peak / 1024


@dataclass
class Wend:
    title: str
    program: Path
    database: str

    def load(self, graph: Graph) -> Run:
        start = time.perf_counter()
        _, _, megabytes = watched([str(self.program), "import", self.database,
                                   "--graph", graph.name, "--edges", str(graph.path)])
        return Run([], [(time.perf_counter() - start) * 1000], megabytes=megabytes)

    def watch(self, arguments: list[str]) -> Run:
        """Runs the command, and notes its memory too."""
        output, errors, megabytes = watched(
            [str(self.program), self.database, "--format", "jsonl", "--timing", *arguments])
        run = timed([json.loads(line) for line in output.splitlines()], errors, errors, 0)
        return Run(run.rows, run.times, megabytes=megabytes)

    def sql(self, statement: str) -> None:
        """Through the database's own client."""
        client = (["psql", self.database, "-Xqc"] if self.title == "PostgreSQL"
                  else ["sqlite3", self.database])
        subprocess.run([*client, statement], check=True)

    def run(self, graph: Graph, statements: list[str], options: str = "") -> Run:
        command = [str(self.program), self.database, "--graph", graph.name, "--format", "jsonl",
                   "--timing", *(f"--set={option}" for option in options.split())]
        done = subprocess.run(command, input=";\n".join(statements), text=True,
                              capture_output=True, check=False)
        rows = [json.loads(line) for line in done.stdout.splitlines()]
        return timed(rows, done.stderr, done.stderr, done.returncode)


class Session:
    """A wend process that is given one statement at a time."""

    def __init__(self, wend: Wend, arguments: Sequence[str]) -> None:
        self.process = subprocess.Popen(
            [str(wend.program), wend.database, "--format", "jsonl", "--timing", *arguments],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
            pipesize=1 << 20)

    def run(self, statement: str) -> Run:
        """A notice counts as a failure, since it may mean that an index went unused."""
        assert self.process.stdin and self.process.stdout
        print(f"{statement};", file=self.process.stdin, flush=True)
        rows, remarks = [], ""
        for line in self.process.stdout:
            if line.startswith("{"):
                rows.append(line)
            elif not line.startswith("Time: "):
                remarks += line
            elif remarks:
                break
            else:
                return Run(list(map(json.loads, rows)), [float(line.split()[1])])
        raise RuntimeError(remarks)

    def close(self) -> None:
        self.process.communicate()


@dataclass
class PgRouting:
    """Reads the very tables that wend imported into PostgreSQL."""

    database: str

    @staticmethod
    def edges(graph: Graph, condition: str = "true") -> str:
        return (f"'SELECT wend_id AS id, source, target, weight AS cost FROM {graph.name}_edges "
                f"WHERE {condition}'")

    def version(self) -> str:
        return subprocess.check_output(["psql", self.database, "-XAtc", "SELECT pgr_version()"],
                                       text=True).strip()

    def routes(self, graph: Graph, pairs: list[Pair], condition: str = "true") -> list[str]:
        return [f"SELECT {a}, {b}, * FROM pgr_dijkstra({self.edges(graph, condition)}, {a}, {b})"
                for a, b in pairs]

    def run(self, statements: list[str], limit: str = "0") -> Run:
        script = (f"SET statement_timeout = '{limit}';\n\\timing on\n"
                  + "".join(f"{statement};\n" for statement in statements))
        command = ["psql", self.database, "-XqAt", "-v", "ON_ERROR_STOP=1"]
        done = subprocess.run(command, input=script, text=True, capture_output=True, check=False)
        rows = [[float(field) for field in line.split("|")]
                for line in done.stdout.splitlines() if not line.startswith("Time:")]
        return timed(rows, done.stdout, done.stderr, done.returncode)
