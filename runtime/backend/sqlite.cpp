#include "runtime/backend/sqlite.hpp"

#include <fmt/core.h>
#include <sqlite3.h>

#include <array>
#include <cstring>
#include <filesystem>
#include <unordered_map>

#include "codegen/schema_sql.hpp"
#include "core/limits.hpp"
#include "core/strings.hpp"
#include "core/utility.hpp"
#include "runtime/backend/sqlite_functions.hpp"
#include "runtime/backend/sqlite_values.hpp"
#include "wend/database.hpp"

namespace wend {
namespace {

using DatabaseHandle = std::unique_ptr<sqlite3, decltype(&sqlite3_close_v2)>;
using StatementHandle = std::unique_ptr<sqlite3_stmt, decltype(&sqlite3_finalize)>;
/// Resets a cached statement, however its run ends.
using StatementUse = std::unique_ptr<sqlite3_stmt, decltype(&sqlite3_reset)>;

/// The limit of SQLite's that a message is about, or nothing. Only its words tell.
const char* limitBehind(std::string_view message) {
  static constexpr std::array<std::pair<std::string_view, const char*>, 10> kLimits = {{
      {"string or blob too big", "the size of a value or a row"},
      {"statement too long", "the length of a statement"},
      {"too many SQL variables", "the parameters of a statement"},
      {"variable number must be between", "the parameters of a statement"},
      {"too many columns", "the columns of a table or a result"},
      {"too many terms in", "the terms of a clause"},
      {"parser stack overflow", "the nesting of a statement"},
      {"Recursion limit", "the nesting of a statement"},
      {"Expression tree is too large", "the depth of an expression"},
      {"at most 64 tables in a join", "the tables of a join"},
  }};
  const auto* found =
      findIf(kLimits, [&](const auto& limit) { return message.starts_with(limit.first); });
  return found != nullptr ? found->second : nullptr;
}

class SqliteConnection final : public Connection {
 public:
  SqliteConnection(sqlite3* borrowed, const Interrupt& interrupt)
      : interrupt_(interrupt),
        isSecond_(false),
        isBorrowed_(true),
        database_(borrowed, [](sqlite3* /*handle*/) { return SQLITE_OK; }) {
    addSqliteFunctions(borrowed);
  }

  SqliteConnection(std::string path, bool readOnly, const Interrupt& interrupt, bool isSecond)
      : path_(std::move(path)), interrupt_(interrupt), isSecond_(isSecond) {
    std::error_code ignored;
    const bool isNew = !inMemory() && !std::filesystem::exists(path_, ignored);
    const int mode = readOnly ? SQLITE_OPEN_READONLY : SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE;
    sqlite3* handle = nullptr;
    const int status = sqlite3_open_v2(path_.c_str(), &handle, mode | SQLITE_OPEN_NOMUTEX, nullptr);
    database_.reset(handle);
    try {
      check(status);
      // Otherwise a statement on a partial index is planned again for each new argument.
      sqlite3_db_config(handle, SQLITE_DBCONFIG_ENABLE_QPSG, 1, nullptr);
      // A large sort would map its files whole, and they would count as the process's memory.
      sqlite3_test_control(SQLITE_TESTCTRL_SORTER_MMAP, handle, 0);
      // A second connection that has to wait is not worth having.
      if (!isSecond) sqlite3_busy_handler(handle, waitForLock, this);
      addSqliteFunctions(handle);
      execute(
          "PRAGMA mmap_size = 1099511627776; PRAGMA cache_size = -32768; PRAGMA foreign_keys = ON");
      if (isNew) execute("PRAGMA journal_mode = WAL");
    } catch (const Error& error) {
      const int cause = sqlite3_system_errno(handle);
      const bool bySystem = status == SQLITE_CANTOPEN && cause != 0;
      throw Error(
          ErrorKind::Connection,
          fmt::format("cannot open {}: {}", path_, bySystem ? std::strerror(cause) : error.what()));
    }
    constexpr int kStepsBetweenPolls = 20'000;
    sqlite3_progress_handler(handle, kStepsBetweenPolls, mustStop, this);
  }

  const Dialect& dialect() const override { return sqliteDialect(); }
  DatabaseCosts costs() const override { return {.statement = 3, .arc = 0.6, .scannedArc = 0.3}; }

  std::int64_t run(const SqlStatement& statement, std::span<const Value> arguments,
                   const RowSink& sink) override {
    const StatementUse use = cached(statement, arguments.size());
    bind(use.get(), arguments, 0);
    List row(statement.columns.size());
    while (step(use.get(), statement, row)) {
      if (sink) sink(row);
    }
    return sqlite3_changes64(database_.get());
  }

