"""Strings compare by their code points, whichever encoding the database stores them in."""

import os
import tempfile
import unittest
from pathlib import Path

from databases import Postgres, Sqlite
from harness import ON_POSTGRES
from session import Session


class Encodings(unittest.TestCase):
    def setUp(self):
        if not ON_POSTGRES:
            database = Sqlite([], Path(self.enterContext(tempfile.TemporaryDirectory())),
                              "UTF-16le")
        elif "WEND_POSTGRES" in os.environ:
            database = Postgres([], os.environ["WEND_POSTGRES"], "ENCODING 'WIN1252' LOCALE 'C'")
        else:
            raise SystemExit("skipped: WEND_POSTGRES is not set")
        self.addCleanup(database.close)
        # In both encodings the bytes of these three are in another order than their code points.
        database.run("CREATE TABLE word (id text PRIMARY KEY)",
                     "INSERT INTO word VALUES ('ÿ'), ('Œ'), ('€')")
        self.session = Session("wend", database.address, {})
        self.addCleanup(self.session.close)
        self.words("CREATE PROPERTY GRAPH g VERTEX TABLES (word)")

    def words(self, statement):
        answer = self.session.ask(statement)
        self.assertEqual(answer.error, "")
        return [word for word, in answer.rows]

    def test_order(self):
        self.assertEqual(self.words("MATCH (n) WHERE n.id > 'ÿ' RETURN n.id ORDER BY n.id"),
                         ["Œ", "€"])
        self.assertEqual(self.words("MATCH (n) RETURN max(n.id)"), ["€"])

    def test_a_string_that_the_encoding_may_lack_finds_nothing(self):
        self.assertEqual(self.words("MATCH (n) WHERE n.id IN ['Москва', '€'] RETURN n.id"), ["€"])
        self.assertEqual(self.words("MATCH (n) WHERE n.id CONTAINS 'ю' RETURN n.id"), [])
