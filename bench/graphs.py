"""The graphs of the benchmark, as edge lists that wend can import."""

import gzip
import os
import random
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

Edge = tuple[int, int, int]
Pair = tuple[int, int]


@dataclass
class Graph:
    """Its nodes are numbered from 1."""

    name: str
    title: str
    nodes: int
    path: Path

    def read(self) -> Iterator[Edge]:
        with gzip.open(self.path, "rt") if self.path.suffix == ".gz" else self.path.open() as lines:
            for start, end, cost in (line.split()[-3:] for line in lines if line[0] not in "cp"):
                yield int(start), int(end), int(cost)

    @cached_property
    def edges(self) -> list[Edge]:
        return list(self.read())

    def sample(self, count: int, seed: int) -> list[int]:
        return random.Random(seed).sample(range(1, self.nodes + 1), count)

    def pairs(self, count: int) -> list[Pair]:
        dice = random.Random(1)
        return [(dice.randint(1, self.nodes), dice.randint(1, self.nodes)) for _ in range(count)]

    def turns(self, count: int) -> list[list[int]]:
        """Random runs of three different nodes."""
        onward: dict[int, list[int]] = {}
        for start, end, _ in self.edges:
            onward.setdefault(start, []).append(end)
        dice = random.Random(2)
        found: list[list[int]] = []
        while len(found) < count:
            first, second, _ = dice.choice(self.edges)
            third = dice.choice(onward.get(second, [first]))
            if third != first:
                found.append([first, second, third])
        return found


def written(name: str, title: str, nodes: int, edges: Iterator[Edge], folder: Path) -> Graph:
    path = folder / f"{name}.txt"
    with path.open("w") as file:
        file.writelines(f"{start} {end} {cost}\n" for start, end, cost in edges)
    return Graph(name, title, nodes, path)


def road(folder: Path) -> Graph:
    path = Path(os.environ.get("WEND_DATA", ""), "dimacs-ny", "USA-road-d.NY.dedup.gr.gz")
    if path.exists():
        return Graph("road", "New York", 264_346, path)
    return grid("road", "A generated grid, for want of New York", 430, folder)


def grid(name: str, title: str, side: int, folder: Path) -> Graph:
    dice = random.Random(3)

    def streets() -> Iterator[Edge]:
        for node in range(1, side * side + 1):
            for other in (node + 1 if node % side else 0, node + side):
                if 0 < other <= side * side:
                    cost = dice.randint(100, 2500)
                    yield from ((node, other, cost), (other, node, cost))

    return written(name, title, side**2, streets(), folder)


def uniform(name: str, title: str, nodes: int, edges: int, folder: Path) -> Graph:
    dice = random.Random(4)
    drawn = ((dice.randint(1, nodes), dice.randint(1, nodes), dice.randint(1, 100))
             for _ in range(edges))
    return written(name, title, nodes, drawn, folder)


def power_law(folder: Path) -> Graph:
    """By preferential attachment, with edges both ways."""
    nodes = 200_000
    dice = random.Random(5)

    def attachments() -> Iterator[Edge]:
        ends = [1]
        for node in range(2, nodes + 1):
            for other in {dice.choice(ends) for _ in range(3)}:
                cost = dice.randint(1, 100)
                ends += (node, other)
                yield from ((node, other, cost), (other, node, cost))

    return written("power", "Power law", nodes, attachments(), folder)
