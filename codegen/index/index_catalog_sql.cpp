#include "codegen/index/index_catalog_sql.hpp"

#include "codegen/keyed_query.hpp"
#include "codegen/schema_sql.hpp"

namespace wend {

IndexCatalogSql indexCatalogSql(const Dialect& dialect) {
  constexpr ColumnType kText = ColumnType::Text;
  constexpr ColumnType kInteger = ColumnType::Integer;
  const Columns columns = {
      {"id", kText},          {"graph", kText}, {"name", kText},          {"format", kInteger},
      {"definition", kText},  {"kind", kText},  {"generation", kInteger}, {"stamp", kText},
      {"fingerprint", kText}, {"facts", kText}};
  const Sql table = Sql::name(kPathIndexesTable);
  SqlStatement list =
      sql("SELECT {} FROM {} i ORDER BY graph, name", dialect.readAll(refsTo("i", columns)), table)
          .render(dialect, typesOf(columns));
  list.byIndex = true;
  std::optional<SqlStatement> forbidden;
  if (dialect.traits().hasPrivileges) {
    forbidden = {"SELECT WHERE NOT has_table_privilege(to_regclass($1), 'SELECT')",
                 {kPathIndexesTable},
                 {},
                 true};
  }
  return {createTable(dialect, kPathIndexesTable, columns, columns[0]), list,
          insertRow(dialect, kPathIndexesTable, typesOf(columns)),
          sql("DELETE FROM {} WHERE id = {}", table, Sql::argument(0, kText)).render(dialect),
          forbidden};
}

}  // namespace wend
