"""The shell, through a real pseudo-terminal."""

import fcntl
import os
import pty
import select
import sqlite3
import struct
import termios
import time
from contextlib import closing

from harness import ENDLESS, EXAMPLE, PATIENCE, InFolder

UP, LEFT, BACKSPACE, CTRL_C, CTRL_D = "\x1b[A", "\x1b[D", "\x7f", "\x03", "\x04"
ROUTE = "MATCH p = ({name: 'Alder'})-[e]-({name: 'Firth'}) CHEAPEST SUM e.km AS km RETURN p;\n"


class Shell(InFolder):
    def open(self, *arguments, columns=80, **environment):
        self.terminal, own = pty.openpty()
        fcntl.ioctl(own, termios.TIOCSWINSZ, struct.pack("4H", 24, columns, 0, 0))
        self.addCleanup(os.close, self.terminal)
        self.process = self.start(
            *arguments, stdin=own, stdout=own, stderr=own, cwd=self.folder, start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0),
            env={"HOME": str(self.folder), "PATH": os.environ["PATH"], "TERM": "xterm",
                 "NO_COLOR": "1", "PAGER": ""} | environment)
        os.close(own)
        self.unread = b""
        return self.send("", "wend> ")

    def send(self, keys, *awaited):
        """Types the keys, and gives what is shown up to the last of the awaited texts."""
        os.write(self.terminal, keys.encode())
        shown = b""
        for text in awaited:
            while text.encode() not in self.unread:
                self.assertTrue(select.select([self.terminal], [], [], 30)[0], (text, self.unread))
                self.unread += os.read(self.terminal, 4096)
            before, found, self.unread = self.unread.partition(text.encode())
            shown += before + found
        # The prompt is drawn a moment before the editor takes over the keyboard.
        while awaited and awaited[-1].endswith("> ") and self.is_cooked():
            time.sleep(0.005)
        return shown.decode()

    def is_cooked(self):
        return termios.tcgetattr(self.terminal)[3] & termios.ICANON

    def table(self, query):
        shown = self.send(query, "┘", "wend> ")
        return shown[shown.index("┌"):shown.index("┘") + 1].splitlines()

    def close(self):
        self.send(CTRL_D)
        self.assertEqual(self.process.wait(PATIENCE), 0)

    def test_a_session(self):
        self.open()
        self.send("RETURN 6 *\n", "...> ")
        self.send("7 AS é;\n", "│ 42 │", "wend> ")
        self.send("RETURN oops;\n", "not defined", "wend> ")
        self.send(":begin\n", "wend*> ")
        self.send(":rollback\n", "wend> ")
        self.send(":help\n", ":schema", "wend> ")
        self.send(":quit\n")
        self.assertEqual(self.process.wait(PATIENCE), 0)

    def test_ctrl_c_cancels_long_work_under_its_bar_and_keeps_the_shell(self):
        self.open()
        self.send("BEGIN;\n", "wend*> ")
        self.send(ENDLESS + "\n", "░", "Ctrl-C cancels")
        self.send(CTRL_C, "\r\x1b[K", "cancelled", "wend*> ")
        self.send("RETURN 'never\n", "...*> ")
        self.send(CTRL_C, "wend*> ")
        self.send("RETURN 100 + 1;\n", "101", "wend*> ")
        self.close()

    def test_ctrl_c_counts_while_the_line_is_being_drawn(self):
        self.open()
        for _ in range(5):
            # So much text keeps the editor busy, and not waiting, when its first word shows.
            self.send("RETURN '" + "x" * 3000, "RETURN")
            self.send(CTRL_C, "\nwend> ")
        self.send("RETURN 100 + 1;\n", "101", "wend> ")

    def test_earlier_lines_can_be_edited(self):
        self.open()
        self.send("RETURN 6 +\n", "...> ")
        self.send("7 AS n;" + UP, "wend> ")
        self.send(BACKSPACE + "*\n", "│ 42 │", "wend> ")
        self.send(UP + LEFT * 6 + "0\n", "│ 420 │", "wend> ")

    def test_history_lasts_and_holds_no_password(self):
        self.open()
        self.send("RETURN 'postgresql://me:secret@/db?password=secret';\n", "1 row", "wend> ")
        self.send("RETURN 6 * 7;\n", "42", "wend> ")
        self.close()
        history = self.folder / ".wend_history"
        self.assertIn("me:", history.read_text())
        self.assertNotIn("secret", history.read_text())
        self.assertEqual(history.stat().st_mode & 0o077, 0)
        self.open()
        self.send(UP + "\n", "42")

    def test_completion(self):
        self.open(self.islands())
        self.send("matc\t(a:p\t {na\t'Ebb'})-[f:f\t]->() retu\ttoup\ta.nam\t), sum(f.kn\t) AS n;\n",
                  "│ EBB ", "│ 28 │", "wend> ")
        listed = self.send("MATCH ()-[f]->() RETURN f.k\t", "knots")
        self.assertIn("km ", listed)
        self.send(CTRL_C, "\nwend> ")
        self.send(":form\tmark\t\n", "\nwend> ")
        self.send("\tRETURN 1 AS n;\n", "| ---: |")

    def test_pasted_tabs_stay(self):
        self.open()
        self.assertEqual(self.table("RETURN\t'a\tb'\tAS\tx;\n")[3], "│ a\\tb │")

    def test_plans_fit_the_terminal(self):
        self.open(self.islands(), columns=50)
        shown = self.send("PROFILE " + ROUTE, "Result", "visited=", "wend> ")
        self.assertLessEqual(max(map(len, shown[shown.index("Result"):].splitlines())), 50)

    def test_tables_fit_the_terminal(self):
        self.open(columns=30)
        lines = self.table("RETURN 'one two three four five six seven' AS text, 123456789 AS n;\n")
        self.assertEqual({len(line) for line in lines}, {30})
        self.assertEqual(" ".join(line.split("│")[1].strip() for line in lines[3:-1]),
                         "one two three four five six seven")
        lines = self.table("RETURN " + ", ".join(f"{i}0000 AS c{i}" for i in range(1, 6)) + ";\n")
        self.assertEqual(lines[1:3], ["│ c1 │ 10000 │", "│ c2 │ 20000 │"])

    def test_paths_plans_and_schema_are_for_people(self):
        self.open(self.islands())
        self.assertIn("(Alder) -[:FERRY]-> (Cairn) -[:FERRY]-> (Firth)", self.table(ROUTE)[3])
        self.send("EXPLAIN " + ROUTE, "Result", "─ CheapestPaths", "wend> ")
        self.send(":schema\n", "(:Port)", "customs  boolean", "(:Port)-[:FERRY]->(:Port)", "wend> ")

    def test_colour_honours_no_color(self):
        for setting, coloured in (("", True), ("1", False)):
            self.open(NO_COLOR=setting)
            shown = self.send("RETURN null AS n; RETURN oops;\n", "not defined", "wend> ")
            self.assertEqual("\x1b[1;31m" in shown and "\x1b[2mnull" in shown, coloured)
            self.assertEqual("\x1b[0m" in shown, coloured)

    def test_only_a_long_table_goes_to_the_pager_which_may_leave_early(self):
        self.open(PAGER="sed -e s/^/paged/ -e 5q")
        self.assertNotIn("paged", self.send("RETURN 1;\n", "1 row", "wend> "))
        shown = self.send("UNWIND range(1, 9223372036854775807) AS x RETURN x;\n",
                          "paged", "wend> ")
        self.assertEqual((shown.count("paged"), "error" in shown), (5, False))
        self.send(":pager off\n", "\nwend> ")
        self.assertNotIn("paged", self.send("UNWIND range(1, 50) AS x RETURN x;\n", "50 rows"))

    def test_a_new_file_is_made_by_an_import_and_by_no_read(self):
        self.assertIn("there is no file new.db", self.open("new.db"))
        self.send("MATCH (n) RETURN n;\n", "no such file", "wend> ")
        self.assertFalse((self.folder / "new.db").exists())
        self.send(f":import --edges '{EXAMPLE}/ferries.csv'\n", "13 edges", "wend> ")
        self.assertEqual(self.table("MATCH (n) RETURN count(*) AS n;\n")[3], "│ 7 │")
        self.assertTrue((self.folder / "new.db").exists())

    def test_tables_with_no_graph_earn_a_suggestion_that_works(self):
        with closing(sqlite3.connect(self.folder / "own.db")) as database:
            database.executescript("CREATE TABLE road (src int, dst int);"
                                   "INSERT INTO road VALUES (1, 2)")
        shown = self.open("own.db")
        self.send(shown[shown.index("CREATE"):shown.rindex(";") + 1].replace("\r", "") + "\n"
                  "MATCH (a)-->(b) RETURN a.id + b.id AS n;\n", "│ 3 │")
