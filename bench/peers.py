"""Kuzu and Boost.Graph. Each loads the graph first, and only its searches are timed."""

import json
import subprocess
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from contenders import Run
from graphs import Graph, Pair

HERE = Path(__file__).parent


def timed_pairs(command: list[str], pairs: list[Pair]) -> Run:
    """The command answers each pair with a line of JSON: its total or null, and milliseconds."""
    output = subprocess.check_output(command, text=True,
                                     input="".join(f"{a} {b}\n" for a, b in pairs))
    answers = [json.loads(line) for line in output.splitlines()]
    return Run([[*pair, total] for pair, (total, _) in zip(pairs, answers, strict=True)
                if total is not None], [ms for _, ms in answers])


def as_csv(graph: Graph, folder: Path) -> str:
    path = folder / f"{graph.name}.csv"
    if not path.exists():
        with path.open("w") as file:
            file.writelines(f"{start},{end},{cost}\n" for start, end, cost in graph.read())
    return str(path)


@dataclass
class Boost:
    program: Path
    folder: Path

    def routes(self, graph: Graph, pairs: list[Pair]) -> Run:
        return timed_pairs([str(self.program), as_csv(graph, self.folder)], pairs)

    def from_one(self, graph: Graph, source: int) -> dict[str, int]:
        command = [str(self.program), as_csv(graph, self.folder), str(source)]
        reached, total = json.loads(subprocess.check_output(command))
        return {"reached": reached, "sum": total}


@dataclass
class Kuzu:
    """Its package stays in `home` from run to run."""

    home: Path
    folder: Path

    @cached_property
    def package(self) -> Path:
        path = self.home / "node_modules" / "kuzu"
        if not path.exists():
            subprocess.run(["npm", "install", "--silent", "--prefix", self.home, "kuzu@0.11.3"],
                           check=True)
        return path

    def routes(self, graph: Graph, pairs: list[Pair]) -> Run:
        return timed_pairs(["node", str(HERE / "kuzu.js"), str(self.package),
                            as_csv(graph, self.folder), str(graph.nodes)], pairs)
