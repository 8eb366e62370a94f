"""The wend command, as a script meets it."""

import json
import os
import signal
import sqlite3
from contextlib import closing

from harness import ENDLESS, EXAMPLE, PATIENCE, InFolder, wend


class Scripts(InFolder):
    def test_inputs_run_in_order(self):
        script = self.file("a.cypher", "RETURN 2 AS n;\r\nRETURN 'é' AS n", "utf-16")
        done = wend("--format", "jsonl", "-c", "RETURN 1 AS n", "-f", script, "-c", "RETURN 4 AS n")
        self.assertEqual(done.stdout, '{"n":1}\n{"n":2}\n{"n":"é"}\n{"n":4}\n')

    def test_a_script_may_be_saved_in_any_way_and_piped(self):
        lines = ["// é", ":param a => 'é'", "", ":format jsonl", "RETURN $a AS a;", ""]
        for end, encoding in (("\r", "utf-8"), ("\r\n", "utf-8-sig"), ("\r\n", "utf-16")):
            with self.subTest(end=end, encoding=encoding):
                path = self.file("a.cypher", end.join(lines), encoding)
                self.assertEqual(self.succeed("-f", path), '{"a":"é"}\n')
                with open(path) as file:
                    self.assertEqual(self.start(stdin=file).stdout.read(), '{"a":"é"}\n')

    def test_input_that_cannot_be_read_is_no_empty_script(self):
        with open(self.folder / "for-writing", "w") as file:
            process = self.start(stdin=file)
        self.assertEqual(process.wait(PATIENCE), 1)
        self.assertIn("cannot read standard input", process.stderr.read())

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
                          [str(self.folder / "no" / "such.db")], ["--graph", "none"], ["import"],
                          ["--replica", f"postgresql:///db?host={self.folder}"]):
            with self.subTest(arguments):
                done = wend(*arguments)
                self.assertEqual((done.returncode, done.stdout), (2, ""))
                self.assertIn("error", done.stderr)

    def test_one_ctrl_c_is_enough(self):
        process = self.start("--format", "csv", "-c", "RETURN 1;" + ENDLESS)
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(PATIENCE), 130)

    def test_no_message_shows_a_password(self):
        for arguments in ([f"postgresql://me:secret@/db?host={self.folder}"],
                          [f"{self.folder}/host=here password=secret"],
                          ["-c", ":use postgresql://me:secret@/db"]):
            done = wend(*arguments, "-c", "MATCH (n) RETURN n")
            self.assertIn("error", done.stderr)
            self.assertNotIn("secret", done.stderr)

    def test_output_goes_to_a_file_and_back(self):
        database = self.islands()
        rows = self.folder / "rows.csv"
        script = f":format csv\n:output {rows}\nRETURN 1 AS a;\n:output\nRETURN 2 AS b;"
        self.assertEqual(self.succeed(script=script), "b\n2\n")
        self.assertEqual(rows.read_text(), "a\n1\n")
        self.assertIn("is the database", wend(database, script=f":output {database}").stderr)

    def test_a_query_on_tables_with_no_graph_suggests_one(self):
        with closing(sqlite3.connect(self.folder / "own.db")) as database:
            database.execute("CREATE TABLE road (src int, dst int)")
        self.assertIn("SOURCE KEY (src)",
                      wend(self.folder / "own.db", "-c", "MATCH (n) RETURN n").stderr)

    def test_the_example(self):
        database = str(self.folder / "islands.db")
        imported = wend("import", database, "--nodes", f"Port={EXAMPLE}/ports.csv",
                        "--edges", f"FERRY={EXAMPLE}/ferries.csv")
        self.assertEqual(wend(database, "-c", imported.stdout.splitlines()[-1]).returncode, 0)
        done = wend(database, "-f", str(EXAMPLE / "tour.cypher"))
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        self.assertIn("['Alder', 'Brine', 'Dunlin', 'Gannet']", done.stdout)
        self.assertEqual(wend("import", database, "--edges", "/no/such/file").returncode, 1)


class MissingFiles(InFolder):
    def test_no_read_makes_one(self):
        for query, status in (("MATCH (n) RETURN n.create // CREATE", 2), ("RETURN 'CREATE'", 0),
                              ("SHOW PROPERTY GRAPHS", 2), (":schema", 2)):
            with self.subTest(query):
                done = wend(self.folder / "typo.db", "-c", query)
                self.assertEqual((done.returncode, os.listdir(self.folder)), (status, []))
                self.assertIn("typo.db", done.stderr)

    def test_nor_does_an_import_that_fails(self):
        done = wend("import", self.folder / "new.db", "--edges", "-", script="1 2\n3\n")
        self.assertEqual((done.returncode, os.listdir(self.folder)), (1, []))

    def test_an_import_from_a_pipe_does(self):
        self.assertIn("3 nodes", self.succeed("import", self.folder / "new.db", "--edges", "-",
                                              script="1 2\n2 3\n"))

    def test_a_write_does_and_keeps_what_came_before(self):
        database = self.folder / "new.db"
        script = ":set memory=64MB\nMATCH (n) DETACH DELETE n; BEGIN; CREATE (); ROLLBACK;\n:set\n"
        self.assertIn("64MB", self.succeed(database, script=script + "CREATE (:Kept);"))
        self.assertEqual(self.succeed(database, "--format", "jsonl", "-c",
                                      "MATCH (n) RETURN labels(n) AS l"), '{"l":["Kept"]}\n')
