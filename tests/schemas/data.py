"""Draws rows, and the SQL that inserts and changes them."""

import itertools


def edge_key(kind, tag):
    """A key that no other edge has."""
    return {"number key": 2**53 + tag, "text": f"Edge {tag}", "binary": bytes([0, tag, 255])}[kind]


class Data:
    def __init__(self, dice, database, schema):
        self.dice, self.database, self.schema = dice, database, schema
        self.tags = itertools.count(1)
        self.numbers = itertools.count(1)

    def fill(self):
        """Rows that a type or a constraint refuses are left out, and their edges then dangle."""
        for table in self.schema.nodes:
            for key in table.candidates[self.dice.choice([0, 1]):]:
                self.database.attempt([self.insertion(table, key=key)], self.duplicates([table]))
        for table in self.schema.edges:
            for _ in range(self.dice.randint(16, 24) // len(self.schema.edges)):
                self.database.attempt([self.insertion(table)])

    def duplicates(self, tables):
        """A query for repeated tags and keys, which not every table has a constraint against."""
        return " UNION ALL ".join(
            f"SELECT 1 FROM {table.name} GROUP BY {', '.join(columns)} HAVING count(*) > 1"
            for table in tables for columns in (["tag"], table.referenced) if columns)

    def new_name(self, prefix):
        return f"{prefix}_{next(self.numbers)}"

    def some_tag(self, table):
        rows = self.database.rows(f"SELECT tag FROM {table.name} ORDER BY tag")
        return self.dice.choice(rows)[0] if rows else None

    def some_rows(self, table):
        return self.dice.choice([f"tag = {self.some_tag(table) or 0}",
                                 f"tag % 3 = {self.dice.randrange(3)}"])

    def cell(self, table, column):
        nullable = column != table.cost_column
        if nullable and self.dice.random() < 0.15:
            return None
        return self.dice.choice(table.columns[column].values)

    def end(self, end):
        """Mostly a node's key. Sometimes another spelling of it, or null."""
        cells = {}
        for column, referenced, value in zip(end.columns, end.nodes.referenced,
                                             self.dice.choice(end.nodes.candidates)):
            if self.schema.nodes and self.dice.random() < 0.25:
                value = self.dice.choice(end.nodes.columns[referenced].respell(value))
            cells[column] = None if self.dice.random() < 0.03 else value
        return cells

    def free_columns(self, table):
        """Those that are no key, no end and no cost."""
        return [name for name in [*self.schema.properties, "doc", "kinds"] if name in table.columns]

    def insertion(self, table, tag=None, key=None):
        row = {"tag": tag or next(self.tags)}
        if table.referenced:
            row |= zip(table.referenced, key or self.dice.choice(table.candidates))
        elif "id" in table.columns:
            row["id"] = edge_key(table.columns["id"].kind, row["tag"])
        for end in table.ends:
            row |= self.end(end)
        for column in [table.cost_column, *self.free_columns(table)]:
            row[column] = self.cell(table, column)
        children = [part for part in table.parts if part.endswith("child")]
        return (f"INSERT INTO {self.dice.choice([table.name, *children])} ({', '.join(row)}) "
                f"VALUES ({', '.join(map(self.database.literal, row.values()))})")

    def update(self, table, cells, condition):
        """Through the table, or straight in one of its partitions or children."""
        changes = ", ".join(f"{name} = {self.database.literal(value)}"
                            for name, value in cells.items())
        target = self.dice.choice([table.name, *table.parts])
        return f"UPDATE {target} SET {changes} WHERE {condition}"

    def change_of(self, table, column):
        return self.update(table, {column: self.cell(table, column)}, self.some_rows(table))

    def change_of_cost(self, table):
        return self.change_of(table, table.cost_column)

    def change_of_key(self, table):
        """Moves an edge, or gives a node another key."""
        cells = (self.end(self.dice.choice(table.ends)) if table.ends
                 else dict(zip(table.referenced, self.dice.choice(table.candidates))))
        return self.update(table, cells, f"tag = {self.some_tag(table) or 0}")
