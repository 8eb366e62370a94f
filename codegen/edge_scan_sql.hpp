// The properties of every edge and its ends, in one pass over each edge table.
#pragma once

#include "codegen/dialect.hpp"
#include "planner/plan.hpp"

namespace wend {

/// Its rows have a value for each item of the Project.
struct EdgeScan {
  const EdgeTable* table = nullptr;
  SqlStatement statement;
  /// The column of each value. A property that the table lacks has none, and is null.
  std::vector<const Column*> columns;
};

/// A scan for each table whose edges match Project::pattern. Nothing unless the tables' columns
/// tell all that is asked.
std::optional<std::vector<EdgeScan>> edgeScans(const Dialect& dialect, const Graph& graph,
                                               const Project& step);

}  // namespace wend
