"""Schemas on SQLite, and the changes to them that only SQLite has."""

import math

import values
from databases import Sqlite
from documents import BINARY_DOCUMENTS
from layout import draw_schema, draw_view
from model import KeyType, Type, Types

TEXTS = ["TEXT", "TEXT COLLATE NOCASE", "TEXT COLLATE RTRIM", "VARCHAR(20)"]
STRICT_TYPES = {"INT", "INTEGER", "REAL", "TEXT", "BLOB", "ANY"}


def respell(value):
    if isinstance(value, bytes):
        return [value.decode("latin-1").replace("\0", "")]
    if isinstance(value, str):
        return values.respell_text(value) + [value.encode()] + [1] * (value == "1")
    return values.respell_number(value) + [float(value)]


def types_for(strict):
    untyped = "ANY" if strict else ""

    def usable(types):
        return [type for type in types if not strict or type.sql.split()[0] in STRICT_TYPES]

    def key(sql, keys, ends, unused):
        # The unary plus takes the end's affinity away, and the left column's collation prevails.
        return KeyType(sql, "stored key", keys, usable(Type(end, "stored key") for end in ends),
                       unused, respell, "{key} = +{end}")

    def each(names, kind, cells):
        return usable(Type(sql, kind, cells) for sql in names)

    numeric = ["INTEGER", "BIGINT", "NUMERIC", "TEXT", untyped]
    mixed = [1, "1", 2, "2", "a", "A", b"a", 2**53, 2**53 + 1]
    return Types(
        keys=usable([
            *(key(sql, values.INTEGER_KEYS, numeric, [50, 2**53 + 3])
              for sql in ("INTEGER", "INTEGER", "INT", "DECIMAL(20, 0)")),
            key("NUMERIC", values.INTEGER_KEYS + [2.5], numeric, [50, 2**53 + 3]),
            *(key(sql, values.TEXT_KEYS, TEXTS + ["INTEGER", untyped], ["New", "007"])
              for sql in TEXTS + TEXTS[1:3]),
            key("UUID", values.UUID_KEYS, TEXTS, [values.UUID_KEYS[0].replace("abcd", "dcba")]),
            key("DATE", values.DATE_KEYS, ["TEXT"], ["2030-01-02"]),
            key("BLOB", values.BINARY_KEYS, [untyped], ["\\x00ff10"]),
            *(key(sql, mixed, TEXTS + numeric, [50, "51"])
              for sql in (untyped, f"{untyped} COLLATE NOCASE")),
        ]),
        edge_keys=usable([Type("NUMERIC", "number key"), Type("TEXT COLLATE NOCASE", "text"),
                          Type("BLOB", "binary")]),
        costs=(each(["INTEGER", "INT"], "integer", values.INTEGER_COSTS)
               + each(["REAL", "NUMERIC"], "float", values.FLOAT_COSTS)
               + each(["REAL"], "float", values.FLOAT_COSTS + [math.inf])),
        properties={
            "s": each(TEXTS, "text", values.STRINGS),
            "i": each(["INTEGER", "BIGINT"], "integer", values.INTEGERS),
            "f": each(["REAL", "DOUBLE", "NUMERIC"], "float", values.FLOATS + [2**53 + 1]),
            "b": each(["BOOLEAN"], "boolean", [0, 1, "true", "false"]),
            "u": each([untyped, f"{untyped} COLLATE NOCASE", "INT", "STRING"], "any",
                      [1, 1.0, "1", 2.5, 7, "7", "Ann", "ann", 2**53 + 1, 2.0**53]),
            "t": (each(["DATE"], "date", values.TIMES["date"])
                  + each(["DATETIME", "TIMESTAMP"], "localdatetime", values.TIMES["localdatetime"])
                  + each(["TIME"], "localtime", values.TIMES["localtime"])),
        },
        documents=(each(["JSON", "TEXT"], "document", values.DOCUMENTS)
                   + each(["JSONB"], "document", values.DOCUMENTS + BINARY_DOCUMENTS * 2)),
        labels=each(TEXTS, "labels", values.LABELS))


def create(dice, transcript, folder):
    """Gives a new database, and the schema of its empty tables."""
    database = Sqlite(transcript, folder, dice.choice(["UTF-8"] * 4 + ["UTF-16le", "UTF-16be"]))
    if dice.random() < 0.7:
        database.run("PRAGMA journal_mode = WAL")
    strict = dice.random() < 0.15
    schema = draw_schema(dice, types_for(strict))
    for table in schema.tables:
        database.run(definition(dice, schema, table, strict))
        if dice.random() < 0.1:
            database.run(draw_view(dice, table))
    database.run("CREATE TABLE audit (tag)")
    return database, schema