  Generator<List> stream(SqlStatement statement) override {
    const StatementHandle handle = prepare(statement.text);
    bind(handle.get(), statement.constants, 0);
    List row(statement.columns.size());
    while (step(handle.get(), statement, row)) co_yield row;
  }

  void probe(const KeyedQuery& query, std::span<const Value> keys, const KeyedSink& sink) override {
    probeAsGiven(query, keys, sink);
    // A write is given keys that were read, and those know whether they are blobs.
    List blobs;
    std::vector<std::size_t> places;
    for (std::size_t i = 0; i < keys.size(); ++i) {
      if (keys[i].isNumber()) continue;
      if (Value blob = keyAsBlobs(keys[i]); !blob.isNull()) {
        blobs.push_back(std::move(blob));
        places.push_back(i);
      }
    }
    if (blobs.empty() || sqlite3_stmt_readonly(cached(query.probe, query.key.size()).get()) == 0) {
      return;
    }
    probeAsGiven(query, blobs, [&](std::size_t i, List& row) { sink(places[i], row); });
  }

  void load(const std::string& table, const std::vector<ColumnType>& columns,
            Generator<List>& rows) override {
    const SqlStatement insert = insertRow(dialect(), table, columns);
    for (const List& row : rows) run(insert, row, {});
  }

  std::optional<TableInfo> describe(const TableName& name) override {
    std::optional<TableInfo> table =
        isHidden(name) ? describeAfresh(name) : describeFromCache(name);
    if (table) inspectUntypedColumns(*this, *table);
    return table;
  }
  bool exists(const std::string& table) override {
    return !keptRows({"SELECT 1 FROM sqlite_schema WHERE name = ?1 COLLATE NOCASE"}, {table})
                .empty();
  }
  std::vector<std::string> takenNames(const std::string& /*schema*/) override {
    return takenSqliteNames(*this);
  }
  double estimateRows(const TableInfo& table) override { return estimateSqliteRows(*this, table); }

  std::optional<std::string> versionOf(std::span<const TableInfo* const> tables) override {
    const auto isElsewhere = [&](const TableInfo* table) {
      return table->opaque || isHidden(table->name);
    };
    const std::optional<unsigned> commits = commitCount();
    if (!commits || anyOf(tables, isElsewhere)) return std::nullopt;
    return fmt::format("{} {}", *commits, schemaVersion());
  }
  /// VACUUM and a restore by the backup API both raise the schema's version.
  std::optional<std::string> history() override {
    if (isBorrowed_ && isDeserialized()) return std::nullopt;
    return std::to_string(schemaVersion());
  }
  bool seesUncommitted() override {
    return Connection::seesUncommitted() || (isBorrowed_ && !commitCount());
  }
  bool allowsScratchTables() override { return !isBorrowed_; }

 private:
  bool inMemory() const { return path_.empty() || path_ == ":memory:"; }

  std::optional<TableInfo> describeAfresh(const TableName& name) {
    return describeSqliteTable(
        *this, name, [&](const std::string& table, const std::string& column) {
          const char* collation = nullptr;
          sqlite3_table_column_metadata(database_.get(), "main", table.c_str(), column.c_str(),
                                        nullptr, &collation, nullptr, nullptr, nullptr);
          return std::string(collation != nullptr ? collation : "BINARY");
        });
  }

  std::optional<TableInfo> describeFromCache(const TableName& name) {
    const std::int64_t version = schemaVersion();
    if (version != describedAt_) {
      // A version that may yet be rolled back could come again with another meaning.
      const bool lasting = version == versionAtBegin_ ||
                           sqlite3_txn_state(database_.get(), "main") != SQLITE_TXN_WRITE;
      if (!lasting) return describeAfresh(name);
      described_.clear();
      describedAt_ = version;
    }
    const auto key = std::pair(name.schema, name.name);
    if (!described_.contains(key)) described_.emplace(key, describeAfresh(name));
    return described_[key];
  }

  void probeAsGiven(const KeyedQuery& query, std::span<const Value> keys, const KeyedSink& sink) {
    const std::size_t batched = probeInBatches(query, keys, sink);
    if (batched == keys.size()) return;
    const StatementUse use = cached(query.probe, query.key.size());
    List row(query.probe.columns.size());
    for (std::size_t i = batched; i < keys.size(); ++i) {
      const auto parts = unpackKey(keys[i], query.key.size());
      if (parts.empty()) continue;
      bind(use.get(), parts, 0);
      while (step(use.get(), query.probe, row)) sink(i, row);
      sqlite3_reset(use.get());
    }
  }

