"""What other programs do to the tables. None of it may fail because of wend."""


def attempt(trial, statements):
    """A transaction that fails is tried again without wend's triggers and indexes, and undone."""
    database = trial.database
    error = database.attempt(statements, trial.data.duplicates(trial.schema.tables))
    if error and (removal := database.removal_of_wend()):
        assert database.attempt(removal + statements, keep=False), (
            f"a foreign write fails only because of wend\n  statement: {'; '.join(statements)}\n"
            f"  came: {error}")
    trial.judge.tally["foreign writes", "refused" if error else "compared"] += 1
    return not error


def insert_row(trial, table):
    return [trial.data.insertion(table)]


def delete_row(trial, table):
    return [f"DELETE FROM {table.name} WHERE tag = {trial.data.some_tag(table) or 0}"]


def change_cost(trial, table):
    return [trial.data.change_of_cost(table)]


def change_property(trial, table):
    return [trial.data.change_of(table, trial.dice.choice(trial.data.free_columns(table)))]


def change_key(trial, table):
    return [trial.data.change_of_key(table)]


def add_index(trial, table):
    leading = [end.columns for end in table.ends] or [table.referenced]
    columns = trial.dice.choice(leading + [[trial.dice.choice(["s", "w"])]])
    return [index_on(trial, table, columns)]


def index_on(trial, table, columns):
    parts = [trial.back_end.draw_index_column(trial.dice, name, table.columns[name])
             for name in columns]
    partial = " WHERE tag % 2 = 0" * (trial.dice.random() < 0.1)
    return (f"CREATE INDEX {trial.data.new_name('index')} ON {table.name} "
            f"({', '.join(parts)}){partial}")


def prepare(trial):
    """What the tables have been through before wend first sees them."""
    for table in trial.schema.edges:
        for end in table.ends:
            if trial.dice.random() < 0.65:
                trial.database.run(index_on(trial, table, end.columns))
    for change in trial.back_end.PREPARATIONS:
        if trial.dice.random() < 0.15:
            attempt(trial, change(trial, trial.dice.choice(trial.schema.edges)))


def add_column(trial, table):
    """A new column makes no path index stale, and can be dropped again."""
    column = trial.data.new_name("spare")
    before = trial.ask("SHOW PATH INDEXES")
    attempt(trial, [f"ALTER TABLE {table.name} ADD COLUMN {column} INTEGER DEFAULT 1"])
    after = trial.ask("SHOW PATH INDEXES")
    if trial.judge.succeeded("new columns", before):
        trial.judge.compare("new columns", after, before.rows)
    return [f"ALTER TABLE {table.name} DROP COLUMN {column}"] * (trial.dice.random() < 0.3)


def maintain(trial, table):
    """This may move rows, and cannot run in a transaction."""
    trial.database.run(trial.dice.choice(trial.back_end.MAINTENANCE).format(table=table.name))
    return []


# With the weight of each.
CHANGES = {insert_row: 4, delete_row: 3, change_cost: 6, change_property: 3, change_key: 4,
           add_index: 2, add_column: 1.5, maintain: 1}


def write(trial):
    """Makes one change that the tables accept, if a few draws find one."""
    for _ in range(4):
        change = trial.draw(CHANGES | trial.back_end.CHANGES)
        statements = change(trial, trial.dice.choice(trial.schema.tables + trial.schema.edges))
        if not statements or attempt(trial, statements):
            return
