// What PostgreSQL's catalog says of a table.
#include "core/utility.hpp"
#include "runtime/backend/postgres.hpp"

namespace wend {
namespace {

constexpr ColumnType kText = ColumnType::Text;
constexpr ColumnType kBoolean = ColumnType::Boolean;
constexpr ColumnType kJson = ColumnType::Json;

// A partitioned table is opaque if any partition is foreign.
constexpr const char* kTable = R"(
SELECT c.oid::text, n.nspname, c.relname,
       c.relkind IN ('v', 'f') OR (c.relkind = 'p' AND EXISTS (
         SELECT FROM pg_partition_tree(c.oid) t JOIN pg_class p ON p.oid = t.relid
         WHERE p.relkind = 'f')),
       c.relhassubclass OR c.relkind = 'p', c.relhassubclass AND c.relkind = 'r',
       to_json(ARRAY(SELECT x.relname FROM pg_index i JOIN pg_class x ON x.oid = i.indexrelid
                     WHERE i.indrelid = c.oid))
FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
WHERE c.oid = to_regclass($1) AND c.relkind IN ('r', 'p', 'm', 'v', 'f'))";

// A domain reads as its base type.
constexpr const char* kColumns = R"(
WITH RECURSIVE typed AS (
  SELECT a.attnum, a.attname, a.attnotnull, a.atttypid AS type,
         a.atthasdef OR a.attidentity <> '' AS filled, a.attgenerated <> '' AS generated,
         a.attcollation
  FROM pg_attribute a
  WHERE a.attrelid = $1::oid AND a.attnum > 0 AND NOT a.attisdropped
  UNION ALL
  SELECT c.attnum, c.attname, c.attnotnull, t.typbasetype, c.filled OR t.typdefault IS NOT NULL,
         c.generated, c.attcollation
  FROM typed c JOIN pg_type t ON t.oid = c.type WHERE t.typtype = 'd')
SELECT c.attname, t.typname, t.typcategory::text, c.attnotnull, c.attnum, c.filled, c.generated,
       EXISTS (SELECT FROM pg_collation l WHERE l.oid = c.attcollation AND NOT l.collisdeterministic)
FROM typed c JOIN pg_type t ON t.oid = c.type WHERE t.typtype <> 'd' ORDER BY c.attnum)";

// Rows of: primary, unique, columns, and for a foreign key the schema, table and columns that it
// points to. Row security may hide the row that a foreign key promises.
constexpr const char* kIndexesAndKeys = R"(
SELECT i.indisprimary, i.indisunique, to_json(i.indkey[0:i.indnkeyatts - 1]), NULL, NULL, NULL
FROM pg_index i JOIN pg_class c ON c.oid = i.indexrelid JOIN pg_am m ON m.oid = c.relam
WHERE i.indrelid = $1::oid AND i.indisvalid AND i.indpred IS NULL AND m.amname IN ('btree', 'hash')
UNION ALL
SELECT FALSE, FALSE, to_json(k.conkey), n.nspname, c.relname, to_json(ARRAY(
  SELECT a.attname FROM unnest(k.confkey) WITH ORDINALITY u (number, place)
  JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum = u.number ORDER BY u.place))
FROM pg_constraint k JOIN pg_class c ON c.oid = k.confrelid
JOIN pg_namespace n ON n.oid = c.relnamespace
WHERE k.conrelid = $1::oid AND k.contype = 'f' AND k.convalidated AND NOT c.relrowsecurity)";

// By size where the table was never analysed, or has grown since.
constexpr const char* kRows = R"(
SELECT coalesce(sum(greatest(c.reltuples, pg_relation_size(c.oid) / 200)), 0)::float8 FROM pg_class c
WHERE c.relkind <> 'p'
  AND (c.oid = to_regclass($1) OR c.oid IN (SELECT relid FROM pg_partition_tree(to_regclass($1)))))";

