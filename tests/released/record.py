"""Makes a release's databases, and writes its output into its transcripts.

scripts/record-release runs this with the release's folder as its argument, and with WEND, PROGRAM,
EXTENSION and WEND_POSTGRES set.
"""

import gzip
import os
import re
import subprocess
import sys
from pathlib import Path

from transcript import Sandbox, read, sandbox


def play(path: Path, box: Sandbox) -> str:
    text = ""
    for step in read(path):
        output, errors = box.run(step.command)
        if re.search(r"^\[\d+\]\n\Z", output, re.MULTILINE):
            print(f"{path.name}: this fails: {step.command}{errors}", file=sys.stderr)
        text += step.source + output
    return text


def save(box: Sandbox, release: Path) -> None:
    if box.database.startswith("postgres"):
        dump = subprocess.check_output(["pg_dump", "--no-owner", box.database])
        # Only a recent psql knows these two commands, and their key is random.
        name, content = "postgres.sql.gz", re.sub(rb"(?m)^\\(un)?restrict .*\n", b"", dump)
    else:
        name, content = "sqlite.db.gz", Path(box.database).read_bytes()
    (release / name).write_bytes(gzip.compress(content, mtime=0))


def record(path: Path) -> None:
    servers: list[str | None] = [None]
    if path.stem != "extension":
        servers.append(os.environ["WEND_POSTGRES"])
    texts = []
    for server in servers:
        with sandbox(path.parent, server, {}) as box:
            if path.stem != "setup":
                box.restore()
            texts.append(play(path, box))
            if path.stem == "setup":
                save(box, path.parent)
    path.write_text(texts[0], encoding="utf-8")
    if texts[-1] != texts[0]:
        subprocess.run(["diff", "-u", path, "-"], input=texts[-1].encode())
        sys.exit(f"{path.name}: SQLite and PostgreSQL differ")


if __name__ == "__main__":
    for transcript in sorted(Path(sys.argv[1]).glob("*.txt"), key=lambda p: p.stem != "setup"):
        record(transcript)
