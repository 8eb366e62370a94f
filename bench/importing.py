"""wend import against the sqlite3 shell, and its memory on ten times as much."""

import random
import subprocess
import time
from pathlib import Path

from arena import Arena, agree, table

EDGES = 1_000_000
ROUNDS = 3
# The number of edges, and what their keys start with.
SIZES = ((EDGES, ""), (EDGES, "node-"), (10 * EDGES, ""), (10 * EDGES, "node-"))
# With a file of nodes, the peer loads that too. Without one it is spared finding them.
PEER_NODES = """
CREATE TABLE nodes (id TEXT PRIMARY KEY);
.import --csv --skip 1 {path} nodes
"""
PEER = """
CREATE TABLE edges (source INTEGER, target INTEGER, weight INTEGER);
.import --csv --skip 1 {path} edges
CREATE INDEX edges_out ON edges (source, target, weight);
CREATE INDEX edges_in ON edges (target, source, weight);
"""


def write_files(folder: Path, edges: int, prefix: str) -> tuple[Path, Path]:
    """Random edges among a third as many nodes, whose keys start with the prefix."""
    dice = random.Random(6)
    nodes = edges // 3
    with (folder / "nodes.csv").open("w") as file:
        file.write("id\n")
        file.writelines(f"{prefix}{node}\n" for node in range(nodes))
    with (folder / "edges.csv").open("w") as file:
        file.write("source,target,weight\n")
        file.writelines(f"{prefix}{dice.randrange(nodes)},{prefix}{dice.randrange(nodes)},"
                        f"{dice.randint(1, 100)}\n" for _ in range(edges))
    return folder / "nodes.csv", folder / "edges.csv"


def measure(command: list[str], database: Path, edges: int) -> tuple[float, float]:
    """Seconds, and the peak of resident memory in MB. The database is checked, and removed."""
    start = time.perf_counter()
    peak = 0.0
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        # What the kernel says of a child that has ended includes the memory of its parent.
        while process.poll() is None:
            for line in Path(f"/proc/{process.pid}/status").read_text().splitlines():
                if line.startswith("VmHWM:"):
                    peak = int(line.split()[1]) / 1024
            time.sleep(0.01)
    seconds = time.perf_counter() - start
    count = subprocess.check_output(["sqlite3", database, "SELECT count(*) FROM edges"])
    agree(command[0], (process.returncode, int(count)), (0, edges))
    database.unlink()
    return seconds, peak


def imports(arena: Arena) -> None:
    database = arena.folder / "import.db"
    wend = [str(arena.sqlite.program), "import", str(database)]
    rows: list[list[object]] = []
    for edges, prefix in SIZES:
        nodes, path = write_files(arena.folder, edges, prefix)
        script = PEER.format(path=path)
        if prefix:
            script = script.replace("source INTEGER, target INTEGER", "source TEXT, target TEXT")
            script += PEER_NODES.format(path=nodes).lstrip()
        peer = ["sqlite3", str(database), *script.strip().splitlines()]
        own = [*wend, "--edges", str(path), *(["--nodes", str(nodes)] if prefix else [])]
        rounds = [(measure(own, database, edges), measure(peer, database, edges))
                  for _ in range(ROUNDS if edges == EDGES else 1)]
        (seconds, peak), (peer_seconds, _) = (min(times) for times in zip(*rounds))
        rows.append([f"{edges:,}", "Text, with a file of nodes" if prefix else "Integers", seconds,
                     peer_seconds, f"{seconds / peer_seconds:.2f}", peak])
    table("Import", ["Edges", "Keys", "wend, s", "sqlite3, s", "Ratio", "wend's peak, MB"], rows)


SECTIONS = {"import": imports}