  /// Whether the owner of a borrowed connection has a temporary table of this name, which SQL finds
  /// in place of the file's. No version of the file tells when that one changes.
  bool isHidden(const TableName& name) {
    return isBorrowed_ && !rows({"SELECT 1 FROM temp.sqlite_schema "
                                 "WHERE type IN ('table', 'view') AND name = ?1 COLLATE NOCASE"},
                                {name.name})
                               .empty();
  }

  /// Whether the database came from sqlite3_deserialize(). The owner can then put another in its
  /// place, or change its bytes, and all of SQLite's counters may read as they did before.
  bool isDeserialized() const {
    sqlite3_vfs* vfs = nullptr;
    sqlite3_file_control(database_.get(), "main", SQLITE_FCNTL_VFS_POINTER, &vfs);
    return vfs == nullptr || std::string_view(vfs->zName) == "memdb";
  }

  /// The pager's count of the commits of all connections, as of the open read. Nothing where what
  /// this connection reads can change without it.
  std::optional<unsigned> commitCount() {
    const auto readsUncommitted = [&] {
      return rows({"PRAGMA read_uncommitted", {}, {ColumnType::Boolean}})[0][0].as<bool>();
    };
    unsigned count = 0;
    if (sqlite3_txn_state(database_.get(), "main") != SQLITE_TXN_READ ||
        (isBorrowed_ && (isDeserialized() || readsUncommitted())) ||
        sqlite3_file_control(database_.get(), "main", SQLITE_FCNTL_DATA_VERSION, &count) != 0) {
      return std::nullopt;
    }
    return count;
  }

  /// Begins to read through a borrowed connection, whose owner may have done anything since.
  void beginBorrowed() {
    // SQLite would run a statement of the last database on this one, if their schema versions
    // match.
    if (isDeserialized()) statements_.clear();
    // A statement that has begun and not ended holds the snapshot.
    StatementHandle holder = prepare("SELECT count(*) FROM sqlite_schema");
    if (const int status = sqlite3_step(holder.get()); status != SQLITE_ROW) check(status);
    // The schema version alone would not do: it starts again when the owner resets the database.
    const std::optional<unsigned> commits = commitCount();
    if (!commits || commits != commitsAtBegin_) described_.clear();
    commitsAtBegin_ = commits;
    snapshotHolder_ = std::move(holder);
  }

  /// Gives the number of keys that it has dealt with.
  std::size_t probeInBatches(const KeyedQuery& query, std::span<const Value> keys,
                             const KeyedSink& sink) {
    constexpr std::size_t kSize = KeyedQuery::kBatchSize;
    if (!query.batch || keys.size() < kSize / 4) return 0;
    const std::size_t width = query.key.size();
    const StatementUse use = cached(*query.batch, kSize * width);
    const List noKey(width);
    List row(query.batch->columns.size());
    std::size_t first = 0;
    for (; first + kSize / 4 <= keys.size(); first += kSize) {
      for (std::size_t i = 0; i < kSize; ++i) {
        const auto parts = first + i < keys.size() ? unpackKey(keys[first + i], width) : noKey;
        bind(use.get(), parts.empty() ? noKey : parts, i * width);
      }
      while (step(use.get(), *query.batch, row)) sink(first + row.back().as<std::size_t>(), row);
      sqlite3_reset(use.get());
    }
    return std::min(first, keys.size());
  }

  /// Says whether to try again.
  static int waitForLock(void* self, int tries) {
    constexpr int kTriesPerSecond = 200;
    if (tries >= limits::kLockWaitSeconds * kTriesPerSecond ||
        static_cast<const SqliteConnection*>(self)->interrupt_.raised()) {
      return 0;
    }
    sqlite3_sleep(1000 / kTriesPerSecond);
    return 1;
  }

  static int mustStop(void* self) {
    const auto* connection = static_cast<const SqliteConnection*>(self);
    return connection->interruptible_ && connection->interrupt_.raised() ? 1 : 0;
  }

  void control(Control step) override { control(sqlOf(step)); }

  void control(const std::string& statement) {
    interruptible_ = false;
    if (isBorrowed_) return;
    // Every statement takes these two, so they are prepared once.
    if (statement != "BEGIN" && statement != "ROLLBACK") return execute(statement);
    const StatementUse use = cached({statement}, 0);
    if (const int status = sqlite3_step(use.get()); status != SQLITE_DONE) check(status);
  }

