// Fills new tables as fast as the database allows.
#pragma once

#include "runtime/backend/connection.hpp"

namespace wend {

/// While it lives, the connection is tuned for loading and indexing.
class BulkLoad {
 public:
  explicit BulkLoad(Connection& connection);
  BulkLoad(const BulkLoad&) = delete;
  BulkLoad& operator=(const BulkLoad&) = delete;
  ~BulkLoad();

  /// May move the values out of the rows.
  void addRows(const std::string& table, const Columns& columns, Generator<List> rows);

  void addIndex(const SqlStatement& statement);

  /// Adds the values of two columns of an edge table, each once, to a table of one column, and
  /// gives how many were new. `isFirst` says that it is still empty.
  std::int64_t addEnds(const std::string& nodes, const std::string& edges, const Column& from,
                       const Column& to, bool isFirst);

 private:
  Connection& connection_;
  const DialectTraits& traits_;
  /// The statements that undo the tuning.
  std::vector<SqlStatement> undo_;
};

}  // namespace wend
