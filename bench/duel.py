"""Times the same work on two builds of wend, turn by turn, so that noise hits both alike."""

import statistics
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from pathlib import Path

from arena import agree, table
from contenders import Session, Wend

# Work is repeated until each build has spent this long on it, or has had this many rounds.
ENOUGH_MS = 2000
MOST_ROUNDS = 9


@dataclass
class Duel:
    """In every pair of things here, the other build comes first and this one second."""

    other: Path
    rows: list[list[object]] = field(default_factory=list)

    def both(self, wend: Wend) -> tuple[Wend, Wend]:
        return replace(wend, program=self.other), wend

    def repeat(self, work: str, play_round: Callable[[int], list[float]], parts: int = 1) -> None:
        """A round's times are shown divided by its number of `parts`."""
        rounds = [play_round(0)]
        while len(rounds) < MOST_ROUNDS and sum(own for _, own in rounds) < ENOUGH_MS:
            rounds.append(play_round(len(rounds)))
        self.note(work, [[ms / parts for ms in times] for times in rounds])

    def note(self, work: str, rounds: list[list[float]]) -> None:
        ratio = statistics.median(own / other for other, own in rounds)
        self.rows.append([work, *map(statistics.median, zip(*rounds)), f"{ratio:.2f}", len(rounds)])

    def statements(self, work: str, wend: Wend, graph: str, statements: Sequence[str],
                   options: str = "", arguments: Sequence[str] = (), fresh: bool = False) -> None:
        """The builds take turns at each statement. With `fresh`, each has a new connection."""
        flags = ["--graph", graph, *(f"--set={one}" for one in options.split()), *arguments]

        def play_round(number: int) -> list[float]:
            spent = [0.0, 0.0]
            for connection in [[one] for one in statements] if fresh else [list(statements)]:
                with ExitStack() as cleanup:
                    sessions = [Session(build, flags) for build in self.both(wend)]
                    for session in sessions:
                        cleanup.callback(session.close)
                    for statement in connection:
                        number += 1
                        answers = {side: sessions[side].run(statement) for side in turns(number)}
                        agree(work, len(answers[0].rows), len(answers[1].rows))
                        spent = [ms + answers[side].ms for side, ms in enumerate(spent)]
            return spent

        self.repeat(f"{work}, {wend.title}", play_round, len(statements))

    def runs(self, work: str, wend: Wend, run: Callable[[Wend], float]) -> None:
        """For work that `run` times by itself, and undoes."""
        def play_round(number: int) -> list[float]:
            spent = {side: run(self.both(wend)[side]) for side in turns(number + len(self.rows))}
            return [spent[0], spent[1]]

        self.repeat(f"{work}, {wend.title}", play_round)

    def report(self, title: str) -> None:
        table(title, ["Work", "Other build, ms", "This build, ms", "Times as long", "Rounds"],
              self.rows)
        self.rows = []


def turns(number: int) -> tuple[int, int]:
    """Whoever goes second finds the pages in the cache, so the order alternates."""
    return (0, 1) if number % 2 == 0 else (1, 0)


def milliseconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return (time.perf_counter() - start) * 1000
