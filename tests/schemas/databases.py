"""The database as another program uses it: through SQL, on a connection of its own."""

import os
import sqlite3

from harness import PATIENCE


class Database:
    """Every statement that takes effect is added to the transcript."""

    def __init__(self, transcript):
        self.transcript = transcript

    def rows(self, statement):
        cursor = self.connection.cursor()
        cursor.execute(statement)
        return cursor.fetchall() if cursor.description else []

    def run(self, *statements):
        for statement in statements:
            self.transcript.append(f"sql> {statement};")
            self.rows(statement)

    def attempt(self, statements, violations=None, keep=True):
        """Runs a transaction, and gives the error that it ends in, if any.

        It is undone if the query `violations` then finds a row, or `keep` is false.
        """
        self.rows("BEGIN")
        try:
            for statement in statements:
                self.rows(statement)
            keep = keep and not (violations and self.rows(violations))
        except self.Error as error:
            self.connection.cursor().execute("ROLLBACK")
            return str(error)
        self.rows("COMMIT" if keep else "ROLLBACK")
        if keep:
            self.transcript += [f"sql> {statement};" for statement in statements]
        return None

    def cells(self, relation, columns):
        """The cells of each row by their columns' names, in the order of the rows' tags."""
        selected = ", ".join(map(self.cell, columns))
        return {tag: dict(zip(columns, cells)) for tag, *cells in
                self.rows(f"SELECT tag AS place, {selected} FROM {relation} ORDER BY place")}


def quoted(text):
    return "'" + text.replace("'", "''") + "'"


class Sqlite(Database):
    Error = sqlite3.Error

    def __init__(self, transcript, folder, encoding):
        super().__init__(transcript)
        self.address = str(folder / "test.db")
        self.connection = sqlite3.connect(self.address, PATIENCE, isolation_level=None)
        self.run(f"PRAGMA encoding = '{encoding}'")
        self.rows("PRAGMA synchronous = OFF")
        # Before 3.42 the Bloom filter of an automatic index can lose rows that RTRIM holds equal.
        self.rows("PRAGMA automatic_index = OFF")

    def close(self):
        self.connection.close()

    def cell(self, column):
        return column

    def literal(self, value):
        if value is None or value != value:
            return "NULL"
        if isinstance(value, bytes):
            return f"x'{value.hex()}'"
        return quoted(value) if isinstance(value, str) else str(value).replace("inf", "9e999")

    def removal_of_wend(self):
        """The statements that take wend's triggers and indexes off the user's tables."""
        return [f'DROP {kind} "{name}"' for kind, name in self.rows(
            "SELECT type, name FROM sqlite_schema WHERE type IN ('trigger', 'index') "
            "AND name LIKE 'wend%' AND tbl_name NOT LIKE 'wend%'")]


class Postgres(Database):
    """A database of its own, since an encoding and a publication each apply to a whole one."""

    def __init__(self, transcript, server, options):
        import psycopg2  # The tests of SQLite run without it.

        super().__init__(transcript)
        self.Error = psycopg2.Error
        self.name = f"schemas_{os.getpid()}"
        self.address = f"{server}&dbname={self.name}"
        self.server = self.connection = psycopg2.connect(server)
        self.server.autocommit = True
        self.version = self.server.server_version // 10000
        self.run(f"CREATE DATABASE {self.name} TEMPLATE template0 {options}",
                 f"ALTER DATABASE {self.name} SET search_path = app, renamed, public")
        self.connection = psycopg2.connect(
            self.address, client_encoding="UTF8",
            options="-c TimeZone=UTC -c DateStyle=ISO -c IntervalStyle=iso_8601 -c jit=off")
        self.connection.autocommit = True
        self.run("CREATE SCHEMA app")

    def close(self):
        self.connection.close()
        self.server.cursor().execute(f"DROP DATABASE {self.name} (FORCE)")
        self.server.close()

    def cell(self, column):
        return f"{column}::text"

    def literal(self, value):
        if value is None:
            return "NULL"
        return quoted("\\x" + value.hex() if isinstance(value, bytes) else str(value))

    def removal_of_wend(self):
        """The statements that take wend's triggers and indexes off the user's tables."""
        return [statement for statement, in self.rows(
            "SELECT format('DROP TRIGGER %I ON %s', tgname, tgrelid::regclass) FROM pg_trigger "
            "WHERE tgname LIKE '%wend%' AND tgparentid = 0 UNION ALL "
            "SELECT format('DROP INDEX IF EXISTS %I', indexname) FROM pg_indexes "
            "WHERE indexname LIKE 'wend%' AND tablename NOT LIKE 'wend%'")]