  void beginOutermost(Access access) override {
    if (isBorrowed_) {
      if (access == Access::Write) refuseToWrite();
      return beginBorrowed();
    }
    if (!tempTuned_) {
      control("PRAGMA temp.journal_mode = MEMORY; PRAGMA temp.cache_size = -32768");
      tempTuned_ = true;
    }
    if (access == Access::Read) noteVersion();
    control(access == Access::Write ? "BEGIN IMMEDIATE" : "BEGIN");
    try {
      versionAtBegin_ = access == Access::Write ? schemaVersion() : -1;
    } catch (const Error&) {
      control("ROLLBACK");
      throw;
    }
  }

  /// A transaction that has read nothing has no snapshot to keep. So it begins again as a writer,
  /// which waits for the lock and then sees what the lock's last holder committed.
  void prepareToWrite() override {
    if (isBorrowed_) refuseToWrite();
    if (sqlite3_txn_state(database_.get(), nullptr) != SQLITE_TXN_NONE) return;
    control("COMMIT");
    try {
      beginOutermost(Access::Write);
    } catch (const Error&) {
      control("BEGIN");
      throw;
    }
  }

  /// Runs a statement that has found the file locked. If the transaction has read and now wants to
  /// write, SQLite calls no busy handler, since the wait is in vain unless the other writer rolls
  /// back. This waits as long as that can still happen, and gives the statement's status.
  int stepWhenUnlocked(sqlite3_stmt* handle) {
    int status = SQLITE_BUSY;
    if (isBorrowed_ || sqlite3_stmt_readonly(handle) != 0) return status;
    if (sqlite3_txn_state(database_.get(), "main") != SQLITE_TXN_READ) return status;
    for (int tries = 0; status == SQLITE_BUSY; ++tries) {
      if (sqlite3_extended_errcode(database_.get()) == SQLITE_BUSY_SNAPSHOT) {
        refuseOutdatedWrite("has written");
      }
      if (isBlockingCommit()) refuseOutdatedWrite("has begun to commit");
      if (waitForLock(this, tries) == 0) break;
      sqlite3_reset(handle);
      status = sqlite3_step(handle);
    }
    return status;
  }

  /// Without WAL, a writer that waits for this transaction's read to end keeps new readers out.
  bool isBlockingCommit() const {
    return second_ && sqlite3_exec(second_->database_.get(), "PRAGMA schema_version", nullptr,
                                   nullptr, nullptr) == SQLITE_BUSY;
  }

  [[noreturn]] static void refuseOutdatedWrite(std::string_view deed) {
    throw Error(ErrorKind::Database,
                fmt::format("this transaction cannot write, since another program {} after its "
                            "first read",
                            deed),
                {}, "end it with ROLLBACK and run it again, or let its first statement write");
  }

  void dropScratchTables() override {
    for (const List& row :
         rows({"SELECT name FROM temp.sqlite_schema WHERE type = 'table' AND name GLOB 'wend_*'",
               {},
               {ColumnType::Text}})) {
      control(
          sql("DROP TABLE temp.{}", Sql::name(row[0].as<std::string>())).render(dialect()).text);
    }
  }

  void ended() noexcept override {
    if (depth() == 0) snapshotHolder_.reset();
    constexpr std::size_t kMostCached = 200;
    if (depth() == 0 && statements_.size() > kMostCached) statements_.clear();
  }

  std::int64_t schemaVersion() {
    return rows({"PRAGMA schema_version", {}, {ColumnType::Integer}})[0][0].as<std::int64_t>();
  }

  std::int64_t dataVersion() {
    return rows({"PRAGMA data_version", {}, {ColumnType::Integer}})[0][0].as<std::int64_t>();
  }

  /// The owner of a borrowed connection writes through it, which this version leaves out.
  Value snapshotVersion() override { return isBorrowed_ ? Value() : dataVersion(); }

  /// SQLite cannot hand a snapshot over. But if the second connection sees no commit between a
  /// moment before this transaction and the start of its own, both have the same.
  void noteVersion() {
    versionBefore_.reset();
    if (inMemory() || isSecond_) return;
    try {
      if (!second_) second_ = std::make_unique<SqliteConnection>(path_, true, interrupt_, true);
      versionBefore_ = second_->dataVersion();
    } catch (const Error&) {
      second_.reset();
    }
  }

  Connection* beginSecond() override {
    if (!versionBefore_) return nullptr;
    try {
      second_->begin(Access::Read);
      if (second_->dataVersion() == versionBefore_) return second_.get();
    } catch (const Error&) {
      interrupt_.check();  // Otherwise a writer holds the file, and one connection will do.
    }
    if (second_->depth() > 0) second_->rollback();
    return nullptr;
  }

