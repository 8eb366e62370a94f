#include "runtime/backend/postgres.hpp"

#include <absl/container/flat_hash_map.h>
#include <fmt/core.h>

#include "core/compare.hpp"
#include "core/strings.hpp"
#include "core/utility.hpp"
#include "runtime/backend/postgres_link.hpp"
#include "runtime/backend/postgres_text.hpp"

namespace wend {
namespace {

/// All are local to the transaction, so nothing is left behind for a pool's next client. Compiling
/// or planning anew costs more than a round's short statements take to run.
constexpr std::string_view kSettings =
    "SET LOCAL jit = off; SET LOCAL plan_cache_mode = force_generic_plan; "
    "SET LOCAL extra_float_digits = 3; SET LOCAL intervalstyle = iso_8601; "
    "SET LOCAL datestyle = iso; SET LOCAL array_nulls = on; "
    "SET LOCAL client_min_messages = error; SET LOCAL cursor_tuple_fraction = 1";

/// A scratch table is empty when its statements are planned, and a fresh table may have no
/// statistics. Either would get a plan that scans it in every round.
std::string steering(bool byIndex) {
  return fmt::format(
      "SET LOCAL enable_seqscan = {0}; SET LOCAL enable_bitmapscan = {0}; "
      "SET LOCAL enable_hashjoin = {0}; SET LOCAL enable_mergejoin = {0}; "
      "SET LOCAL max_parallel_workers_per_gather = {1}",
      byIndex ? "off" : "DEFAULT", byIndex ? "0" : "DEFAULT");
}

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

constexpr const char* kMayCreateTemporary =
    "SELECT WHERE NOT current_setting('transaction_read_only')::boolean "
    "AND has_database_privilege(current_database(), 'TEMPORARY')";

/// A snapshot's text changes with every commit on the server, except on a standby. Row security
/// may depend on the time, and an heir may be a foreign table. The LIMIT 0 locks each table, so
/// that the files are those which the statement will read, even after a VACUUM FULL.
SqlStatement versionOfRows(std::span<const TableInfo* const> tables) {
  SqlList parts = {Sql("txid_current_snapshot()::text")};
  SqlList conditions = {Sql("NOT pg_is_in_recovery()")};
  for (const TableInfo* table : tables) {
    const Sql name = Sql::name(table->name);
    const Sql oid = sql("to_regclass({})", Sql::value(name.render(postgresDialect()).text));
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
                               .render(postgresDialect(), {ColumnType::Text});
  statement.byIndex = true;
  return statement;
}

class PostgresConnection final : public Connection {
 public:
  PostgresConnection(std::string uri, bool readOnly, const Interrupt& interrupt)
      : uri_(std::move(uri)), readOnly_(readOnly), interrupt_(interrupt), link_(uri_, interrupt) {
    // Scratch tables live in these buffers, whose number is fixed by the first use.
    if (!link_.pooled()) link_.control("SET temp_buffers = '64MB'");
  }

  const Dialect& dialect() const override { return postgresDialect(); }
  DatabaseCosts costs() const override { return {.statement = 100, .arc = 1.2, .scannedArc = 0.8}; }

  std::int64_t run(const SqlStatement& statement, std::span<const Value> arguments,
                   const RowSink& sink) override {
    PostgresLink::Arguments texts;
    for (const Value& argument : arguments) texts.push_back(toPostgres(argument));
    return send(statement, std::move(texts), sink);
  }

  Generator<List> stream(SqlStatement statement) override {
    const std::string cursor = fmt::format("wend_cursor_{}", ++cursors_);
    statement.text = fmt::format("DECLARE {} NO SCROLL CURSOR FOR {}", cursor, statement.text);
    run(statement, {}, {});
    constexpr std::size_t kMostRows = 16'384;
    for (std::size_t size = kMostRows / 64;; size = std::min(size * 4, kMostRows)) {
      std::vector<List> batch =
          rows({fmt::format("FETCH {} FROM {}", size, cursor), {}, statement.columns, steered_});
      for (List& row : batch) co_yield row;
      if (batch.size() < size) break;
    }
    link_.control("CLOSE " + cursor);
  }

  void probe(const KeyedQuery& query, std::span<const Value> keys, const KeyedSink& sink) override {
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
    PostgresLink::Arguments arguments;
    for (std::string& array : arrays) arguments.emplace_back(std::move(array) + '}');
    send(query.probe, std::move(arguments), [&](List& row) {
      const auto place = places.find(packKey(std::span(row).last(width)));
      if (place != places.end()) sink(place->second, row);
    });
  }

  void load(const std::string& table, const std::vector<ColumnType>& /*columns*/,
            Generator<List>& rows) override {
    link_.copy(Sql::name(table).render(dialect()).text, rows);
  }

  std::optional<TableInfo> describe(const TableName& name) override {
    const std::string quoted = Sql::name(name).render(dialect()).text;
    const std::vector<List> version = rows({kVersion, {}, {ColumnType::Text}, true}, {quoted});
    if (version.empty()) return std::nullopt;
    Described& known = described_[quoted];
    if (known.version != version[0][0]) {
      if (!known.version.isNull()) link_.forgetStatements();
      known = {version[0][0], describePostgresTable(*this, name)};
    }
    return known.table;
  }
  bool exists(const std::string& table) override {
    const std::string quoted = Sql::name(table).render(dialect()).text;
    return !keptRows({"SELECT WHERE to_regclass($1) IS NOT NULL", {}, {}, steered_}, {quoted})
                .empty();
  }
  std::vector<std::string> takenNames(const std::string& schema) override {
    return takenPostgresNames(*this, schema);
  }
  double estimateRows(const TableInfo& table) override {
    return estimatePostgresRows(*this, table);
  }

  std::optional<std::string> versionOf(std::span<const TableInfo* const> tables) override {
    if (writing() || anyOf(tables, std::mem_fn(&TableInfo::opaque))) return std::nullopt;
    const std::vector<List> found = rows(versionOfRows(tables));
    return found.empty() ? std::nullopt : std::optional(found[0][0].as<std::string>());
  }
  /// A session of its own ends with its server. The clients of a pool outlive a crash, which loses
  /// asynchronous commits and resets the server's statistics.
  std::optional<std::string> history() override {
    if (!link_.pooled()) return "session";
    constexpr const char* kServer =
        "SELECT concat(pg_postmaster_start_time(), stats_reset) FROM pg_stat_bgwriter";
    return rows({kServer, {}, {ColumnType::Text}, steered_})[0][0].as<std::string>();
  }
  bool allowsScratchTables() override {
    return !readOnly_ && !rows({kMayCreateTemporary, {}, {}, steered_}).empty();
  }

 private:
  struct Described {
    Value version;
    std::optional<TableInfo> table;
  };

  /// Whether the server's encoding has all the characters. Only trying one can tell.
  bool canHold(std::string_view text) {
    const auto isAscii = [](char c) { return static_cast<unsigned char>(c) < 0x80; };
    if (allOf(text, isAscii)) return true;
    if (!utf8_) utf8_ = rows({kStoresUtf8, {}, {ColumnType::Boolean}, steered_})[0][0].as<bool>();
    return *utf8_ || allOf(characters(text), [&](std::string_view character) {
      return isAscii(character.front()) || canHoldCharacter(std::string(character));
    });
  }

  bool canHoldCharacter(const std::string& character) {
    const auto known = characters_.find(character);
    if (known != characters_.end()) return known->second;
    bool held = true;
    control("SAVEPOINT wend_character");
    try {
      rows({"SELECT $1::text", {}, {ColumnType::Text}, steered_}, {character});
    } catch (const Error& error) {
      if (error.kind() == ErrorKind::Connection || interrupt_.raised()) throw;
      link_.control("ROLLBACK TO wend_character");
      held = false;
    }
    control("RELEASE wend_character");
    return characters_[character] = held;
  }

  std::int64_t send(const SqlStatement& statement, PostgresLink::Arguments arguments,
                    const RowSink& sink) {
    for (const Value& constant : statement.constants) arguments.push_back(toPostgres(constant));
    steer(statement.byIndex);
    return link_.run(statement.text, arguments, statement.columns, sink);
  }

  void steer(bool byIndex) {
    if (byIndex == steered_ || depth() == 0) return;
    link_.control(steering(byIndex));
    steered_ = byIndex;
  }

  void control(const std::string& statement) override {
    // A savepoint would otherwise keep or restore these settings behind our back.
    if (statement.starts_with("SAVEPOINT") || statement.starts_with("RELEASE")) steer(true);
    link_.control(statement);
  }

  void beginOutermost(Access /*access*/) override {
    link_.control(fmt::format("BEGIN ISOLATION LEVEL REPEATABLE READ{}; {}{}; {}",
                              readOnly_ ? " READ ONLY" : "", std::exchange(snapshot_, ""),
                              kSettings, steering(true)));
  }

  /// A standby's snapshots do not list the transactions that are still running.
  Value snapshotVersion() override {
    constexpr const char* kSnapshot =
        "SELECT CASE WHEN NOT pg_is_in_recovery() THEN pg_current_snapshot()::text END";
    return rows({kSnapshot, {}, {ColumnType::Text}, steered_})[0][0];
  }

  void dropScratchTables() override { link_.control("CLOSE ALL; DISCARD TEMP"); }

  void ended() noexcept override {
    constexpr std::size_t kMostStatements = 500;
    steered_ = true;
    try {
      if (depth() == 0 && link_.statements() > kMostStatements) link_.forgetStatements();
    } catch (const Error&) {
      // They went with the connection.
    }
  }

  Connection* beginSecond() override {
    if (link_.pooled()) return nullptr;  // It might wait for the very server that this one holds.
    const Value snapshot = rows({"SELECT pg_export_snapshot()", {}, {ColumnType::Text}})[0][0];
    try {
      if (!second_) second_ = std::make_unique<PostgresConnection>(uri_, readOnly_, interrupt_);
      second_->snapshot_ = fmt::format("SET TRANSACTION SNAPSHOT {}; ", snapshot.toString());
      second_->begin(Access::Read);
      // Behind a waiting ALTER TABLE, which waits for us, the second connection would wait for
      // ever.
      second_->control("SET LOCAL lock_timeout = '5s'");
    } catch (const Error&) {
      second_.reset();  // The server is full, or a balancer chose another. One connection will do.
    }
    return second_.get();
  }

  std::string uri_;
  bool readOnly_;
  const Interrupt& interrupt_;
  PostgresLink link_;
  bool steered_ = true;
  std::map<std::string, Described> described_;
  std::optional<bool> utf8_;
  std::map<std::string, bool> characters_;
  std::size_t cursors_ = 0;
  /// The statement by which the next transaction adopts another's snapshot.
  std::string snapshot_;
  std::unique_ptr<PostgresConnection> second_;
};

}  // namespace

std::unique_ptr<Connection> openPostgres(const std::string& uri, bool readOnly,
                                         const Interrupt& interrupt) {
  return std::make_unique<PostgresConnection>(uri, readOnly, interrupt);
}

}  // namespace wend
