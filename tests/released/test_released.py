"""What a release stored still opens, and what it offered still works.

Each folder here is named after a released commit, and holds what that commit wrote and printed.
"""

import os
import unittest
from pathlib import Path

from harness import ON_POSTGRES, WEND
from transcript import read, sandbox

RELEASES = [path.parent for path in sorted(Path(__file__).parent.glob("*/setup.txt"))]


class Released(unittest.TestCase):
    maxDiff = None

    def replay(self, name):
        if ON_POSTGRES and "WEND_POSTGRES" not in os.environ:
            raise SystemExit("skipped: WEND_POSTGRES is not set")
        self.assertTrue(RELEASES)
        server = os.environ["WEND_POSTGRES"] if ON_POSTGRES else None
        for release in RELEASES:
            program = Path(WEND).with_name(f"released_{release.name}")
            with sandbox(release, server, {"PROGRAM": str(program)}) as box:
                if name != "setup":
                    box.restore()
                for step in read(release / f"{name}.txt"):
                    with self.subTest(release=release.name, command=step.command):
                        output, errors = box.run(step.command)
                        self.assertEqual(step.output, output, errors)

    def test_the_statements_that_made_its_databases_run(self):
        self.replay("setup")

    def test_its_databases_answer(self):
        self.replay("reading")

    def test_its_databases_take_writes_and_refresh(self):
        self.replay("writing")

    def test_its_flags_and_formats_give_the_same(self):
        self.replay("command")

    def test_a_program_for_its_library_gives_the_same(self):
        self.replay("library")

    @unittest.skipIf(ON_POSTGRES or "EXTENSION" not in os.environ, "there is no extension")
    def test_the_extension_gives_the_same(self):
        self.replay("extension")
