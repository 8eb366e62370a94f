"""Schemas on PostgreSQL, and the changes to them that only PostgreSQL has."""

import math
import os
from dataclasses import replace
from decimal import Decimal

import values
from databases import Postgres, quoted
from layout import draw_schema, draw_view
from model import KeyType, Type, Types

# With Python's name for each.
ENCODINGS = {"UTF8": "utf-8", "LATIN1": "latin-1", "WIN1252": "cp1252", "KOI8R": "koi8-r",
             "EUC_JP": "euc-jp"}
STATES = ["open", "Ann", "z", "ann", "Bo", "a_n", "10", "9"]
# What a column's type needs, by a word of its name. Only those in use are created.
DEFINITIONS = {
    "citext": "CREATE EXTENSION citext SCHEMA public",
    "caseless": "CREATE COLLATION caseless "
                "(provider = icu, locale = 'und-u-ks-level2', deterministic = false)",
    "english": "CREATE COLLATION english (provider = icu, locale = 'en')",
    "state": f"CREATE TYPE state AS ENUM ({', '.join(map(quoted, STATES))})",
    "amount": "CREATE DOMAIN amount AS numeric CHECK (VALUE <> 13)",
    "serial_number": "CREATE DOMAIN serial_number AS bigint",
    "citext_code": "CREATE DOMAIN citext_code AS citext",
    "caseless_code": "CREATE DOMAIN caseless_code AS text COLLATE caseless",
}
# The types of text, each with its collation, under which an end is compared with such a key.
TEXTS = {
    "text": '"default"',
    "varchar(12)": '"default"',
    'text COLLATE "C"': '"C"',
    "text COLLATE english": "english",
    "char(8)": '"default"',
    "citext": '"default"',
    "citext_code": '"default"',
    "text COLLATE caseless": "caseless",
    "caseless_code": "caseless",
}
SETTINGS = {
    "TimeZone": ["America/New_York", "Asia/Kolkata", "Pacific/Auckland"],
    "DateStyle": ["German", "SQL,DMY", "Postgres,MDY"],
    "IntervalStyle": ["sql_standard", "postgres_verbose"],
    "bytea_output": ["escape"],
    "extra_float_digits": ["0", "-5"],
    "standard_conforming_strings": ["off"],
    "array_nulls": ["off"],
    "enable_seqscan": ["off"],
    "enable_hashjoin": ["off"],
}


def types_for(encoding):
    def encodable(value):
        return not isinstance(value, str) or value == value.encode(
            ENCODINGS[encoding], "replace").decode(ENCODINGS[encoding])

    def each(names, kind, cells=()):
        return [Type(sql, kind, list(filter(encodable, cells))) for sql in names]

    def integers(bits):
        return [number for number in values.INTEGERS if -2**bits <= number < 2**bits]

    numbers = ["smallint", "integer", "bigint", "serial_number", "numeric(25)", "numeric", "amount"]
    wide = values.INTEGER_KEYS[3:] + [10**22, 10**22 + 1, Decimal("2.5"), Decimal("4.0")]
    number_keys = [values.INTEGER_KEYS] * 4 + [wide] * 3
    decimals = [0, 1, "1.00", "0.1", "0.10000000000000000001", 2**53, 2**53 + 1, "1e-200", "1e200",
                "NaN", "Infinity"]
    text = each(["text"], "text")
    return Types(
        keys=[
            *(KeyType(sql, "number key", keys, each(numbers, "number key"), [50, 2**53 + 3],
                      values.respell_number) for sql, keys in zip(numbers, number_keys)),
            *(KeyType(sql, "text", list(filter(encodable, values.TEXT_KEYS)), each(TEXTS, "text"),
                      ["New", "007"], values.respell_text, "{key} = {end} COLLATE " + collation)
              for sql, collation in TEXTS.items()),
            KeyType("uuid", "text", values.UUID_KEYS, text,
                    [values.UUID_KEYS[0].replace("abcd", "dcba")],
                    lambda key: [key.upper()], "{key}::text = {end}::text"),
            KeyType("state", "text", STATES, text, join="{key}::text = {end}::text"),
            KeyType("date", "text", values.DATE_KEYS, unused=["2030-01-02"]),
            KeyType("bytea", "text", values.BINARY_KEYS, unused=["\\x00ff10"]),
        ],
        edge_keys=[Type("numeric", "number key"), Type("citext", "text"), Type("bytea", "binary")],
        costs=(each(["smallint", "integer", "bigint"], "integer", values.INTEGER_COSTS)
               + each(["real", "numeric(6, 2)"], "float", values.FLOAT_COSTS)
               + each(["float8"], "float", values.FLOAT_COSTS + [math.inf])
               + each(["interval"], "duration", values.TIMES["duration"])),
        properties={
            "s": each(TEXTS, "text", values.STRINGS) + each(["state"] * 2, "text", STATES),
            "i": [Type(sql, "integer", integers(bits)) for sql, bits in
                  {"smallint": 15, "integer": 31, "bigint": 63, "serial_number": 63}.items()],
            "f": (each(["float8"] * 4, "float", values.FLOATS)
                  + each(["real"], "float", [0.0, 0.1, 1.0, 7.0, 1e-30, 3e38, math.inf, math.nan])
                  + each(["numeric", "amount"], "float", decimals)
                  + each(["numeric"], "float", [1, "1e400", "-1e400", "1e-400"])),
            "b": each(["boolean"], "boolean", [True, False]),
            "t": [Type(sql, kind, values.TIMES[kind]) for sql, kind in
                  zip(["date", "timestamp", "timestamptz", "time", "interval"], values.TIMES)],
        },
        documents=each(["jsonb", "jsonb", "json", "text"], "document", values.DOCUMENTS),
        labels=each(["text", "citext", "text COLLATE caseless"], "labels", values.LABELS))


