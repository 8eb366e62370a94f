"""A wend process that stays up, and answers one statement after another."""

import json
import os
import re
import select
import subprocess
from dataclasses import dataclass, field

from harness import PATIENCE, WEND

MESSAGE = re.compile(r"<stdin>[:\d]*: ((?!notice)[a-z ]+: .*)")
# The errors by which wend declines a statement and gives its own reason.
REFUSALS = ("error:", "not supported:", "data error:", "argument error:", "type error:",
            "arithmetic error:", "database error: table `", "limit reached: this text does not")


@dataclass
class Answer:
    statement: str
    session: "Session"
    rows: list = field(default_factory=list)
    error: str = ""
    remarks: str = ""  # All that went to standard error.

    @property
    def refused(self):
        return self.error.startswith(REFUSALS)


class Session:
    def __init__(self, name, address, settings):
        self.name = name
        self.description = " ".join([name, *(f"{key}='{text}'" for key, text in settings.items())])
        self.pending = b""
        self.process = subprocess.Popen(
            [WEND, address, "--format", "jsonl", "--keep-going", "--timing",
             "--set", f"timeout={PATIENCE // 4}s"], env=os.environ | settings, bufsize=0,
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)

    def ask(self, statement):
        """`--timing` marks the end of each answer."""
        answer = Answer(statement, self)
        self.process.stdin.write(f"{statement};\n".encode())
        while not (line := self.line(answer)).startswith("Time: "):
            if line.startswith("{"):
                answer.rows.append(tuple(json.loads(line).values()))
                continue
            answer.remarks += line + "\n"
            if message := MESSAGE.match(line):
                answer.error = message[1]
        return answer

    def line(self, answer):
        while b"\n" not in self.pending:
            ready = select.select([self.process.stdout], [], [], PATIENCE)[0]
            chunk = ready and self.process.stdout.read(1 << 16)
            if not chunk:
                self.process.kill()
                raise AssertionError(f"{self.description} {'ended' if ready else 'hung'} in\n"
                                     f"{answer.statement}\n{answer.remarks}")
            self.pending += chunk
        line, _, self.pending = self.pending.partition(b"\n")
        return line.decode()

    def close(self):
        """A sanitizer reports as the process ends. The status 1 means that a statement failed."""
        if self.process.returncode is None:
            last_words = self.process.communicate(timeout=PATIENCE)[0].decode()
            assert self.process.returncode in (0, 1, -9) and "Sanitizer" not in last_words, (
                f"wend ended with status {self.process.returncode}\n{last_words}")
