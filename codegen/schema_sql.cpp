#include "codegen/schema_sql.hpp"

#include "codegen/keyed_query.hpp"

namespace wend {

CatalogSql catalogSql(const Dialect& dialect) {
  const std::string table(kGraphsTable);
  const Columns columns = {{"name", ColumnType::Text},
                           {"format", ColumnType::Integer},
                           {"definition", ColumnType::Text},
                           {"imported", ColumnType::Boolean}};
  return {
      createTable(dialect, table, columns, columns[0]),
      sql("SELECT name, format, definition, imported FROM {} ORDER BY name", Sql::name(table))
          .render(dialect,
                  {ColumnType::Text, ColumnType::Integer, ColumnType::Text, ColumnType::Boolean}),
      insertRow(dialect, table, typesOf(columns)),
      sql("DELETE FROM {} WHERE name = {}", Sql::name(table), Sql::argument(0, ColumnType::Text))
          .render(dialect)};
}

SqlStatement createTable(const Dialect& dialect, const std::string& table, const Columns& columns,
                         const Column& primaryKey) {
  SqlList definitions;
  for (const Column& column : columns) {
    Sql definition = sql("{} {}", Sql::name(column.name), dialect.typeName(column.type));
    if (column == primaryKey) definition += " PRIMARY KEY";
    if (column.notNull) definition += " NOT NULL";
    definitions.push_back(std::move(definition));
  }
  return sql("CREATE TABLE {} ({})", Sql::name(table), definitions).render(dialect);
}

SqlStatement dropTable(const Dialect& dialect, const std::string& table) {
  return sql("DROP TABLE IF EXISTS {}", Sql::name(table)).render(dialect);
}

SqlStatement insertRow(const Dialect& dialect, const std::string& table,
                       const std::vector<ColumnType>& columns) {
  SqlList arguments;
  for (const ColumnType type : columns) arguments.push_back(Sql::argument(arguments.size(), type));
  return sql("INSERT INTO {} VALUES ({})", Sql::name(table), arguments).render(dialect);
}

SqlStatement createIndex(const Dialect& dialect, const std::string& name, const std::string& table,
                         const Column& key, const Columns& covered) {
  SqlList columns = {Sql::name(key.name)};
  for (const Column& column : covered) columns.push_back(Sql::name(column.name));
  return sql("CREATE INDEX {} ON {} ({})", Sql::name(name), Sql::name(table), columns)
      .render(dialect);
}

SqlStatement addForeignKey(const Dialect& dialect, const std::string& table, const Column& column,
                           const std::string& target, const Column& key) {
  return sql("ALTER TABLE {} ADD FOREIGN KEY ({}) REFERENCES {} ({})", Sql::name(table),
             Sql::name(column.name), Sql::name(target), Sql::name(key.name))
      .render(dialect);
}

SqlStatement analyze(const Dialect& dialect, const std::string& table) {
  return sql("ANALYZE {}", Sql::name(table)).render(dialect);
}

}  // namespace wend