def create(dice, transcript, folder):
    """Gives a new database, and the schema of its empty tables."""
    encoding = dice.choice(["UTF8"] * 5 + list(ENCODINGS))
    locale = dice.choice(["", "", " LOCALE_PROVIDER icu ICU_LOCALE 'en'"])
    database = Postgres(transcript, os.environ["WEND_POSTGRES"],
                        f"ENCODING '{encoding}' LOCALE 'C'{locale}")
    schema = draw_schema(dice, types_for(encoding))
    used = " ".join(type.sql for table in schema.tables for type in table.columns.values())
    database.run(*(statement for word, statement in DEFINITIONS.items() if word in used))
    for table in schema.tables:
        create_table(dice, database, table)
    if dice.random() < 0.35:
        for table in schema.edges:
            for statement in foreign_keys(schema, table, "ON UPDATE CASCADE"):
                database.attempt([statement])  # Not every pair of types can have one.
    database.run("CREATE TABLE audit (id serial PRIMARY KEY)")
    return database, schema


def create_table(dice, database, table):
    parts = {name: f"{name} {type.sql}" for name, type in table.columns.items()}
    if table.generated:
        storage = dice.choice(["STORED", "VIRTUAL", "VIRTUAL"])
        parts["w"] += (" GENERATED ALWAYS AS (base * 2) "
                       + (storage if database.version >= 18 else "STORED"))
    parts = list(parts.values())
    if table.primary_key:
        parts.append(f"PRIMARY KEY ({', '.join(table.primary_key)})")
    unique = table.referenced and table.key != table.referenced
    if unique:
        parts.append(f"UNIQUE ({', '.join(table.referenced)})")
    creation = f"CREATE TABLE {table.name} ({', '.join(parts)})"
    divider = (table.primary_key or table.referenced or table.ends[1].columns)[0]
    form = dice.choices(["plain", "partitioned", "inherited", "view"], [6, 2.5, 1, 1])[0]
    # An enum is hashed by its values' OIDs, which differ from run to run.
    if form == "partitioned" and not unique and table.columns[divider].sql != "state":
        table.parts = [f"{table.name}_{remainder}" for remainder in range(2)]
        database.run(f"{creation} PARTITION BY HASH ({divider})", *(
            f"CREATE TABLE {part} PARTITION OF {table.name} "
            f"FOR VALUES WITH (MODULUS 2, REMAINDER {remainder})"
            for remainder, part in enumerate(table.parts)))
        if table.referenced and dice.random() < 0.4:
            table.mapped = dice.choice(table.parts)
        return
    database.run(creation)
    if form == "inherited":
        table.parts = [f"{table.name}_child"]
        database.run(f"CREATE TABLE {table.parts[0]} () INHERITS ({table.name})")
    elif form == "view":
        database.run(draw_view(dice, table))


def foreign_keys(schema, table, option):
    return [f"ALTER TABLE {table.name} ADD FOREIGN KEY ({', '.join(end.columns)}) REFERENCES "
            f"{end.nodes.name} ({', '.join(end.nodes.referenced)}) {option}"
            for end in table.ends if schema.nodes]


def draw_settings(dice):
    """The variables that a wend process gets in its environment."""
    options = [f"-c {name}={dice.choice(choices)}" for name, choices in SETTINGS.items()
               if dice.random() < 0.4]
    return {"PGOPTIONS": " ".join(options)}


