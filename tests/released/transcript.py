"""Shell commands with what a released wend printed for them, and the databases that they run on.

In a transcript, `$ ` starts a command and `> ` continues it. The lines that follow are its standard
output, and a last line such as `[1]` is an exit status other than 0. Comments may stand before a
command, and a blank line before them.

Commands run in a copy of the release's folder, and can use:

    wend        the command
    $DB         the database
    sql TEXT    runs SQL on it, as another program would
    program     the release's program.cpp, compiled
    $EXTENSION  the SQLite extension
"""

import gzip
import os
import re
import shutil
import subprocess
import sys
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

PSQL = ["psql", "--quiet", "--no-psqlrc", "--no-align", "--tuples-only", "--set=ON_ERROR_STOP=1"]
FUNCTIONS = f"""
set -o pipefail
wend() {{ "$WEND" "$@"; }}
program() {{ "$PROGRAM" "$@"; }}
sql() {{
  if [[ $DB == postgres* ]]; then {' '.join(PSQL)} "$DB" -c "$1"; else sqlite3 "$DB" "$1"; fi
}}
"""


@dataclass
class Step:
    source: str  # The command as the transcript has it, with the comments before it.
    command: str
    output: str


def read(path: Path) -> list[Step]:
    comments = r"(?:\n?#.*\n)*"
    pattern = rf"({comments}\$ (.*\n(?:> .*\n)*))((?:.*\n)*?)(?={comments}\$ |\Z)"
    text = path.read_text(encoding="utf-8")
    found = re.findall(pattern, text)
    if not found or "".join(source + output for source, _, output in found) != text:
        raise ValueError(f"{path} is no transcript")
    return [Step(source, command.replace("\n> ", "\n"), output)
            for source, command, output in found]


@dataclass
class Sandbox:
    folder: Path
    database: str
    environment: dict[str, str]

    def run(self, command: str) -> tuple[str, str]:
        """Gives the output as a transcript has it, and the standard error."""
        done = subprocess.run(["bash", "-c", FUNCTIONS + command], cwd=self.folder,
                              env=os.environ | self.environment | {"DB": self.database},
                              stdin=subprocess.DEVNULL, capture_output=True, timeout=120)
        status = f"[{done.returncode}]\n" if done.returncode != 0 else ""
        return done.stdout.decode() + status, done.stderr.decode()

    def restore(self) -> None:
        """Fills the database with what the release wrote."""
        if self.database.startswith("postgres"):
            dump = gzip.decompress((self.folder / "postgres.sql.gz").read_bytes())
            subprocess.run([*PSQL, self.database], input=dump, stdout=subprocess.DEVNULL,
                           check=True)
            subprocess.run([sys.executable, self.folder / "restamp.py", self.database], check=True)
        else:
            file = gzip.decompress((self.folder / "sqlite.db.gz").read_bytes())
            Path(self.database).write_bytes(file)


@contextmanager
def sandbox(release: Path, server: str | None, environment: dict[str, str]) -> Iterator[Sandbox]:
    """A copy of the release's folder, with an empty database on the server or else in a file."""
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(shutil.copytree(release, Path(temporary) / "release"))
        if server is None:
            yield Sandbox(folder, str(folder / "sqlite.db"), environment)
            return
        name = f"released_{uuid.uuid4().hex}"
        subprocess.run([*PSQL, server, "-c", f"CREATE DATABASE {name}"], check=True)
        try:
            yield Sandbox(folder, f"{server}&dbname={name}", environment)
        finally:
            subprocess.run([*PSQL, server, "-c", f"DROP DATABASE {name} WITH (FORCE)"], check=True)
