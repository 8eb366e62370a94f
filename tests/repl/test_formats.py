"""Every output format, and that text stays text in each."""

import csv
import io
import json
import subprocess
import xml.etree.ElementTree as xml

from harness import InFolder, wend

NASTY = '=a"<b>&amp;\\N|*x*\x1b[2J\n[l](http://x)'
ROUTE = "MATCH p = ({id: 1})-[e]->({id: 3}) CHEAPEST 2 SUM e.km AS km RETURN km, p"


class Formats(InFolder):
    def output(self, name, query, *arguments):
        return self.succeed(*arguments, "--format", name, "-c", query,
                            "--params", self.file("p.json", json.dumps({"s": NASTY})))

    def towns(self):
        text = io.StringIO()
        csv.writer(text).writerows([("id", "name", "Lat", "lon"), (1, NASTY, 50.5, 4),
                                    (2, "B", 51, 5), (3, "C", 52, 6.5), (4, "D", "", "")])
        database = self.folder / "towns.db"
        self.succeed("import", database, "--nodes", self.file("n.csv", text.getvalue()), "--edges",
                     self.file("e.csv", "from,to,km\n1,2,1\n2,3,2\n1,3,5\n3,4,1\n"))
        return database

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
        query = "RETURN null AS a, '' AS b, 'x,\"y' AS c, '=1+1' AS d, -1 AS e, ['z'] AS f"
        self.assertEqual(self.output("csv", query),
                         'a,b,c,d,e,f\n,"","x,""y",\'=1+1,-1,"[""z""]"\n')
        self.assertEqual(self.output("tsv", "RETURN ' @x' AS `=a`, date('2024-02-29') AS b"),
                         "'=a\tb\n' @x\t2024-02-29\n")

    def test_no_separator_uncovers_a_formula(self):
        texts = [f"a{separator}{gap}{sign}1+1{separator}" for separator in ";,\t\n\r"
                 for gap in ("", " ", '"') for sign in "=+-@"]
        parameters = self.file("texts.json", json.dumps({"texts": texts}))
        for name in ("csv", "tsv"):
            for columns in ("s", "1 AS n, s", "s, [s, s] AS list, 1 AS `a;=b`"):
                text = self.succeed("--format", name, "--params", parameters,
                                    "-c", f"UNWIND $texts AS s RETURN {columns}")
                for separator in ";,\t":
                    cells = [cell for row in csv.reader(io.StringIO(text), delimiter=separator)
                             for cell in row]
                    self.assertGreater(len(cells), len(texts))
                    self.assertEqual([c for c in cells if c.lstrip(' "').startswith(tuple("=+-@"))],
                                     [], (name, columns, separator))

    def test_text_is_changed_only_where_quotes_cannot_protect_it(self):
        self.assertEqual(self.output("csv", "RETURN 'a;=1+1' AS s"), 's\n"a;=1+1"\n')
        self.assertEqual(self.output("csv", "RETURN 'a;=1+1' AS s, 'a;b' AS t, 'a,=b' AS u"),
                         's,t,u\n"a;\'=1+1",a;b,"a,=b"\n')
        self.assertEqual(self.output("tsv", "RETURN [1, -2] AS l, 'a,b' AS s"),
                         "l\ts\n[1,-2]\ta,b\n")
        rows = csv.reader(io.StringIO(self.output("csv", r"""RETURN 1, ['";=', '\\', ';-']""")))
        self.assertEqual(json.loads(list(rows)[1][1]), ['";=', "\\", ";-"])

    def test_noncharacters_are_spelled_out(self):
        spelled = r"\ufffe\uffff\ufdd0\ud83f\udfff\u0000"
        for name in ("table", "markdown"):
            shown = self.output(name, f"RETURN '{spelled}' AS s")
            self.assertIn(spelled, shown.replace("\\\\", "\\"))
        accents = "e" + "\u0301" * 300
        drawing = self.output("dot", f"""CREATE p = ({{name: '{spelled}'}})
            -[:`R\ufffe` {{`w\uffff`: 1}}]->({{name: '{accents}'}}) RETURN p, 1 AS `n\ufffe`""")
        drawn = subprocess.run(["dot", "-Tsvg"], input=drawing, text=True, capture_output=True,
                               check=True)
        self.assertCountEqual(
            [text.text for text in xml.fromstring(drawn.stdout).findall(".//{*}text")],
            [spelled, accents[:200] + "...", r"R\ufffe", r"w\uffff 1", r"blue: n\ufffe = 1"])

    def test_geojson_keeps_a_property_and_a_column_of_one_name(self):
        def properties(columns):
            done = wend("--format", "geojson", "-c",
                        f"CREATE (n {{k: 1}})-[e:R {{k: 2}}]->() RETURN {columns}")
            return ([feature["properties"] for feature in json.loads(done.stdout)["features"]],
                    "rename the column" in done.stderr)

        self.assertEqual(properties("n, n.k AS k"), ([{"k": 1}], False))
        self.assertEqual(properties("n, [e] AS es, null AS k"),
                         ([{"k": None, "n.k": 1}, {"k": None, "es.k": 2}], True))
        self.assertEqual(properties("n, 3 AS k, 4 AS `n.k`"),
                         ([{"k": 3, "n.k": 4, "n.n.k": 1}], True))

    def test_json_is_exact(self):
        query = "RETURN $s AS s, 9007199254740993 AS i, 0.1 + 0.2 AS f, 1 / 0.0 AS x"
        row = {"s": NASTY, "i": 9007199254740993, "f": 0.1 + 0.2, "x": "Infinity"}
        self.assertEqual(json.loads(self.output("json", query)), [row])
        self.assertEqual(json.loads(self.output("jsonl", query)), row)

    def test_markdown_has_no_markup(self):
        self.assertEqual(self.output("markdown", "RETURN $s AS a_b, 1 AS _n").splitlines(), [
            r"| a_b | \_n |",
            "| --- | ---: |",
            r'| =a"&lt;b&gt;&amp;amp;\\N\|\*x\*\\u001b\[2J\\n\[l\](http\://x) | 1 |',
            ""])

    def test_graphviz_draws_each_element_once_with_its_text(self):
        drawn = subprocess.run(["dot", "-Tsvg"], input=self.output("dot", ROUTE, self.towns()),
                               text=True, capture_output=True, check=True)
        self.assertEqual(drawn.stderr, "")
        texts = [text.text for text in xml.fromstring(drawn.stdout).findall(".//{*}text")]
        self.assertCountEqual(texts, [
            NASTY.replace("\x1b", r"\u001b").replace("\n", r"\n"), "B", "C", *["EDGE"] * 3,
            "km 1", "km 2", "km 5", "blue: km = 3", "orange: km = 5"])
        self.assertIn("nothing to draw", wend("--format", "dot", "-c", "RETURN 1").stderr)

    def test_geojson_puts_longitude_first(self):
        database = self.towns()

        def features(query):
            return [(feature["geometry"], feature["properties"])
                    for feature in json.loads(self.output("geojson", query, database))["features"]]

        self.assertEqual(features(ROUTE), [
            ({"type": "LineString", "coordinates": [[4, 50.5], [5, 51], [6.5, 52]]}, {"km": 3}),
            ({"type": "LineString", "coordinates": [[4, 50.5], [6.5, 52]]}, {"km": 5})])
        self.assertEqual(features("MATCH (n {id: 1}) RETURN n"), [
            ({"type": "Point", "coordinates": [4, 50.5]},
             {"id": 1, "name": NASTY, "Lat": 50.5, "lon": 4})])
        self.assertEqual(features("MATCH (n {id: 9}) RETURN n"), [])
        unplaced = "MATCH p = ()-->({id: 4}) RETURN p"
        self.assertEqual(features(unplaced), [(None, {})])
        self.assertIn("no coordinates",
                      wend(database, "--format", "geojson", "-c", unplaced).stderr)

    def test_an_error_leaves_no_whole_document(self):
        for name in ("json", "geojson"):
            done = wend("--format", name, "-c", "UNWIND [1, 0] AS x RETURN 1 / x AS y")
            self.assertEqual(done.returncode, 1)
            self.assertRaises(ValueError, json.loads, done.stdout)
