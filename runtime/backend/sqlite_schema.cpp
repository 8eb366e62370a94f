// What SQLite's catalog says of a table.
#include <algorithm>
#include <map>

#include "core/strings.hpp"
#include "core/utility.hpp"
#include "runtime/backend/sqlite.hpp"

namespace wend {
namespace {

constexpr ColumnType kText = ColumnType::Text;
constexpr ColumnType kInteger = ColumnType::Integer;
constexpr ColumnType kBoolean = ColumnType::Boolean;

/// By parts of the name, as SQLite itself finds a column's affinity.
ColumnType typeOf(const std::string& declared) {
  const auto has = [&](std::initializer_list<const char*> parts) {
    return anyOf(parts, [&](const char* part) { return declared.find(part) != std::string::npos; });
  };
  if (has({"BOOL"})) return ColumnType::Boolean;
  if (has({"JSON"})) return ColumnType::Json;
  if (has({"INT"})) return ColumnType::Integer;
  if (has({"CHAR", "CLOB", "TEXT"})) return ColumnType::Text;
  if (has({"REAL", "FLOA", "DOUB", "NUMERIC", "DECIMAL"})) return ColumnType::Float;
  return has({"BLOB"}) ? ColumnType::Unreadable : ColumnType::Untyped;
}

/// Gives whether one of them serves the primary key.
bool readIndexes(Connection& connection, TableInfo& table) {
  struct Found {
    TableIndex index;
    bool cut = false;  ///< The rest of it follows an expression, or it leaves out rows.
  };
  std::map<std::string, Found> found;
  bool keyHasIndex = false;
  for (const List& row : connection.rows(
           {"SELECT l.name, l.\"unique\", l.origin = 'pk', iif(l.partial, NULL, i.name) "
            "FROM pragma_index_list(?1) l, pragma_index_xinfo(l.name) i WHERE i.key "
            "ORDER BY l.seq, i.seqno",
            {},
            {kText, kBoolean, kBoolean, kText}},
           {table.name.name})) {
    Found& one = found[row[0].as<std::string>()];
    keyHasIndex = keyHasIndex || row[2].as<bool>();
    one.cut = one.cut || row[3].isNull();
    one.index.unique = row[1].as<bool>() && !one.cut;
    if (!one.cut) one.index.columns.push_back(row[3].as<std::string>());
  }
  for (auto& entry : found) {
    table.indexNames.push_back(entry.first);
    if (!entry.second.index.columns.empty()) table.indexes.push_back(std::move(entry.second.index));
  }
  return keyHasIndex;
}

void readColumns(Connection& connection, TableInfo& table) {
  std::map<std::int64_t, Column> key;
  for (const List& row : connection.rows(
           {"SELECT name, upper(type), \"notnull\", pk, dflt_value IS NOT NULL, hidden > 1 FROM "
            "pragma_table_xinfo(?1) WHERE hidden <> 1",
            {},
            {kText, kText, kBoolean, kInteger, kBoolean, kBoolean}},
           {table.name.name})) {
    const auto& declared = row[1].as<std::string>();
    table.columns.push_back({row[0].as<std::string>(), typeOf(declared), declared,
                             row[2].as<bool>(), false, row[4].as<bool>(), row[5].as<bool>()});
    // The catalog does not tell a column's collation.
    table.columns.back().lenient = table.columns.back().type != ColumnType::Integer;
    if (row[3].as<std::int64_t>() > 0) key[row[3].as<std::int64_t>()] = table.columns.back();
  }
  for (const auto& entry : key) table.primaryKey.push_back(entry.second);
}

/// The rowid, under its alias if the table has one, or under any name that no column has taken.
Columns rowidOf(TableInfo& table, bool keyHasIndex) {
  if (table.primaryKey.size() == 1 && !keyHasIndex) {
    Column& alias = *std::ranges::find(table.columns, table.primaryKey[0]);
    alias.notNull = alias.strict = true;
    return table.primaryKey = {alias};
  }
  for (const char* name : {"rowid", "_rowid_", "oid"}) {
    if (!anyOf(table.columns, [&](const Column& c) { return equalsIgnoringCase(c.name, name); })) {
      return {{name, ColumnType::Integer, "INTEGER", true, true}};
    }
  }
  return {};
}

}  // namespace

std::optional<TableInfo> describeSqliteTable(Connection& connection, const TableName& name) {
  if (!name.schema.empty() && !equalsIgnoringCase(name.schema, "main")) return std::nullopt;
  const auto found = connection.rows(
      {"SELECT name, type <> 'table', wr FROM pragma_table_list(?1) WHERE schema = 'main'",
       {},
       {kText, kBoolean, kBoolean}},
      {name.name});
  if (found.empty()) return std::nullopt;
  TableInfo table{{{}, found[0][0].as<std::string>()}, found[0][1].as<bool>()};
  readColumns(connection, table);
  if (table.opaque) return table;
  const bool keyHasIndex = readIndexes(connection, table);
  table.physicalId = found[0][2].as<bool>() ? table.primaryKey : rowidOf(table, keyHasIndex);
  table.physicalIdInIndexes = true;
  return table;
}

std::vector<std::string> takenSqliteNames(Connection& connection) {
  std::vector<std::string> names;
  for (const List& row : connection.rows({"SELECT name FROM sqlite_schema", {}, {kText}})) {
    names.push_back(row[0].as<std::string>());
  }
  return names;
}

double estimateSqliteRows(Connection& connection, const TableInfo& table) {
  const auto ask = [&](const Sql& query) {
    const Value answer =
        connection.keptRows(query.render(sqliteDialect(), {ColumnType::Float}))[0][0];
    return answer.isNull() ? 0 : answer.as<double>();
  };
  // Rowids are mostly dense. Where they are not, the size of the file bounds the count.
  constexpr double kLeastRowBytes = 30;
  const double bySize =
      ask("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size") /
      kLeastRowBytes;
  if (table.physicalId.size() != 1 || !table.physicalId[0].strict) return bySize;
  const Sql id = Sql::name(table.physicalId[0].name);
  const Sql from = Sql::name(table.name);
  const double span = ask(
      sql("SELECT (SELECT max({}) FROM {}) - (SELECT min({}) FROM {}) + 1", id, from, id, from));
  return span > 3 * bySize ? bySize : span;
}

}  // namespace wend
