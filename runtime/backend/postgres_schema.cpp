// What PostgreSQL's catalog says of a table.
#include "core/utility.hpp"

#include <map>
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
                     WHERE i.indrelid = c.oid)),
       getdatabaseencoding() IN ('UTF8', 'SQL_ASCII')
FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
WHERE c.oid = to_regclass($1) AND c.relkind IN ('r', 'p', 'm', 'v', 'f'))";

// A domain reads as its base type. From version 18 on, NOT NULL may be NOT VALID, and then old rows
// may break it. No collation folds a citext, whose own operator ignores them.
constexpr const char* kColumns = R"(
WITH RECURSIVE typed AS (
  SELECT a.attnum, a.attname, a.attnotnull, a.atttypid AS type, a.atttypmod AS typmod,
         a.atthasdef OR a.attidentity <> '' AS filled, a.attgenerated <> '' AS generated,
         a.attcollation
  FROM pg_attribute a
  WHERE a.attrelid = $1::oid AND a.attnum > 0 AND NOT a.attisdropped
  UNION ALL
  SELECT c.attnum, c.attname, c.attnotnull, t.typbasetype, t.typtypmod,
         c.filled OR t.typdefault IS NOT NULL, c.generated, c.attcollation
  FROM typed c JOIN pg_type t ON t.oid = c.type WHERE t.typtype = 'd')
SELECT json_build_object(
  'number', c.attnum, 'name', c.attname, 'type', t.typname, 'category', t.typcategory::text,
  'typeSchema', (SELECT nspname FROM pg_namespace WHERE oid = t.typnamespace), 'modifier', c.typmod,
  'filled', c.filled, 'generated', c.generated, 'required', c.attnotnull,
  'validated', NOT EXISTS (SELECT FROM pg_constraint k WHERE k.conrelid = $1::oid
                           AND k.contype = 'n' AND NOT k.convalidated AND k.conkey[1] = c.attnum),
  'collation', (SELECT json_build_array(n.nspname, l.collname,
                                        NOT l.collisdeterministic AND t.typname <> 'citext')
                FROM pg_collation l JOIN pg_namespace n ON n.oid = l.collnamespace
                WHERE l.oid = c.attcollation))
FROM typed c JOIN pg_type t ON t.oid = c.type WHERE t.typtype <> 'd' ORDER BY c.attnum)";

// Rows of: primary, unique, and for each column its number and its collation. The number is 0 for
// an expression, and where the operator class need not follow the type's own equality.
constexpr const char* kIndexes = R"(
SELECT i.indisprimary, i.indisunique, to_json(ARRAY(
  SELECT json_build_array(
    CASE WHEN (o.opcdefault OR o.opcname LIKE '%pattern_ops')
          AND (t.typname <> 'citext' OR o.opcintype = t.oid) THEN i.indkey[p] ELSE 0 END,
    (SELECT json_build_array(n.nspname, l.collname, NOT l.collisdeterministic)
     FROM pg_collation l JOIN pg_namespace n ON n.oid = l.collnamespace
     WHERE l.oid = i.indcollation[p]))
  FROM generate_series(0, i.indnkeyatts - 1) p JOIN pg_opclass o ON o.oid = i.indclass[p]
  LEFT JOIN pg_attribute a ON a.attrelid = i.indrelid AND a.attnum = i.indkey[p]
  LEFT JOIN pg_type t ON t.oid = a.atttypid ORDER BY p))
FROM pg_index i JOIN pg_class c ON c.oid = i.indexrelid JOIN pg_am m ON m.oid = c.relam
WHERE i.indrelid = $1::oid AND i.indisvalid AND i.indpred IS NULL AND m.amname IN ('btree', 'hash'))";

// Rows of: the columns' numbers, and the schema, table and columns that they point to.
// A key to a partitioned table has a further row for each partition, which promises nothing of that
// partition. Row security may hide the row that a key promises, and its triggers may be disabled.
constexpr const char* kForeignKeys = R"(
SELECT to_json(k.conkey), n.nspname, c.relname, to_json(ARRAY(
  SELECT a.attname FROM unnest(k.confkey) WITH ORDINALITY u (number, place)
  JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum = u.number ORDER BY u.place))
FROM pg_constraint k JOIN pg_class c ON c.oid = k.confrelid
JOIN pg_namespace n ON n.oid = c.relnamespace
WHERE k.conrelid = $1::oid AND k.contype = 'f' AND k.convalidated AND k.conparentid = 0
  AND NOT c.relrowsecurity
  AND NOT EXISTS (SELECT FROM pg_trigger WHERE tgconstraint = k.oid AND tgenabled IN ('D', 'R')))";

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

/// From the list of schema, name and whether it folds, or from null.
Collation collationOf(const Value& facts) {
  const auto* parts = facts.getIf<List>();
  if (parts == nullptr) return {};
  const TableName name{parts->at(0).as<std::string>(), parts->at(1).as<std::string>()};
  if (name == TableName{"pg_catalog", "default"}) return {};
  return {name, parts->at(2).as<bool>()};
}