def definition(dice, schema, table, strict):
    parts = {name: f"{name} {type.sql}" for name, type in table.columns.items()}
    if table.generated:
        parts["w"] += f" AS (base * 2) {dice.choice(['VIRTUAL', 'STORED'])}"
    parts = list(parts.values())
    options = ["STRICT"] * strict
    if table.primary_key:
        # An index may compare under another collation than its column does.
        collation = dice.choice([""] * 8 + [" COLLATE BINARY", " COLLATE NOCASE"])
        parts.append(f"PRIMARY KEY ({', '.join(table.primary_key)}{collation})")
        options += ["WITHOUT ROWID"] * (dice.random() < 0.3)
    if table.referenced and table.key != table.referenced:
        parts.append(f"UNIQUE ({', '.join(table.referenced)})")
    if table.ends and dice.random() < 0.2:
        parts.append(f"UNIQUE ({', '.join(table.ends[0].columns + table.ends[1].columns)})")
    # The program that writes leaves foreign keys unenforced, as SQLite does by default.
    if schema.nodes and dice.random() < 0.3:
        parts += [f"FOREIGN KEY ({', '.join(end.columns)}) REFERENCES {end.nodes.name} "
                  f"({', '.join(end.nodes.referenced)})" for end in table.ends]
    return f"CREATE TABLE {table.name} ({', '.join(parts)}) {', '.join(options)}".rstrip()


def draw_settings(dice):
    """The variables that a wend process gets in its environment."""
    return {}


def draw_index_column(dice, name, type):
    return name + dice.choice([""] * 5 + [" COLLATE NOCASE", " COLLATE BINARY", " DESC"])


def replace_row(trial, table):
    """The rows that REPLACE deletes fire no trigger."""
    tag = trial.dice.choice([None, trial.data.some_tag(table)])
    return [trial.data.insertion(table, tag).replace("INSERT", "INSERT OR REPLACE", 1)]


def replace_by_update(trial, table):
    return [trial.data.change_of_key(table).replace("UPDATE", "UPDATE OR REPLACE", 1)]


def add_trigger(trial, table):
    """The newest trigger runs first, and RAISE(IGNORE) abandons those that would follow it."""
    event = trial.dice.choice(["UPDATE", "UPDATE", "INSERT", "DELETE"])
    cost = table.cost_column
    changed = f"UPDATE ON {table.name} WHEN NEW.{cost} <> OLD.{cost}"
    harmless = [f"AFTER {event} ON {table.name} BEGIN {body}; END"
                for body in ("SELECT RAISE(IGNORE)", "INSERT INTO audit VALUES (1)")]
    trigger = trial.dice.choice(harmless + [
        harmless[0],
        f"BEFORE {changed} BEGIN SELECT RAISE(IGNORE) WHERE OLD.tag % 2 = 0; END",
        f"AFTER {changed} BEGIN UPDATE {table.name} SET {cost} = 1 WHERE tag = NEW.tag + 1; END",
    ])
    trial.schema.costs_have_effects |= trigger not in harmless
    creation = f"CREATE TRIGGER {trial.data.new_name('users')} {trigger}"
    return [creation, trial.data.change_of_cost(table)]


def remake_table(trial, table):
    """Drops a table, makes it again with other rows, and restores its indexes and triggers."""
    first, *others = (sql for sql, in trial.database.rows(
        f"SELECT sql FROM sqlite_schema WHERE tbl_name = '{table.name}' AND sql NOT NULL "
        "ORDER BY type <> 'table', rowid"))
    rows = [trial.data.insertion(table).replace("INSERT", "INSERT OR IGNORE", 1)
            for _ in range(12 if table.ends else 3)]
    return [f"DROP TABLE {table.name}", first, *rows, *others]


def empty_table(trial, table):
    return [f"DELETE FROM {table.name}", *(trial.data.insertion(table) for _ in range(3))]


# With the weight of each.
CHANGES = {replace_row: 4, replace_by_update: 2, add_trigger: 4, remake_table: 1.5,
           empty_table: 0.3}
# What may be done to the tables once they have rows, before wend first sees them.
PREPARATIONS = [add_trigger]
MAINTENANCE = ["VACUUM", "ANALYZE"]
