#include "runtime/backend/connection.hpp"

#include <fmt/core.h>

#include <cassert>

#include "core/compare.hpp"
#include "core/utility.hpp"
#include "runtime/backend/postgres.hpp"
#include "runtime/backend/sqlite.hpp"
#include "wend/database.hpp"

namespace wend {

std::string Connection::sqlOf(Control step) {
  switch (step) {
    case Control::Savepoint: return "SAVEPOINT wend_statement";
    case Control::ReleaseSavepoint: return "RELEASE wend_statement";
    case Control::RollbackSavepoint: return "ROLLBACK TO wend_statement; RELEASE wend_statement";
    case Control::Commit: return "COMMIT";
    case Control::Rollback: break;
  }
  return "ROLLBACK";
}

void Connection::forget() {
  assert(depth_ == 0);
  attached_.clear();
  kept_.clear();
  keptVersion_ = {};
}

void Connection::requireNotAbandoned() const {
  if (!abandoned_) return;
  throw Error(ErrorKind::Database,
              "the database rolled the whole transaction back at an earlier error", {},
              "end it with ROLLBACK");
}

void Connection::begin(Access access) {
  requireNotAbandoned();
  if (depth_ == 0) {
    beginOutermost(access);
    access_ = access;
  } else {
    if (access == Access::Write && !writing()) prepareToWrite();
    control(Control::Savepoint);
  }
  ++depth_;
  if (access == Access::Read) return;
  hasWritten_ = true;
  kept_.clear();
  keptVersion_ = {};
  versionChecked_ = true;
}

void Connection::commit() {
  requireNotAbandoned();
  if (depth_ == 1 && nextScratch_ > 1) dropScratchTables();
  control(depth_ == 1 ? Control::Commit : Control::ReleaseSavepoint);
  leave();
}

void Connection::rollback() noexcept {
  try {
    control(depth_ == 1 ? Control::Rollback : Control::RollbackSavepoint);
  } catch (const Error& error) {
    // The database has rolled back on its own, or is gone. The next statement will say which.
    abandoned_ = error.kind() == ErrorKind::Database;
  }
  leave();
}

void Connection::leave() noexcept {
  if (--depth_ == 0) {
    nextScratch_ = 1;
    abandoned_ = false;
    hasWritten_ = false;
    versionChecked_ = false;
  }
  Connection* second = std::exchange(second_, std::nullopt).value_or(nullptr);
  if (second != nullptr) second->rollback();
  ended();
}

Connection* Connection::secondConnection() {
  if (!second_) second_ = writing() ? nullptr : beginSecond();
  return *second_;
}

std::vector<List> Connection::rows(const SqlStatement& statement, const List& arguments) {
  std::vector<List> all;
  run(statement, arguments, [&](List& row) { all.push_back(row); });
  return all;
}

bool Connection::mayKeep() {
  if (depth_ == 0) return false;
  if (!versionChecked_) {
    Value version = snapshotVersion();
    if (version != keptVersion_) kept_.clear();
    keptVersion_ = std::move(version);
    versionChecked_ = true;
  }
  return !keptVersion_.isNull();
}

std::vector<List> Connection::keptRows(const SqlStatement& statement, const List& arguments) {
  struct Answers : std::unordered_map<List, std::vector<List>, ValueHash> {};
  const auto answers = kept<Answers>();
  List question = {statement.text};
  append(question, statement.constants);
  append(question, arguments);
  const auto known = answers->find(question);
  if (known != answers->end()) return known->second;
  std::vector<List> found = rows(statement, arguments);
  answers->emplace(std::move(question), found);
  return found;
}

std::unique_ptr<Connection> connect(const std::string& location, const OpenOptions& options,
                                    const Interrupt& interrupt) {
  if (contains(location, '\0')) {
    throw Error(ErrorKind::Connection, "a database's location cannot hold a zero byte");
  }
  const std::size_t schemeEnd = location.find("://");
  if (schemeEnd == std::string::npos) {
    if (options.replicas.empty()) return openSqlite(location, options, interrupt);
    throw Error(ErrorKind::Connection, "only a PostgreSQL database can have replicas");
  }
  const std::string scheme = location.substr(0, schemeEnd);
  if (scheme == "postgresql" || scheme == "postgres") {
    std::unique_ptr<Connection> connection = openPostgres(location, options.readOnly, interrupt);
    connection->attached<ReplicaLocations>().uris = options.replicas;
    return connection;
  }
  throw Error(ErrorKind::Connection, fmt::format("wend cannot open a {}:// location", scheme), {},
              "give a SQLite file, :memory: or a postgresql:// URI");
}

}  // namespace wend