  void execute(const std::string& statements) const {
    check(sqlite3_exec(database_.get(), statements.c_str(), nullptr, nullptr, nullptr));
  }

  void check(int status) const {
    if (status == SQLITE_OK) return;
    if (status == SQLITE_INTERRUPT || status == SQLITE_BUSY) interrupt_.check();
    if (status == SQLITE_INTERRUPT) {  // By the owner of a borrowed connection.
      throw Error(ErrorKind::Cancelled, "the statement was cancelled");
    }
    if (status == SQLITE_BUSY) {
      throw Error(ErrorKind::Database,
                  fmt::format("the database is locked by another program (waited up to {} seconds)",
                              limits::kLockWaitSeconds));
    }
    const std::string message = sqlite3_errmsg(database_.get());
    if (const char* limit = limitBehind(message)) {
      throw Error(ErrorKind::Limit,
                  fmt::format("this is past SQLite's limit on {} ({})", limit, message));
    }
    throw Error(ErrorKind::Database, message);
  }

  [[noreturn]] static void refuseToWrite() {
    throw Error(ErrorKind::Unsupported, "wend only reads through another program's connection", {},
                "run this statement with the wend command or the library");
  }

  StatementHandle prepare(const std::string& text) const {
    sqlite3_stmt* handle = nullptr;
    check(sqlite3_prepare_v2(database_.get(), text.c_str(), -1, &handle, nullptr));
    StatementHandle prepared(handle, sqlite3_finalize);
    if (isBorrowed_ && sqlite3_stmt_readonly(handle) == 0) refuseToWrite();
    return prepared;
  }

  StatementUse cached(const SqlStatement& statement, std::size_t arguments) {
    auto found = statements_.find(statement.text);
    if (found == statements_.end()) {
      found = statements_.emplace(statement.text, prepare(statement.text)).first;
    }
    bind(found->second.get(), statement.constants, arguments);
    return {found->second.get(), sqlite3_reset};
  }

  /// The values must outlive the statement's run.
  void bind(sqlite3_stmt* statement, std::span<const Value> values, std::size_t first) const {
    int place = static_cast<int>(first);
    for (const Value& value : values) check(bindSqliteValue(statement, ++place, value));
  }

  bool step(sqlite3_stmt* handle, const SqlStatement& statement, List& row) {
    // An interrupted write would take with it the whole transaction that the user began.
    interruptible_ = depth() <= 1 || sqlite3_stmt_readonly(handle) != 0;
    int status = sqlite3_step(handle);
    if (status == SQLITE_BUSY) status = stepWhenUnlocked(handle);
    if (status != SQLITE_ROW) {
      if (status != SQLITE_DONE) check(status);
      return false;
    }
    for (std::size_t i = 0; i < row.size(); ++i) {
      readSqliteValue(sqlite3_column_value(handle, static_cast<int>(i)), statement.columns[i],
                      row[i]);
    }
    return true;
  }

  std::string path_;
  const Interrupt& interrupt_;
  bool isSecond_;
  bool isBorrowed_ = false;
  bool interruptible_ = false;
  bool tempTuned_ = false;
  DatabaseHandle database_{nullptr, sqlite3_close_v2};
  std::unordered_map<std::string, StatementHandle> statements_;
  StatementHandle snapshotHolder_{nullptr, sqlite3_finalize};
  std::unique_ptr<SqliteConnection> second_;
  std::optional<std::int64_t> versionBefore_;
  std::map<std::pair<std::string, std::string>, std::optional<TableInfo>> described_;
  std::int64_t describedAt_ = -1;
  std::int64_t versionAtBegin_ = -1;
  std::optional<unsigned> commitsAtBegin_;
};

}  // namespace

std::unique_ptr<Connection> openSqlite(const std::string& path, const OpenOptions& options,
                                       const Interrupt& interrupt) {
  std::error_code ignored;
  if (!options.create && !path.empty() && path != ":memory:" &&
      !std::filesystem::exists(path, ignored)) {
    throw Error(ErrorKind::Connection, fmt::format("cannot open {}: there is no such file", path));
  }
  return std::make_unique<SqliteConnection>(path, options.readOnly, interrupt, false);
}

std::unique_ptr<Connection> borrowSqlite(sqlite3* handle, const Interrupt& interrupt) {
  return std::make_unique<SqliteConnection>(handle, interrupt);
}

}  // namespace wend
