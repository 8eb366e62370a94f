"""Runs the examples in the README and the manual, and follows their links. WEND names the program.

Each page runs from top to bottom, in a folder that holds examples/ and islands.db. A block's fence
says what becomes of it:

    cypher        is a script for the page's database, and must succeed
    cypher error  must fail
    sql run       is given to the sqlite3 shell, on the same database
    psql run      is given to psql, on a new database of the server in WEND_POSTGRES
    psql error    the same, and must fail
    sh run        is given to bash, and `python run` to Python
    cpp run       is a whole program, which is built with the library and run
    output        is what the block before it has to print

No other block is run. A line <!-- database: NAME --> changes the page's database. A picture
that a page draws must say what the one of that name beside the page does.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import textwrap
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ["WEND"]).resolve().parent
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
PART = re.compile(r"^<!-- database: (\S+) -->$|^ *```([^\n]*)\n(.*?)^ *```$", re.M | re.S)
IMPORT = ("wend import islands.db --nodes Port=examples/islands/ports.csv "
          "--edges FERRY=examples/islands/ferries.csv")
# conda-forge's linker does not find the libraries that libwend needs, though the loader does.
BUILD_AND_RUN = (f"${{CXX:-c++}} -std=c++20 -x c++ - -I{shlex.quote(str(ROOT / 'include'))} "
                 "-Lbuild/lib -lwend -Wl,--allow-shlib-undefined -o program && "
                 "LD_LIBRARY_PATH=build/lib ./program")
FAILURES = {"cypher error": 1, "psql error": 3}


def lines(text):
    return [line.rstrip() for line in text.rstrip().split("\n")]


def prose(page):
    return PART.sub("", page.read_text())


def anchors(page):
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", prose(page), re.M)}


def words_in(picture):
    """Graphviz may lay it out in another way, but not with other words."""
    return sorted(re.findall(r">([^<]+)</text>", picture.read_text()))


class Manual(unittest.TestCase):
    def run_in(self, folder, command, text):
        environment = os.environ | {"PATH": f"{BUILD}:{os.environ['PATH']}",
                                    "LD_LIBRARY_PATH": str(BUILD),
                                    "PYTHONPATH": str(BUILD / "python")}
        return subprocess.run(command, input=text, text=True, capture_output=True, cwd=folder,
                              env=environment, timeout=120)

    def psql(self, page):
        """The command for a new database of the page's own."""
        server, name = os.environ["WEND_POSTGRES"], f"manual_{page.stem.lower()}"
        command = ["psql", "--no-psqlrc", "--quiet", "--set=ON_ERROR_STOP=1"]
        self.run_in(ROOT, [*command, server], f"CREATE DATABASE {name}").check_returncode()
        return [*command, f"{server}&dbname={name}"]

    def check_examples(self, page):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        shutil.copytree(ROOT / "examples", folder / "examples")
        (folder / "build").symlink_to(BUILD)
        self.run_in(folder, IMPORT.split(), "").check_returncode()
        database, done, text = "islands.db", None, page.read_text()
        psql = self.psql(page) if "```psql" in text else None
        for part in PART.finditer(text):
            chosen, fence, block = part.groups()
            database = chosen or database
            command = {"cypher": ["wend", database], "cypher error": ["wend", database],
                       "sql run": ["sqlite3", "-bail", database], "python run": [sys.executable],
                       "psql run": psql, "psql error": psql,
                       "cpp run": ["bash", "-c", BUILD_AND_RUN],
                       "sh run": ["bash", "-e", "-o", "pipefail"]}.get(fence)
            with self.subTest(line=text.count("\n", 0, part.start()) + 1):
                if fence == "output":
                    self.assertEqual(lines(done.stdout), lines(textwrap.dedent(block)))
                elif command:
                    done = self.run_in(folder, command, textwrap.dedent(block))
                    self.assertEqual(done.returncode, FAILURES.get(fence, 0), done.stderr)
        for drawn in folder.glob("*.svg"):
            self.assertEqual(words_in(drawn), words_in(page.parent / drawn.name))

    def test_links(self):
        for page in PAGES:
            for name, anchor in re.findall(r"\]\((?!\w+:)([\w./-]*)#?([\w-]*)\)", prose(page)):
                with self.subTest(page=page.name, link=f"{name}#{anchor}"):
                    target = page.parent / name if name else page
                    self.assertTrue(target.exists())
                    self.assertTrue(not anchor or anchor in anchors(target))

    def test_every_flag_is_in_the_manual_and_the_manual_page(self):
        usage = "".join(self.run_in(ROOT, ["wend", *words, "--help"], "").stdout
                        for words in ([], ["import"]))
        manual = "".join((ROOT / "docs" / name).read_text() for name in ("command.md", "import.md"))
        page = (ROOT / "docs" / "wend.1").read_text().replace("\\-", "-")
        flags = set(re.findall(r"--[a-z-]+", usage))
        self.assertIn("--skip-bad-rows", flags)
        self.assertEqual([flag for flag in flags if flag not in manual or flag not in page], [])


for each in PAGES:
    setattr(Manual, f"test_{each.stem}", lambda self, page=each: self.check_examples(page))

if __name__ == "__main__":
    unittest.main()
