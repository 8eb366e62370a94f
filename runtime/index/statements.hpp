// The statements that make, refresh, drop and list path indexes. All need an open transaction.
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

IndexReport runIndexStatement(const ast::PathIndexStatement& statement, Connection& connection,
                              Catalog& catalog, const Interrupt& interrupt, const Options& options);

/// Drops the indexes whose graph is gone.
void dropOrphanIndexes(Connection& connection);

}  // namespace wend
