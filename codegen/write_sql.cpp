#include "codegen/write_sql.hpp"

#include "codegen/element_sql.hpp"

namespace wend {
namespace {

ColumnRefs bareAll(const Columns& columns) {
  ColumnRefs refs;
  for (const Column& column : columns) refs.push_back(bare(column));
  return refs;
}

/// Untyped, so that the database reads it as its column's type.
Sql cell(std::size_t index) { return Sql::argument(index, ColumnType::Untyped); }

Sql orAbort(const Dialect& dialect) {
  return dialect.traits().hasConflictClauses ? Sql("OR ABORT ") : Sql();
}

SqlStatement returning(const Dialect& dialect, const ElementTable& table, Sql text, bool readBack) {
  const Columns columns = readBack ? elementColumns(table) : Columns();
  if (readBack) text += sql(" RETURNING {}", dialect.readAll(bareAll(columns)));
  SqlStatement statement = text.render(dialect, typesOf(columns));
  statement.byIndex = !table.info->opaque && table.info->canProbe(table.locator);
  return statement;
}

}  // namespace

SqlStatement insertElements(const Dialect& dialect, const ElementTable& table,
                            const Columns& columns, std::size_t rows, bool readBack) {
  const Sql name = Sql::name(table.info->name);
  if (columns.empty()) {
    return returning(dialect, table, sql("INSERT {}INTO {} DEFAULT VALUES", orAbort(dialect), name),
                     readBack);
  }
  SqlList names;
  for (const Column& column : columns) names.push_back(Sql::name(column.name));
  SqlList tuples;
  for (std::size_t row = 0; row < rows; ++row) {
    SqlList cells;
    for (std::size_t i = 0; i < columns.size(); ++i)
      cells.push_back(cell(row * columns.size() + i));
    tuples.push_back(sql("({})", cells));
  }
  const Sql text =
      sql("INSERT {}INTO {} ({}) {}VALUES {}", orAbort(dialect), name, names,
          dialect.traits().hasSequences ? Sql("OVERRIDING SYSTEM VALUE ") : Sql(), tuples);
  return returning(dialect, table, text, readBack);
}

SqlStatement updateElement(const Dialect& dialect, const ElementTable& table,
                           const Columns& columns, bool readBack) {
  SqlList assignments;
  for (const Column& column : columns) {
    const Sql value = cell(assignments.size());
    assignments.push_back(
        sql("{} = {}", Sql::name(column.name),
            column == table.dynamicProperties ? dialect.patched(bare(column), value) : value));
  }
  SqlList where;
  for (const Column& part : table.locator) {
    where.push_back(dialect.keys().equalsKey(
        bare(part), Sql::argument(columns.size() + where.size(), part.type)));
  }
  return returning(dialect, table,
                   sql("UPDATE {}{} SET {} WHERE {}", orAbort(dialect), Sql::name(table.info->name),
                       assignments, conjunction(where)),
                   readBack);
}

KeyedQuery deleteElements(const Dialect& dialect, const ElementTable& table) {
  const Sql text = sql("DELETE FROM {} WHERE {}", Sql::name(table.info->name),
                       dialect.keys().amongKeys(bareAll(table.locator)));
  return {.probe = returning(dialect, table, text, false), .key = table.locator};
}

SqlStatement highestKey(const Dialect& dialect, const TableName& table, const Column& key,
                        bool everUsed) {
  Sql highest = sql("coalesce((SELECT max({}) FROM {}), 0)", Sql::name(key.name), Sql::name(table));
  if (everUsed) {
    highest = sql("max({}, coalesce((SELECT seq FROM sqlite_sequence WHERE name = {}), 0))",
                  highest, Sql::value(table.name));
  }
  return sql("SELECT {}", highest).render(dialect, {ColumnType::Integer});
}

SqlStatement nextKeys(const Dialect& dialect, const TableName& table, const Column& key) {
  return sql("SELECT nextval((SELECT pg_get_serial_sequence({}, {})::regclass)) FROM "
             "generate_series(1, {})",
             Sql::value(Sql::name(table).render(dialect).text), Sql::value(key.name),
             Sql::argument(0, ColumnType::Integer))
      .render(dialect, {ColumnType::Integer});
}

const std::string& DefaultGraphSql::definition() {
  static const std::string kText =
      "CREATE PROPERTY GRAPH default\n"
      "  VERTEX TABLES (wend_nodes AS node KEY (id)\n"
      "    DYNAMIC LABEL (labels) DYNAMIC PROPERTIES (properties) NO PROPERTIES)\n"
      "  EDGE TABLES (wend_edges AS edge KEY (id) SOURCE KEY (source) DESTINATION KEY (target)\n"
      "    DYNAMIC LABEL (type) DYNAMIC PROPERTIES (properties) NO PROPERTIES)";
  return kText;
}

DefaultGraphSql::DefaultGraphSql(const Dialect& dialect) {
  const Sql key = dialect.generatedKey();
  const Sql integer = dialect.typeName(ColumnType::Integer);
  const Sql text = dialect.typeName(ColumnType::Text);
  const Sql json = dialect.typeName(ColumnType::Json);
  for (const Sql& statement :
       SqlList{sql("CREATE TABLE IF NOT EXISTS wend_nodes (id {}, labels {}, properties {})", key,
                   text, json),
               sql("CREATE TABLE IF NOT EXISTS wend_edges (id {}, source {} NOT NULL, target {} "
                   "NOT NULL, "
                   "type {} NOT NULL, properties {})",
                   key, integer, integer, text, json),
               "CREATE INDEX IF NOT EXISTS wend_edges_out ON wend_edges (source)",
               "CREATE INDEX IF NOT EXISTS wend_edges_in ON wend_edges (target)"}) {
    create.push_back(statement.render(dialect));
  }
  drop = {{"DROP TABLE IF EXISTS wend_edges"}, {"DROP TABLE IF EXISTS wend_nodes"}};
}

}  // namespace wend
