#include "runtime/backend/postgres_connection.hpp"

#include <absl/container/flat_hash_map.h>

#include <array>

#include "core/compare.hpp"
#include "core/strings.hpp"
#include "core/utility.hpp"
#include "runtime/backend/postgres.hpp"
#include "runtime/backend/postgres_text.hpp"

namespace wend {
namespace {

/// Changes with any row of the catalog that a table's description is made from.
constexpr const char* kVersion = R"(
SELECT concat(c.oid, c.xmin, c.ctid, c.relnamespace::regnamespace,
  ARRAY(SELECT (xmin, ctid, atttypid::regtype, attcollation::regcollation)
        FROM pg_attribute WHERE attrelid = c.oid AND attnum > 0),
  ARRAY(SELECT (xmin, ctid) FROM pg_index WHERE indrelid = c.oid),
  ARRAY(SELECT (k.xmin, k.ctid, (SELECT xmin FROM pg_class WHERE oid = k.confrelid),
                CASE k.contype WHEN 'f' THEN
                  ARRAY(SELECT tgenabled FROM pg_trigger WHERE tgconstraint = k.oid) END)
        FROM pg_constraint k WHERE k.conrelid = c.oid),
  CASE c.relkind WHEN 'p' THEN ARRAY(SELECT relid FROM pg_partition_tree(c.oid)) END)
FROM pg_class c WHERE c.oid = to_regclass($1))";

constexpr const char* kStoresUtf8 = "SELECT getdatabaseencoding() IN ('UTF8', 'SQL_ASCII')";

constexpr std::string_view kUntranslatable = "this text does not fit the database's encoding: ";

}  // namespace

Error postgresRefusal(std::string_view state, const std::string& cause, std::string detail) {
  // Class 54 is "program limit exceeded": a row too large, too many columns or arguments, or a
  // statement too complex. The server's own words say which, and mostly how much.
  if (state.starts_with("54")) {
    return {
        ErrorKind::Limit, "this is past a limit of PostgreSQL: " + cause, {}, std::move(detail)};
  }
  if (state == "22P05") {
    return {ErrorKind::Limit, std::string(kUntranslatable) + cause, {}, std::move(detail)};
  }
  return {ErrorKind::Database, cause, {}, std::move(detail)};
}

/// Compiling or planning anew costs more than a round's short statements take to run.
std::span<const std::pair<const char*, const char*>> PostgresConnection::settings() {
  static constexpr auto kSettings = std::to_array<std::pair<const char*, const char*>>({
      {"jit", "off"},
      {"plan_cache_mode", "force_generic_plan"},
      {"extra_float_digits", "3"},
      {"intervalstyle", "iso_8601"},
      {"datestyle", "iso"},
      {"array_nulls", "on"},
  });
  return kSettings;
}

/// A scratch table is empty when its statements are planned, and a fresh table may have no
/// statistics. Either would get a plan that scans it in every round.
std::span<const std::pair<const char*, const char*>> PostgresConnection::steering() {
  static constexpr auto kSteering = std::to_array<std::pair<const char*, const char*>>({
      {"enable_seqscan", "off"},
      {"enable_bitmapscan", "off"},
      {"enable_hashjoin", "off"},
      {"enable_mergejoin", "off"},
      {"max_parallel_workers_per_gather", "0"},
  });
  return kSteering;
}

PostgresConnection::Arguments PostgresConnection::completed(Arguments arguments,
                                                            const SqlStatement& statement) {
  for (const Value& constant : statement.constants) arguments.push_back(toPostgres(constant));
  return arguments;
}

std::int64_t PostgresConnection::run(const SqlStatement& statement,
                                     std::span<const Value> arguments, const RowSink& sink) {
  Arguments texts;
  for (const Value& argument : arguments) texts.push_back(toPostgres(argument));
  return send(statement, completed(std::move(texts), statement), sink);
}

