#include "runtime/backend/postgres.hpp"

#include <fmt/core.h>

#include "runtime/backend/postgres_connection.hpp"
#include "runtime/backend/postgres_link.hpp"

namespace wend {
namespace {

/// All are local to the transaction, so nothing is left behind for a pool's next client.
std::string setLocally(std::span<const std::pair<const char*, const char*>> settings,
                       bool toDefault = false) {
  std::string statements;
  for (const auto& [name, value] : settings) {
    statements += fmt::format("SET LOCAL {} = {}; ", name, toDefault ? "DEFAULT" : value);
  }
  return statements;
}

constexpr const char* kMayCreateTemporary =
    "SELECT WHERE NOT current_setting('transaction_read_only')::boolean "
    "AND has_database_privilege(current_database(), 'TEMPORARY')";

/// A snapshot's text changes with every commit on the server. But a standby's snapshots do not list
/// the transactions that are still running.
Sql snapshotText() {
  return "CASE WHEN NOT pg_is_in_recovery() THEN pg_current_snapshot()::text END";
}

class PostgresClient final : public PostgresConnection {
 public:
  PostgresClient(std::string uri, bool readOnly, const Interrupt& interrupt)
      : uri_(std::move(uri)), readOnly_(readOnly), interrupt_(interrupt), link_(uri_, interrupt) {
    // Scratch tables live in these buffers, whose number is fixed by the first use.
    if (!link_.pooled()) link_.control("SET temp_buffers = '64MB'");
  }

  DatabaseCosts costs() const override { return {.statement = 100, .arc = 1.2, .scannedArc = 0.8}; }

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

  void load(const std::string& table, const std::vector<ColumnType>& /*columns*/,
            Generator<List>& rows) override {
    link_.copy(Sql::name(table).render(dialect()).text, rows);
  }

  std::optional<std::string> versionOf(std::span<const TableInfo* const> tables) override {
    return versionAt(snapshotText(), tables);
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
  void readCommitted() override { run({"SET TRANSACTION ISOLATION LEVEL READ COMMITTED"}); }

 private:
  std::int64_t send(const SqlStatement& statement, const Arguments& arguments,
                    const RowSink& sink) override {
    steer(statement.byIndex);
    return link_.run(statement.text, arguments, statement.columns, sink);
  }
  void forgetStatements() override { link_.forgetStatements(); }
  bool steered() const override { return steered_; }

  void steer(bool byIndex) {
    if (byIndex == steered_ || depth() == 0) return;
    link_.control(setLocally(steering(), !byIndex));
    steered_ = byIndex;
  }

  void control(Control step) override {
    // A savepoint would otherwise keep or restore these settings behind our back.
    if (step == Control::Savepoint || step == Control::ReleaseSavepoint) steer(true);
    link_.control(sqlOf(step));
  }

  void beginOutermost(Access /*access*/) override {
    static const std::string kSetUp =
        setLocally(settings()) + setLocally(steering()) +
        "SET LOCAL client_min_messages = error; SET LOCAL cursor_tuple_fraction = 1";
    link_.control(fmt::format("BEGIN ISOLATION LEVEL REPEATABLE READ{}; {}{}",
                              readOnly_ ? " READ ONLY" : "", std::exchange(snapshot_, ""), kSetUp));
  }

  Value snapshotVersion() override {
    SqlStatement statement = sql("SELECT {}", snapshotText()).render(dialect(), {ColumnType::Text});
    statement.byIndex = steered_;
    return rows(statement)[0][0];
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
      if (!second_) second_ = std::make_unique<PostgresClient>(uri_, readOnly_, interrupt_);
      second_->snapshot_ = fmt::format("SET TRANSACTION SNAPSHOT {}; ", snapshot.toString());
      second_->begin(Access::Read);
      // Behind a waiting ALTER TABLE, which waits for us, the second connection would wait for
      // ever.
      second_->link_.control("SET LOCAL lock_timeout = '5s'");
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
  std::size_t cursors_ = 0;
  /// The statement by which the next transaction adopts another's snapshot.
  std::string snapshot_;
  std::unique_ptr<PostgresClient> second_;
};

}  // namespace

std::unique_ptr<Connection> openPostgres(const std::string& uri, bool readOnly,
                                         const Interrupt& interrupt) {
  return std::make_unique<PostgresClient>(uri, readOnly, interrupt);
}

}  // namespace wend
