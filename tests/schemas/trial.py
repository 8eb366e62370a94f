"""The driver: one seed's schema, and the rounds of writes and checks that are run on it."""

import random
import tempfile
from contextlib import ExitStack
from pathlib import Path

import foreign_writes
import paths
import queries
import writes
from data import Data
from judge import Judge
from oracle import Graph
from session import Session

FIRST_CHECKS = 16
ROUNDS = 10
CHECKS_IN_A_ROUND = 4


class Trial:
    """`graph` is what SQL finds, and is read again after every write.

    Two wend processes with different session settings share the statements. The first lasts as
    long as the trial, so whatever it caches has to survive every write. The second is replaced
    now and then, and so shows what is stored. One check keeps to one process, since a timestamp
    reads in its session's time zone.
    """

    def __init__(self, back_end, seed, tally):
        self.back_end = back_end
        self.dice = random.Random(seed)
        self.judge = Judge(tally)
        self.transcript = []  # All that has changed the database, in order.
        self.sessions = {}
        self.current = "wend1"

    def run(self):
        with ExitStack() as self.cleanup:
            self.set_up()
            self.check(FIRST_CHECKS)
            indexed = self.dice.random() < 0.85 and paths.create_index(self)
            for _ in range(ROUNDS):
                self.play_round(indexed)

    def set_up(self):
        folder = Path(self.cleanup.enter_context(tempfile.TemporaryDirectory()))
        self.database, self.schema = self.back_end.create(self.dice, self.transcript, folder)
        self.cleanup.callback(self.database.close)
        self.data = Data(self.dice, self.database, self.schema)
        self.data.fill()
        foreign_writes.prepare(self)
        self.start("wend1")
        self.judge.succeeded("graphs", self.change(self.schema.graph()))
        self.start("wend2")
        self.read_graph()
        self.metric = paths.draw_metric(self)

    def play_round(self, indexed):
        """One write at a time, since a second would make stale an index that missed the first."""
        if indexed and self.dice.random() < 0.8:
            self.step(paths.refresh_index)
            self.step(paths.check_index)
        self.step(self.dice.choice([foreign_writes, foreign_writes, writes]).write)
        self.read_graph()
        if self.dice.random() < 0.15:
            self.start("wend2")
        if indexed:
            self.step(paths.check_index)
        self.check(CHECKS_IN_A_ROUND)

    def check(self, count):
        for _ in range(count):
            self.step(self.draw(queries.CHECKS | paths.CHECKS))

    def step(self, action):
        self.current = self.dice.choice(list(self.sessions))
        action(self)

    def draw(self, weights):
        return self.dice.choices(list(weights), list(weights.values()))[0]

    def read_graph(self):
        self.graph = Graph(self.database, self.schema)

    def start(self, name):
        if name in self.sessions:
            self.sessions[name].close()
        session = Session(name, self.database.address, self.back_end.draw_settings(self.dice))
        self.cleanup.callback(session.close)
        self.sessions[name] = session
        self.transcript.append(f"-- A new process: {session.description}")

    def ask(self, statement, options=None):
        if options is None and statement.startswith("MATCH"):
            options = self.dice.choice(["", "", "rewrites=off"])
        session = self.sessions[self.current]
        return session.ask(f"CYPHER {options} {statement}" if options else statement)

    def change(self, statement):
        answer = self.ask(statement)
        outcome = f"  -- {answer.error}" if answer.error else ""
        self.transcript.append(f"{answer.session.name}> {answer.statement};{outcome}")
        return answer
