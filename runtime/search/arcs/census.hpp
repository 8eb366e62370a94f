// Proves that some tables are as they were, although the database has had commits since.
//
// PostgreSQL has no counter of a table's changes that obeys snapshots. But it never changes a row
// in place: each version of a row bears the id of the transaction that wrote it. A census notes how
// many rows each table has, and a horizon below which all transactions had ended. If every row that
// a later snapshot sees was written below the horizon, the census saw each of them too. If there
// are also as many, none has gone. That holds in whatever order transactions commit.
//
// It takes a pass over the tables inside the server, but sends no rows and writes nothing.
#pragma once

#include "runtime/backend/connection.hpp"

namespace wend {

class Census {
 public:
  using Tables = std::span<const TableInfo* const>;

  /// On the current snapshot, for tables that Connection::versionOf() gives a version for. Nothing
  /// if the user may not read the rows' versions, or if some are too recent ever to be confirmed.
  static std::optional<Census> take(Connection& connection, Tables tables);

  /// Whether the current snapshot has the same rows in them, with the same physical ids.
  bool confirm(Connection& connection, Tables tables);
  std::size_t confirmations() const { return confirmations_; }

 private:
  Value definitions_;
  std::int64_t horizon_ = 0;
  std::vector<std::int64_t> rows_;
  std::size_t confirmations_ = 0;
};

}  // namespace wend