def draw_index_column(dice, name, type):
    return name + dice.choice([""] * 5 + [" DESC", ' COLLATE "C"' * (type.sql in TEXTS)])


def upsert_row(trial, table):
    cost = table.cost_column
    return [f"{trial.data.insertion(replace(table, parts=[]), trial.data.some_tag(table))} "
            f"ON CONFLICT ({', '.join(table.primary_key or ['tag'])}) "
            f"DO UPDATE SET {cost} = excluded.{cost}"]


def add_unchecked_constraint(trial, table):
    """NOT VALID leaves the rows that break it. NOT NULL can be so from PostgreSQL 18."""
    if table.ends and trial.database.version >= 18 and trial.dice.random() < 0.6:
        return [f"ALTER TABLE {table.name} ADD NOT NULL {column} NOT VALID"
                for end in table.ends for column in end.columns]
    return foreign_keys(trial.schema, table, "NOT VALID")


def add_trigger(trial, table):
    cost, name = table.cost_column, trial.data.new_name(trial.dice.choice(["a", "z"]))
    changed = f"UPDATE ON {table.name} FOR EACH ROW WHEN (NEW.{cost} <> OLD.{cost})"
    when, body = trial.dice.choice([
        (f"AFTER INSERT OR UPDATE OR DELETE ON {table.name} FOR EACH ROW",
         "INSERT INTO audit DEFAULT VALUES"),
        (f"BEFORE {changed}", "IF OLD.tag % 2 = 0 THEN RETURN NULL; END IF"),
        (f"AFTER {changed}", f"UPDATE {table.name} SET {cost} = OLD.{cost} "
                             "WHERE tag = NEW.tag + 1 AND pg_trigger_depth() = 1"),
        # This changes a column that the statement does not name.
        (f"BEFORE UPDATE ON {table.name} FOR EACH ROW WHEN (NEW.tag < 0)",
         f"NEW.tag := OLD.tag; NEW.{cost} := OLD.{cost} + OLD.{cost}"),
    ])
    trial.schema.costs_have_effects |= changed in when
    return [f"CREATE FUNCTION {name}() RETURNS trigger LANGUAGE plpgsql "
            f"AS $$BEGIN {body}; RETURN NEW; END$$",
            f"CREATE TRIGGER {name} {when} EXECUTE FUNCTION {name}()",
            f"UPDATE {table.name} SET tag = -tag WHERE tag % 2 = 0" if "tag < 0" in when
            else trial.data.change_of_cost(table)]


def publish(trial, table):
    """A published table with no replica identity refuses UPDATE and DELETE."""
    names = [name for table in trial.schema.tables for name in [table.name, *table.parts]]
    return [*(f"ALTER TABLE {name} REPLICA IDENTITY FULL" for name in names),
            "CREATE PUBLICATION everything FOR ALL TABLES"]


def rename_schema(trial, table):
    return ["ALTER SCHEMA app RENAME TO renamed", trial.data.change_of_cost(table)]


def rename_states(trial, table):
    """Swaps two values of the enum, which changes rows and fires no trigger."""
    first, second = map(quoted, trial.dice.sample(STATES, 2))
    return [f"ALTER TYPE state RENAME VALUE {old} TO {new}"
            for old, new in ((first, "'-'"), (second, first), ("'-'", second))]


def rewrite_costs(trial, table):
    cost = table.cost_column
    return [f"ALTER TABLE {table.name} ALTER {cost} TYPE {trial.schema.cost.sql} "
            f"USING {cost} * (tag % 3 + 1)"]


def truncate(trial, table):
    return [f"TRUNCATE {trial.dice.choice(table.parts or [table.name])}"]


def add_child(trial, table):
    """A table that starts to inherit brings its rows along, with no INSERT into the parent."""
    child = replace(table, name=trial.data.new_name("child"), parts=[])
    return [f"CREATE TABLE {child.name} (LIKE {table.name} INCLUDING GENERATED)",
            trial.data.insertion(child), f"ALTER TABLE {child.name} REPLICA IDENTITY FULL",
            f"ALTER TABLE {child.name} INHERIT {table.name}"]


# With the weight of each.
CHANGES = {upsert_row: 2, add_unchecked_constraint: 2, add_trigger: 3, publish: 1.5,
           rename_schema: 1, rename_states: 4, rewrite_costs: 1, truncate: 0.5, add_child: 1}
# What may be done to the tables once they have rows, before wend first sees them.
PREPARATIONS = [add_trigger, add_unchecked_constraint, publish]
MAINTENANCE = ["ANALYZE {table}", "VACUUM FULL {table}"]
