// The statements that make, refresh, drop and list path indexes.
#pragma once

#include <deque>

#include "core/options.hpp"
#include "runtime/catalog/catalog.hpp"

namespace wend {

struct IndexReport {
  std::vector<std::string> columns;
  std::deque<List> rows;
  std::vector<Notice> notices;
};

/// Runs in a transaction of its own, or as a part of the user's that can fail alone.
IndexReport runIndexStatement(const ast::PathIndexStatement& statement, Connection& connection,
                              Catalog& catalog, const Interrupt& interrupt, const Options& options);

/// Drops the indexes whose graph is gone. Needs an open transaction.
void dropOrphanIndexes(Connection& connection, Catalog& catalog);

}  // namespace wend
