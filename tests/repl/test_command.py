"""The wend command, as a user meets it. WEND names the program."""

import json
import os
import pty
import select
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

WEND = os.environ["WEND"]
EXAMPLE = Path(__file__).resolve().parents[2] / "examples" / "islands"
ENDLESS = "UNWIND range(1, 9223372036854775807) AS x RETURN count(x);"


def wend(*arguments, script=""):
    return subprocess.run([WEND, *arguments], input=script, text=True, capture_output=True,
                          timeout=60)


class InFolder(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def file(self, name, text, encoding="utf-8"):
        (self.folder / name).write_text(text, encoding=encoding)
        return str(self.folder / name)


class Scripts(InFolder):
    def test_inputs_run_in_order(self):
        script = self.file("a.cypher", "RETURN 2 AS n;\r\nRETURN 'é' AS n", "utf-16")
        done = wend("--format", "jsonl", "-c", "RETURN 1 AS n", "-f", script, "-c", "RETURN 4 AS n")
        self.assertEqual(done.stdout, '{"n":1}\n{"n":2}\n{"n":"é"}\n{"n":4}\n')

    def test_semicolons_in_strings_and_comments(self):
        done = wend("--format", "jsonl",
                    script="RETURN 'x;y' // no end;\nAS s; // done\nRETURN 2 AS n; /* ; */")
        self.assertEqual((done.returncode, done.stdout), (0, '{"s":"x;y"}\n{"n":2}\n'))

    def test_an_error_stops_the_script_and_shows_its_place(self):
        script = self.file("bad.cypher", "RETURN 1;\n\nRETURN 2; WITH 1 AS total RETURN totl;\n"
                                         "RETURN 3;")
        done = wend("--format", "csv", "-f", script)
        self.assertEqual((done.returncode, done.stdout), (1, "1\n1\n2\n2\n"))
        self.assertEqual(done.stderr.splitlines(), [
            f"{script}:3:34: error: the variable `totl` is not defined",
            " 3 | RETURN 2; WITH 1 AS total RETURN totl;",
            "   |                                  ^^^^",
            "hint: did you mean `total`?"])
        done = wend("--format", "csv", "--keep-going", "-f", script)
        self.assertEqual((done.returncode, done.stdout[-4:]), (1, "3\n3\n"))

    def test_parameters(self):
        done = wend("--format", "json", "--params", self.file("p.json", '{"a": [1, 2.0]}'),
                    "--param", "b='x'", script="// c\n:param c = 3\nRETURN $a + $b + $c AS all")
        self.assertEqual(json.loads(done.stdout), [{"all": [1, 2.0, "x", 3]}])

    def test_bad_usage(self):
        for arguments in (["--nonsense"], ["--format", "xml"], ["--set", "state=disk"],
                          ["--param", "a=oops"], ["-f", "/no/such/file"], ["a.db", "b.db"],
                          [str(self.folder / "no" / "such.db")], ["--graph", "none"], ["import"]):
            with self.subTest(arguments):
                done = wend(*arguments)
                self.assertEqual((done.returncode, done.stdout), (2, ""))
                self.assertIn("error", done.stderr)

    def test_interrupt(self):
        with subprocess.Popen([WEND, "--format", "csv", "-c", "RETURN 1;" + ENDLESS],
                              stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
            process.stdout.readline()
            while process.poll() is None:
                process.send_signal(signal.SIGINT)
                select.select([process.stdout], [], [], 0.5)
                try:
                    process.wait(0.5)
                except subprocess.TimeoutExpired:
                    pass
        self.assertEqual(process.returncode, 130)

    def test_the_example(self):
        database = str(self.folder / "islands.db")
        imported = wend("import", database, "--nodes", f"Port={EXAMPLE}/ports.csv",
                        "--edges", f"FERRY={EXAMPLE}/ferries.csv")
        self.assertEqual(wend(database, "-c", imported.stdout.splitlines()[-1]).returncode, 0)
        done = wend(database, "-f", str(EXAMPLE / "tour.cypher"))
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        self.assertIn("['Alder', 'Brine', 'Dunlin', 'Gannet']", done.stdout)
        self.assertEqual(wend("import", database, "--edges", "/no/such/file").returncode, 1)


class Formats(unittest.TestCase):
    def test_table_counts_columns_and_spells_out_escapes(self):
        done = wend("-c", r"UNWIND ['日本', '\u001b[2J'] AS s RETURN s, size(s) * 5 AS n")
        self.assertEqual(done.stdout.splitlines(), [
            "┌───────────┬────┐",
            "│ s         │ n  │",
            "├───────────┼────┤",
            "│ 日本      │ 10 │",
            r"│ \u001b[2J │ 20 │",
            "└───────────┴────┘",
            "2 rows"])

    def test_csv_keeps_text_as_text(self):
        done = wend("--format", "csv", "-c",
                    "RETURN null AS a, '' AS b, 'x,\"y' AS c, '=1+1' AS d, -1 AS e, ['z'] AS f")
        self.assertEqual(done.stdout, 'a,b,c,d,e,f\n,"","x,""y",\'=1+1,-1,"[""z""]"\n')


class Shell(InFolder):
    def start(self):
        self.terminal, own = pty.openpty()
        self.process = self.enterContext(subprocess.Popen(
            [WEND], stdin=own, stdout=own, stderr=own,
            env={"HOME": str(self.folder), "TERM": "xterm", "NO_COLOR": "1"}))
        os.close(own)
        self.addCleanup(os.close, self.terminal)
        self.addCleanup(self.process.kill)
        self.send("", "wend> ")

    def send(self, keys, *awaited):
        os.write(self.terminal, keys.encode())
        seen = b""
        for text in awaited:
            while text.encode() not in seen:
                self.assertTrue(select.select([self.terminal], [], [], 20)[0], (text, seen))
                seen += os.read(self.terminal, 4096)
            seen = seen.split(text.encode(), 1)[1]

    def test_a_session(self):
        self.start()
        self.send("RETURN 6 *\n", "...> ")
        self.send("7 AS é;\n", "│ 42 │", "wend> ")
        self.send("RETURN oops;\n", "not defined", "wend> ")
        self.send("BEGIN;\n", "wend*> ")
        self.send(f"RETURN 1; {ENDLESS}\n", "1 row\r\n")
        while not select.select([self.terminal], [], [], 0.2)[0]:
            self.process.send_signal(signal.SIGINT)
        self.send("RETURN 100 + 1;\n", "101")
        self.send(":quit\n")
        self.assertEqual(self.process.wait(20), 0)

    def test_history_lasts(self):
        self.start()
        self.send("RETURN 6 * 7;\n", "42", "wend> ")
        self.send(":quit\n")
        self.process.wait(20)
        self.start()
        self.send("\x10\x10\n", "42")
