// What SQLite's catalog says of a table.
#include <algorithm>
#include <map>

#include "core/strings.hpp"
#include "core/utility.hpp"
#include "runtime/backend/sqlite.hpp"
#include "runtime/backend/sqlite_pragmas.hpp"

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

Column columnOf(const DeclaredColumn& facts, const TableKind& kind) {
  const std::string declared = upperAscii(facts.type);
  Column column{.name = facts.name,
                .type = typeOf(declared, kind),
                .sqlType = declared,
                .hasDefault = facts.defaultText.has_value(),
                .generated = facts.generated,
                .required = facts.notNull,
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
  for (const DeclaredColumn& facts : declaredColumns(connection, table.name.name)) {
    Column& column = table.columns.emplace_back(columnOf(facts, kind));
    // A virtual table need not keep the constraints that it declares.
    column.notNull = column.required && !table.opaque;
    if (!kind.isView) {
      column.collation = collationNamed(collationOf(table.name.name, column.name));
    } else if (column.type != ColumnType::Integer && column.type != ColumnType::Float) {
      column.collation = collationInView(connection, table, column);
    }
    column.lenient = column.type != ColumnType::Integer || column.collation.folds;
    if (facts.placeInKey > 0) key[facts.placeInKey] = column;
  }
  for (const auto& entry : key) table.primaryKey.push_back(entry.second);
}

/// Gives whether one of them serves the primary key.
bool readIndexes(Connection& connection, TableInfo& table) {
  bool keyHasIndex = false;
  for (const DeclaredIndex& declared : declaredIndexes(connection, table.name.name)) {
    keyHasIndex = keyHasIndex || declared.servesPrimaryKey;
    table.indexNames.push_back(declared.name);
    // Only the parts before an expression serve, and none if the index leaves out rows.
    TableIndex index;
    for (const DeclaredIndex::Part& part : declared.parts) {
      if (declared.partial || !part.column) break;
      index.parts.push_back({*part.column, collationNamed(part.collation)});
    }
    index.unique = declared.unique && index.parts.size() == declared.parts.size();
    if (!index.parts.empty()) table.indexes.push_back(std::move(index));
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
  // schema, name, type, ncol, wr, strict
  const auto found = pragmaRows(connection, "main.table_list", name.name, 6);
  if (found.empty()) return std::nullopt;
  const List& facts = found.front();
  const TableKind kind{facts[2] == Value("view"), facts[4] == Value(1), facts[5] == Value(1)};
  TableInfo table{{{}, facts[1].as<std::string>()}, facts[2] != Value("table")};
  table.utf8 = connection.rows({"PRAGMA encoding", {}, {kText}})[0][0] == Value("UTF-8");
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
  const double bySize = ask("PRAGMA page_count") * ask("PRAGMA page_size") / kLeastRowBytes;
  if (table.physicalId.size() != 1 || !table.physicalId[0].strict) return bySize;
  const Sql id = Sql::name(table.physicalId[0].name);
  const Sql from = Sql::name(table.name);
  const double span = ask(
      sql("SELECT (SELECT max({}) FROM {}) - (SELECT min({}) FROM {}) + 1", id, from, id, from));
  return span > 3 * bySize ? bySize : span;
}

}  // namespace wend