/// A float tells apart all numbers of 15 digits, and all integers up to 2^53.
Column::Rounding roundingOfNumeric(std::int64_t modifier) {
  constexpr std::int64_t kHeaderBytes = 4;
  if (modifier < kHeaderBytes) return Column::Rounding::Any;
  const std::int64_t precision = (modifier - kHeaderBytes) >> 16;
  const std::int64_t scale = (modifier - kHeaderBytes) & 0xffff;
  if (precision <= 15 && scale <= precision) return Column::Rounding::None;
  return scale == 0 ? Column::Rounding::Above2To53 : Column::Rounding::Any;
}

Column columnOf(const Map& facts) {
  const auto text = [&](const char* name) { return facts.at(name).as<std::string>(); };
  const auto holds = [&](const char* name) { return facts.at(name).as<bool>(); };
  const std::string type = text("type");
  const auto among = [&](std::initializer_list<const char*> names) {
    return contains(names, type);
  };
  Column column{.name = text("name"),
                .type = typeOf(type, text("category")),
                .sqlType = type,
                .notNull = holds("required") && holds("validated"),
                .strict = true,
                .hasDefault = holds("filled"),
                .generated = holds("generated"),
                .required = holds("required"),
                .collation = collationOf(facts.at("collation")),
                .typeSchema = text("typeSchema") == "pg_catalog" ? "" : text("typeSchema"),
                .isEnum = text("category") == "E"};
  if (type == "numeric")
    column.rounding = roundingOfNumeric(facts.at("modifier").as<std::int64_t>());
  if (text("category") == "D") column.origin = TextOrigin::TimeColumn;
  if (type == "interval") column.origin = TextOrigin::IntervalColumn;
  // The types for which KeySql::canSeek() can tell whether the server will accept a value.
  column.probeable =
      column.type == ColumnType::Integer || column.isEnum ||
      among({"numeric", "float8", "bool", "text", "varchar", "bpchar", "citext", "uuid", "bytea",
             "jsonb", "date", "timestamp", "timestamptz", "inet", "cidr", "macaddr"});
  // Of the other types nothing is known. An interval of 1 day, for one, equals one of 24 hours.
  column.lenient = column.collation.folds || among({"citext", "jsonb"}) ||
                   (!column.probeable && type != "float4");
  return column;
}

/// The columns by their numbers.
using NumberedColumns = std::map<std::int64_t, Column>;

void readIndexes(Connection& connection, const Value& oid, const NumberedColumns& numbered,
                 bool inherited, TableInfo& table) {
  for (const List& row : connection.rows({kIndexes, {}, {kBoolean, kBoolean, kJson}}, {oid})) {
    TableIndex index;
    Columns columns;
    for (const Value& part : row[2].as<List>()) {
      const auto found = numbered.find(part.as<List>()[0].as<std::int64_t>());
      if (found == numbered.end()) break;
      columns.push_back(found->second);
      index.parts.push_back({found->second.name, collationOf(part.as<List>()[1])});
    }
    const bool whole = columns.size() == row[2].as<List>().size();
    if (row[0].as<bool>() && whole) table.primaryKey = columns;
    index.unique = row[1].as<bool>() && whole && !inherited;
    if (!index.parts.empty()) table.indexes.push_back(std::move(index));
  }
}

void readForeignKeys(Connection& connection, const Value& oid, const NumberedColumns& numbered,
                     TableInfo& table) {
  for (const List& row : connection.rows({kForeignKeys, {}, {kJson, kText, kText, kJson}}, {oid})) {
    ForeignKey& key = table.foreignKeys.emplace_back();
    key.target = {row[1].as<std::string>(), row[2].as<std::string>()};
    for (const Value& number : row[0].as<List>()) {
      key.columns.push_back(numbered.at(number.as<std::int64_t>()).name);
    }
    for (const Value& name : row[3].as<List>()) key.referenced.push_back(name.as<std::string>());
  }
}

}  // namespace

std::optional<TableInfo> describePostgresTable(Connection& connection, const TableName& name) {
  const auto found = connection.rows(
      {kTable, {}, {kText, kText, kText, kBoolean, kBoolean, kBoolean, kJson, kBoolean}},
      {quoted(name)});
  if (found.empty()) return std::nullopt;
  const List& facts = found.front();
  TableInfo table{{facts[1].as<std::string>(), facts[2].as<std::string>()}, facts[3].as<bool>()};
  for (const Value& index : facts[6].as<List>())
    table.indexNames.push_back(index.as<std::string>());
  table.utf8 = facts[7].as<bool>();
  // A parent's constraints do not bind the tables that inherit from it, and those of a foreign
  // table bind nothing.
  const bool inherited = facts[5].as<bool>();
  NumberedColumns numbered;
  for (const List& row : connection.rows({kColumns, {}, {kJson}}, {facts[0]})) {
    Column& column = table.columns.emplace_back(columnOf(row[0].as<Map>()));
    column.notNull = column.notNull && !inherited && !table.opaque;
    numbered[row[0].as<Map>().at("number").as<std::int64_t>()] = column;
  }
  readIndexes(connection, facts[0], numbered, inherited, table);
  if (!inherited) readForeignKeys(connection, facts[0], numbered, table);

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