void PostgresConnection::probe(const KeyedQuery& query, std::span<const Value> keys,
                               const KeyedSink& sink) {
  const std::size_t width = query.key.size();
  absl::flat_hash_map<Value, std::size_t, ValueHash> places;
  places.reserve(keys.size());
  std::vector<std::string> arrays(width);
  std::vector<std::string> items;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    items.clear();
    for (const Value& part : unpackKey(keys[i], width)) {
      auto item = toArrayItem(part, query.key[items.size()]);
      if (!item || !canHold(*item)) break;
      items.push_back(std::move(*item));
    }
    if (items.size() != width) continue;
    for (std::size_t j = 0; j < width; ++j) (arrays[j] += places.empty() ? '{' : ',') += items[j];
    places.emplace(keys[i], i);
  }
  if (places.empty()) return;
  Arguments arguments;
  for (std::string& array : arrays) arguments.emplace_back(std::move(array) + '}');
  send(query.probe, completed(std::move(arguments), query.probe), [&](List& row) {
    const auto place = places.find(packKey(std::span(row).last(width)));
    if (place != places.end()) sink(place->second, row);
  });
}

std::optional<TableInfo> PostgresConnection::describe(const TableName& name) {
  const std::string quoted = Sql::name(name).render(dialect()).text;
  const std::vector<List> version = rows({kVersion, {}, {ColumnType::Text}, true}, {quoted});
  if (version.empty()) return std::nullopt;
  Described& known = described_[quoted];
  if (known.version != version[0][0]) {
    if (!known.version.isNull()) forgetStatements();
    known = {version[0][0], describePostgresTable(*this, name)};
  }
  return known.table;
}

bool PostgresConnection::exists(const std::string& table) {
  const std::string quoted = Sql::name(table).render(dialect()).text;
  return !keptRows({"SELECT WHERE to_regclass($1) IS NOT NULL", {}, {}, steered()}, {quoted})
              .empty();
}

std::vector<std::string> PostgresConnection::takenNames(const std::string& schema) {
  return takenPostgresNames(*this, schema);
}

double PostgresConnection::estimateRows(const TableInfo& table) {
  return estimatePostgresRows(*this, table);
}

/// Row security may depend on the time, and an heir may be a foreign table. The LIMIT 0 locks each
/// table, so that the files are those which the statement will read, even after a VACUUM FULL.
std::optional<std::string> PostgresConnection::versionAt(const Sql& snapshot,
                                                         std::span<const TableInfo* const> tables) {
  if (writing() || anyOf(tables, std::mem_fn(&TableInfo::opaque))) return std::nullopt;
  SqlList parts = {snapshot};
  SqlList conditions;
  for (const TableInfo* table : tables) {
    const Sql name = Sql::name(table->name);
    const Sql oid = sql("to_regclass({})", Sql::value(name.render(dialect()).text));
    parts.push_back(
        sql("concat((SELECT 1 FROM {} LIMIT 0), ' ', pg_relation_filenode({}), "
            "ARRAY(SELECT pg_relation_filenode(relid) FROM pg_partition_tree({})))",
            name, oid, oid));
    conditions.push_back(
        sql("(SELECT NOT (relrowsecurity OR relhassubclass AND relkind = 'r') FROM pg_class "
            "WHERE oid = {})",
            oid));
  }
  SqlStatement statement = sql("SELECT {} WHERE {}", joined(parts, " || "), conjunction(conditions))
                               .render(dialect(), {ColumnType::Text});
  statement.byIndex = true;
  const std::vector<List> found = rows(statement);
  if (found.empty() || found[0][0].isNull()) return std::nullopt;
  return found[0][0].as<std::string>();
}

bool PostgresConnection::canHold(std::string_view text) {
  const auto isAscii = [](char c) { return static_cast<unsigned char>(c) < 0x80; };
  if (allOf(text, isAscii)) return true;
  if (!utf8_) utf8_ = rows({kStoresUtf8, {}, {ColumnType::Boolean}, steered()})[0][0].as<bool>();
  return *utf8_ || allOf(characters(text), [&](std::string_view character) {
    return isAscii(character.front()) || canHoldCharacter(std::string(character));
  });
}

bool PostgresConnection::canHoldCharacter(const std::string& character) {
  const auto known = characters_.find(character);
  if (known != characters_.end()) return known->second;
  control(Control::Savepoint);
  try {
    rows({"SELECT $1::text", {}, {ColumnType::Text}, steered()}, {character});
  } catch (const Error& error) {
    if (error.kind() == ErrorKind::Connection) throw;
    control(Control::RollbackSavepoint);
    // Any other failure, such as a timeout, says nothing of the character.
    if (!std::string_view(error.what()).starts_with(kUntranslatable)) throw;
    return characters_[character] = false;
  }
  control(Control::ReleaseSavepoint);
  return characters_[character] = true;
}

}  // namespace wend
