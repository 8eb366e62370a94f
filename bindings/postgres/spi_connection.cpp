#include "bindings/postgres/spi_connection.hpp"

#include "core/compare.hpp"
#include "runtime/backend/postgres_text.hpp"

namespace wend::postgres {
namespace {

constexpr const char* kTableAndHeirs = R"(
WITH RECURSIVE tree (oid) AS (
  SELECT to_regclass($1)::oid UNION SELECT inhrelid FROM tree JOIN pg_inherits ON inhparent = oid)
SELECT oid::bigint FROM tree WHERE oid IS NOT NULL)";

/// The caller's own temporary tables must stay. See Scratch::table() for the names.
constexpr const char* kScratchTables =
    "SELECT relname FROM pg_class WHERE relnamespace = pg_my_temp_schema() AND relkind = 'r' "
    "AND relname ~ '^wend_[a-z_]+_[0-9]+$'";

}  // namespace

void SpiConnection::beginCall() {
  writeWasUndone_ = false;
  // A privilege goes at once, whatever the snapshot. The server would notice at the next lock.
  callServer([] { AcceptInvalidationMessages(); });
  std::string reader = describeReader();
  if (reader == reader_) return;
  forget();
  forgetDescriptions();
  forgetStatements();
  reader_ = std::move(reader);
}

bool SpiConnection::endCall() noexcept {
  // One that failed as it began is still open, and the caller must find its own on top.
  while (!owners_.empty()) rollBackSubtransaction();
  return alarm_.stop();
}

bool SpiConnection::recoverFromConflict() {
  const ErrorData* error = failure();
  if (error == nullptr || error->sqlerrcode != ERRCODE_T_R_SERIALIZATION_FAILURE ||
      !std::exchange(writeWasUndone_, false) || IsolationUsesXactSnapshot()) {
    return false;
  }
  dismissFailure();
  return true;
}

std::int64_t SpiConnection::send(const SqlStatement& statement, const Arguments& arguments,
                                 const RowSink& sink) {
  interrupt_.check();
  return link_.run(statement, arguments, view_, sink);
}

Generator<List> SpiConnection::stream(SqlStatement statement) {
  Arguments arguments = completed({}, statement);
  return link_.stream(std::move(statement), std::move(arguments), view_);
}

/// SPI has no COPY from memory, so each column of a batch goes as an array.
void SpiConnection::load(const std::string& table, const std::vector<ColumnType>& columns,
                         Generator<List>& rows) {
  constexpr std::size_t kBatchBytes = std::size_t{1} << 20U;
  SqlList arrays;
  for (const ColumnType type : columns) {
    arrays.push_back(sql("{}::{}[]", Sql::argument(arrays.size(), ColumnType::Untyped),
                         dialect().typeName(type)));
  }
  const SqlStatement insert =
      sql("INSERT INTO {} SELECT * FROM unnest({})", Sql::name(table), arrays).render(dialect());
  std::vector<List> batch(columns.size());
  std::size_t bytes = 0;
  const auto flush = [&] {
    Arguments texts;
    for (List& column : batch) texts.emplace_back(toArray(std::exchange(column, {})));
    if (std::exchange(bytes, 0) > 0) send(insert, texts, {});
  };
  for (const List& row : rows) {
    for (std::size_t i = 0; i < columns.size(); ++i) batch[i].push_back(row[i]);
    bytes += approximateBytes(row);
    if (bytes > kBatchBytes) flush();
  }
  flush();
}

void SpiConnection::watch(const TableName& name) {
  const std::string quoted = Sql::name(name).render(dialect()).text;
  for (const List& row : keptRows({kTableAndHeirs, {}, {ColumnType::Integer}, true}, {quoted})) {
    tables_.add(row[0].as<Oid>());
  }
}

std::optional<TableInfo> SpiConnection::describe(const TableName& name) {
  watch(name);
  return PostgresConnection::describe(name);
}

bool SpiConnection::exists(const std::string& table) {
  watch({"", table});
  return PostgresConnection::exists(table);
}

std::optional<std::string> SpiConnection::versionOf(std::span<const TableInfo* const> tables) {
  if (tables_.mayBeWritten()) return std::nullopt;
  return versionAt(Sql::value(snapshots_.version()), tables);
}

bool SpiConnection::seesUncommitted() {
  return Connection::seesUncommitted() || tables_.mayBeWritten();
}

/// A call may keep what it reads of a table that is new to `tables_`, although the caller has
/// written to that table. No later call gets it: the lock is then seen, or else the write has been
/// committed or undone, which changes the version.
Value SpiConnection::snapshotVersion() {
  if (tables_.mayBeWritten()) return {};
  if (std::exchange(tablesVersion_, snapshots_.version()) != snapshots_.version()) tables_.clear();
  return tablesVersion_;
}

void SpiConnection::readCommitted() {
  if (IsolationUsesXactSnapshot()) {
    throw Error(ErrorKind::Unsupported,
                "a path index cannot be built at this isolation level, where it could miss what "
                "others have written since the transaction began",
                {}, "build it under READ COMMITTED");
  }
  view_ = View::Latest;
}

/// Only the build of an index makes any.
void SpiConnection::dropScratchTables() {
  if (view_ == View::Active) return;
  for (const List& row : rows({kScratchTables, {}, {ColumnType::Text}})) {
    const TableName table{"pg_temp", row[0].as<std::string>()};
    run(sql("DROP TABLE {}", Sql::name(table)).render(dialect()));
  }
}

void SpiConnection::beginOutermost(Access access) {
  if (const auto deadline = interrupt_.deadline()) alarm_.set(*deadline);
  view_ = access == Access::Write ? View::OwnWrites : View::Active;
  if (access == Access::Write) beginSubtransaction();
  // A read shares the snapshot of the caller's statement, so that it agrees with the tables that it
  // is joined to. But it has to see what an earlier call in that statement has written.
  callServer([&] {
    const bool renews = access == Access::Write || callerMissesWrite();
    if (renews) CommandCounterIncrement();
    PushActiveSnapshot(renews ? GetTransactionSnapshot() : GetActiveSnapshot());
  });
  snapshots_.advance();
}

void SpiConnection::control(Control step) {
  const bool outermost = step == Control::Commit || step == Control::Rollback;
  if (step == Control::Savepoint) return beginSubtransaction();
  if (outermost && view_ == View::Active) return cleanUp([] { PopActiveSnapshot(); });
  if (step == Control::Commit || step == Control::ReleaseSavepoint) {
    if (outermost) noteWrite();
    callServer([&] {
      if (outermost) PopActiveSnapshot();
      ReleaseCurrentSubTransaction();
      CurrentResourceOwner = owners_.back();
    });
    return owners_.pop_back();
  }
  rollBackSubtransaction();
  writeWasUndone_ = outermost;
  // The engine goes on after a savepoint. An error that ends its transaction is the caller's.
  if (!outermost && failure() != nullptr && !isInterruption(*failure())) dismissFailure();
}

void SpiConnection::beginSubtransaction() {
  owners_.reserve(owners_.size() + 1);
  ResourceOwner owner = CurrentResourceOwner;
  callServer([] { BeginInternalSubTransaction(nullptr); });
  owners_.push_back(owner);
}

/// That also drops the snapshots, cursors and settings of the subtransaction.
void SpiConnection::rollBackSubtransaction() noexcept {
  attempt([] { RollbackAndReleaseCurrentSubTransaction(); });
  CurrentResourceOwner = owners_.back();
  owners_.pop_back();
}

}  // namespace wend::postgres
