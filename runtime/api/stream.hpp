// What stands behind a Result.
#pragma once

#include <deque>
#include <exception>
#include <memory>

#include "runtime/api/running_query.hpp"
#include "wend/result.hpp"

namespace wend {

class Session;

/// The read transaction that all open results share.
struct Snapshot {
  explicit Snapshot(Connection& connection) : transaction(connection, Access::Read) {}

  Transaction transaction;
  /// The database has refused a statement in it, and may refuse all further ones.
  bool failed = false;
  std::vector<Result::Stream*> readers;
};

class Result::Stream {
 public:
  /// Rows that are known already.
  explicit Stream(std::vector<std::string> columns = {}, std::deque<List> rows = {},
                  std::vector<Notice> notices = {}, const Changes& changes = {},
                  bool isPlan = false);
  Stream(std::shared_ptr<Session> session, std::shared_ptr<Snapshot> snapshot,
         std::unique_ptr<RunningQuery> query, bool isPlan);
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;
  ~Stream() { close(); }

  const std::vector<std::string>& columns() const { return *columns_; }
  bool isPlan() const { return isPlan_; }
  const Changes& changes() const { return changes_; }
  const std::vector<Notice>& notices() const { return query_ ? query_->notices() : notices_; }
  const Row* next();

  /// Finds all remaining rows now, and lets go of the snapshot. An error waits for its turn.
  void detach();

 private:
  /// Moves one row, or the failure, from the query to this. Says whether there was a row.
  bool pull();
  void close();

  std::shared_ptr<Session> session_;
  std::shared_ptr<Snapshot> snapshot_;
  std::unique_ptr<RunningQuery> query_;
  std::shared_ptr<const std::vector<std::string>> columns_;
  bool isPlan_ = false;
  std::vector<Notice> notices_;
  Changes changes_;
  std::deque<List> ready_;
  std::exception_ptr failure_;
  Row row_;
};

}  // namespace wend
