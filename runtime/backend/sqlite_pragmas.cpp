#include "runtime/backend/sqlite_pragmas.hpp"

#include <algorithm>

namespace wend {
namespace {

std::optional<std::string> textUnlessNull(const Value& value) {
  return value.isNull() ? std::nullopt : std::optional(value.as<std::string>());
}

}  // namespace

std::vector<List> pragmaRows(Connection& connection, const Sql& name, const std::string& argument,
                             std::size_t columns) {
  return connection.rows(sql("PRAGMA {}({})", name, Sql::name(argument))
                             .render(sqliteDialect(), std::vector(columns, ColumnType::Untyped)));
}

std::vector<DeclaredColumn> declaredColumns(Connection& connection, const std::string& table) {
  std::vector<DeclaredColumn> columns;
  // cid, name, type, notnull, dflt_value, pk, hidden
  for (const List& row : pragmaRows(connection, "table_xinfo", table, 7)) {
    const auto hidden = row[6].as<std::int64_t>();
    if (hidden == 1) continue;
    columns.push_back({.name = row[1].as<std::string>(),
                       .type = row[2].as<std::string>(),
                       .notNull = row[3] == Value(1),
                       .defaultText = textUnlessNull(row[4]),
                       .placeInKey = row[5].as<std::int64_t>(),
                       .generated = hidden > 1});
  }
  return columns;
}

std::vector<DeclaredIndex> declaredIndexes(Connection& connection, const std::string& table) {
  std::vector<DeclaredIndex> indexes;
  // seq, name, unique, origin, partial
  for (const List& row : pragmaRows(connection, "index_list", table, 5)) {
    DeclaredIndex index{.name = row[1].as<std::string>(),
                        .unique = row[2] == Value(1),
                        .servesPrimaryKey = row[3] == Value("pk"),
                        .partial = row[4] == Value(1)};
    // seqno, cid, name, desc, coll, key
    for (const List& part : pragmaRows(connection, "index_xinfo", index.name, 6)) {
      if (part[5] != Value(1)) continue;
      index.parts.push_back({textUnlessNull(part[2]), part[4].as<std::string>()});
    }
    indexes.push_back(std::move(index));
  }
  std::ranges::sort(indexes, {}, &DeclaredIndex::name);
  return indexes;
}

}  // namespace wend