ColumnType typeOf(const std::string& name, const std::string& category) {
  const auto among = [&](std::initializer_list<const char*> names) {
    return contains(names, name);
  };
  if (among({"int2", "int4", "int8", "oid"})) return ColumnType::Integer;
  if (among({"float4", "float8", "numeric"})) return ColumnType::Float;
  if (name == "bool") return ColumnType::Boolean;
  if (among({"json", "jsonb"}) || category == "A") return ColumnType::Json;
  // Strings, enums, dates and times, intervals, network addresses, ranges and bit strings.
  const bool printable = contains(std::string_view("SEDTIRV"), category.front());
  return printable || among({"uuid", "xml", "macaddr", "money", "char"}) ? ColumnType::Text
                                                                         : ColumnType::Unreadable;
}

std::string quoted(const TableName& name) { return Sql::name(name).render(postgresDialect()).text; }

/// `numbers` are those of the table's columns, in order.
void readIndexesAndKeys(Connection& connection, const Value& oid, const List& numbers,
                        bool inherited, TableInfo& table) {
  for (const List& row : connection.rows(
           {kIndexesAndKeys, {}, {kBoolean, kBoolean, kJson, kText, kText, kJson}}, {oid})) {
    Columns columns;
    std::vector<std::string> names;
    for (const Value& number : row[2].as<List>()) {
      const auto found = std::ranges::find(numbers, number);
      if (found == numbers.end()) break;  // An expression.
      columns.push_back(table.columns[static_cast<std::size_t>(found - numbers.begin())]);
      names.push_back(columns.back().name);
    }
    if (row[0].as<bool>()) table.primaryKey = columns;
    // A parent's constraints do not bind the tables that inherit from it.
    const bool binding = names.size() == row[2].as<List>().size() && !inherited;
    if (row[3].isNull()) {
      if (!names.empty()) table.indexes.push_back({names, row[1].as<bool>() && binding});
    } else if (binding) {
      ForeignKey key{names, {row[3].as<std::string>(), row[4].as<std::string>()}};
      for (const Value& name : row[5].as<List>()) key.referenced.push_back(name.as<std::string>());
      table.foreignKeys.push_back(std::move(key));
    }
  }
}

}  // namespace

std::optional<TableInfo> describePostgresTable(Connection& connection, const TableName& name) {
  const auto found = connection.rows(
      {kTable, {}, {kText, kText, kText, kBoolean, kBoolean, kBoolean, kJson}}, {quoted(name)});
  if (found.empty()) return std::nullopt;
  const List& facts = found.front();
  TableInfo table{{facts[1].as<std::string>(), facts[2].as<std::string>()}, facts[3].as<bool>()};
  for (const Value& index : facts[6].as<List>())
    table.indexNames.push_back(index.as<std::string>());
  List numbers;
  for (const List& row : connection.rows(
           {kColumns,
            {},
            {kText, kText, kText, kBoolean, ColumnType::Integer, kBoolean, kBoolean, kBoolean}},
           {facts[0]})) {
    const auto& type = row[1].as<std::string>();
    table.columns.push_back({row[0].as<std::string>(), typeOf(type, row[2].as<std::string>()), type,
                             row[3].as<bool>(), true, row[5].as<bool>(), row[6].as<bool>(),
                             row[7].as<bool>()});
    numbers.push_back(row[4]);
  }
  readIndexesAndKeys(connection, facts[0], numbers, facts[5].as<bool>(), table);
  if (table.opaque) return table;
  if (facts[4].as<bool>()) {
    table.physicalId.push_back({"tableoid", ColumnType::Integer, "oid", true, true});
  }
  table.physicalId.push_back({"ctid", ColumnType::Text, "tid", true, true});
  return table;
}

std::vector<std::string> takenPostgresNames(Connection& connection, const std::string& schema) {
  std::vector<std::string> names;
  for (const List& row : connection.rows(
           {"SELECT c.relname FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace "
            "WHERE n.nspname = $1 OR ($1 = '' AND n.nspname = ANY(current_schemas(FALSE)))",
            {},
            {kText}},
           {schema})) {
    names.push_back(row[0].as<std::string>());
  }
  return names;
}

double estimatePostgresRows(Connection& connection, const TableInfo& table) {
  constexpr double kUnknown = 1e6;
  const auto rows =
      connection.keptRows({kRows, {}, {ColumnType::Float}}, {quoted(table.name)})[0][0]
          .as<double>();
  return table.opaque && rows <= 0 ? kUnknown : rows;
}

}  // namespace wend
