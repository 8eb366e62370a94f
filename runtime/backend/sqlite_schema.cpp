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

struct TableKind {
  bool isView = false;
  bool withoutRowid = false;
  bool isStrict = false;
};

/// SQLite itself goes by parts of a type's name.
bool mentions(const std::string& declared, std::initializer_list<const char*> parts) {
  return anyOf(parts, [&](const char* part) { return declared.find(part) != std::string::npos; });
}

ColumnType typeOf(const std::string& declared, const TableKind& kind) {
  if (mentions(declared, {"BOOL"})) return ColumnType::Boolean;
  if (mentions(declared, {"JSON"})) return ColumnType::Json;
  if (mentions(declared, {"INT"})) return ColumnType::Integer;
  if (mentions(declared, {"CHAR", "CLOB", "TEXT"})) return ColumnType::Text;
  if (mentions(declared, {"REAL", "FLOA", "DOUB", "NUMERIC", "DECIMAL"})) return ColumnType::Float;
  // From 3.41 on, a view calls each column without an affinity a BLOB.
  return mentions(declared, {"BLOB"}) && !kind.isView ? ColumnType::Unreadable
                                                      : ColumnType::Untyped;
}

/// By the rules of sqlite.org/datatype3.html, in their order.
Affinity affinityOf(const std::string& declared, const TableKind& kind) {
  if (mentions(declared, {"INT"})) return Affinity::Numeric;
  if (mentions(declared, {"CHAR", "CLOB", "TEXT"})) return Affinity::Text;
  const bool none =
      declared.empty() || mentions(declared, {"BLOB"}) || (kind.isStrict && declared == "ANY");
  return none ? Affinity::None : Affinity::Numeric;
}

Collation collationNamed(std::string_view name) {
  if (equalsIgnoringCase(name, "BINARY")) return {};
  return {{{}, upperAscii(name)}, true};
}

/// Nothing tells the collation of a view's column, but a UNION uses it to drop duplicates.
Collation collationInView(Connection& connection, const TableInfo& view, const Column& column) {
  const Sql count =
      sql("SELECT count(*) FROM (SELECT x FROM (SELECT {} AS x FROM {} LIMIT 1) WHERE 0 UNION "
          "SELECT 'a' UNION SELECT 'A' UNION SELECT 'b' UNION SELECT 'b ' UNION SELECT 'b  ')",
          Sql::name(column.name), Sql::name(view.name));
  try {
    const Value distinct = connection.rows(count.render(sqliteDialect(), {kInteger}))[0][0];
    if (distinct == Value(5)) return {};
    return collationNamed(distinct == Value(3) ? "RTRIM" : "NOCASE");
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::Database) throw;
    return {};  // Its collation is another program's, so any comparison with it will fail too.
  }
}

Column columnOf(const List& row, const TableKind& kind) {
  const auto& declared = row[1].as<std::string>();
  Column column{.name = row[0].as<std::string>(),
                .type = typeOf(declared, kind),
                .sqlType = declared,
                .hasDefault = row[4].as<bool>(),
                .generated = row[5].as<bool>(),
                .required = row[2].as<bool>(),
                .affinity = affinityOf(declared, kind)};
  column.mayHoldNumbers = column.affinity != Affinity::Text;
  if (column.type == ColumnType::Float && !mentions(declared, {"REAL", "FLOA", "DOUB"})) {
    column.rounding = Column::Rounding::Above2To53;
  }
  if (mentions(declared, {"DATE", "TIME"})) column.origin = TextOrigin::TimeColumn;
  if (mentions(declared, {"INTERVAL"})) column.origin = TextOrigin::IntervalColumn;
  return column;
}

void readColumns(Connection& connection, const TableKind& kind, const CollationLookup& collationOf,
                 TableInfo& table) {
  std::map<std::int64_t, Column> key;
  for (const List& row : connection.rows(
           {"SELECT name, upper(type), \"notnull\", pk, dflt_value IS NOT NULL, hidden > 1 FROM "
            "pragma_table_xinfo(?1) WHERE hidden <> 1",
            {},
            {kText, kText, kBoolean, kInteger, kBoolean, kBoolean}},
           {table.name.name})) {
    Column& column = table.columns.emplace_back(columnOf(row, kind));
    // A virtual table need not keep the constraints that it declares.
    column.notNull = column.required && !table.opaque;
    if (!kind.isView) {
      column.collation = collationNamed(collationOf(table.name.name, column.name));
    } else if (column.type != ColumnType::Integer && column.type != ColumnType::Float) {
      column.collation = collationInView(connection, table, column);
    }
    column.lenient = column.type != ColumnType::Integer || column.collation.folds;
    if (row[3].as<std::int64_t>() > 0) key[row[3].as<std::int64_t>()] = column;
  }
  for (const auto& entry : key) table.primaryKey.push_back(entry.second);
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
           {"SELECT l.name, l.\"unique\", l.origin = 'pk', iif(l.partial, NULL, i.name), i.coll "
            "FROM pragma_index_list(?1) l, pragma_index_xinfo(l.name) i WHERE i.key "
            "ORDER BY l.seq, i.seqno",
            {},
            {kText, kBoolean, kBoolean, kText, kText}},
           {table.name.name})) {
    Found& one = found[row[0].as<std::string>()];
    keyHasIndex = keyHasIndex || row[2].as<bool>();
    one.cut = one.cut || row[3].isNull();
    one.index.unique = row[1].as<bool>() && !one.cut;
    if (one.cut) continue;
    one.index.parts.push_back({row[3].as<std::string>(), collationNamed(row[4].as<std::string>())});
  }
  for (auto& entry : found) {
    table.indexNames.push_back(entry.first);
    if (!entry.second.index.parts.empty()) table.indexes.push_back(std::move(entry.second.index));
  }
  return keyHasIndex;
}

/// The rowid, under its alias if the table has one, or under any name that no column has taken.
Columns rowidOf(TableInfo& table, bool keyHasIndex) {
  if (table.primaryKey.size() == 1 && !keyHasIndex) {
    Column& alias = *std::ranges::find(table.columns, table.primaryKey[0]);
    alias.notNull = alias.strict = true;
    alias.collation = {};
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

std::optional<TableInfo> describeSqliteTable(Connection& connection, const TableName& name,
                                             const CollationLookup& collationOf) {
  if (!name.schema.empty() && !equalsIgnoringCase(name.schema, "main")) return std::nullopt;
  const auto found =
      connection.rows({"SELECT name, type, wr, strict, encoding = 'UTF-8' "
                       "FROM pragma_table_list(?1), pragma_encoding WHERE schema = 'main'",
                       {},
                       {kText, kText, kBoolean, kBoolean, kBoolean}},
                      {name.name});
  if (found.empty()) return std::nullopt;
  const List& facts = found.front();
  const TableKind kind{facts[1] == Value("view"), facts[2].as<bool>(), facts[3].as<bool>()};
  TableInfo table{{{}, facts[0].as<std::string>()}, facts[1] != Value("table")};
  table.utf8 = facts[4].as<bool>();
  readColumns(connection, kind, collationOf, table);
  if (table.opaque) return table;
  const bool keyHasIndex = readIndexes(connection, table);
  table.physicalId = kind.withoutRowid ? table.primaryKey : rowidOf(table, keyHasIndex);
  table.physicalIdInIndexes = true;
  return table;
}

void inspectUntypedColumns(Connection& connection, TableInfo& table) {
  for (Column& column : table.columns) {
    const auto leads = [&](const TableIndex& index) {
      return index.parts.front().column == column.name &&
             index.parts.front().collation == column.collation;
    };
    if (column.affinity != Affinity::None || !anyOf(table.indexes, leads)) continue;
    // Numbers sort before the empty string, and text before the empty blob.
    const Sql from = Sql::name(table.name);
    const Sql name = Sql::name(column.name);
    const Sql holds =
        sql("SELECT EXISTS (SELECT 1 FROM {} WHERE {} < ''), "
            "EXISTS (SELECT 1 FROM {} WHERE {} >= '' AND {} < x'')",
            from, name, from, name, name);
    const List row = connection.rows(holds.render(sqliteDialect(), {kBoolean, kBoolean}))[0];
    column.mayHoldNumbers = row[0].as<bool>();
    column.mayHoldText = row[1].as<bool>();
  }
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
