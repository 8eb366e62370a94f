// Sorts the rows that enter a path search into tasks that share work.
#pragma once

#include <absl/container/flat_hash_map.h>

#include "runtime/operators/execution.hpp"
#include "runtime/search/request/request.hpp"

namespace wend {

/// Rows that agree on all that the selector, the cost and the bans read.
struct RowGroup {
  /// Those of the selector and the cost, as a key.
  List arcValues;
  std::vector<List> rows;
};

/// Takes as many rows as may be held at once. Empty at the end.
std::vector<RowGroup> takeGroups(Execution& execution, const CheapestPaths& search, Rows& input,
                                 Reservation& memory);

/// A task for each source, or for each target if those are fewer.
class Pairs {
 public:
  Pairs(Execution& execution, const CheapestPaths& search, std::vector<List>& rows);

  std::vector<Task>& tasks() { return tasks_; }
  /// The rows that asked for a path.
  const std::vector<List*>& rowsOf(std::size_t task, const ElementRef& end) const;
  List& firstRowOf(std::size_t task) const { return *rows_[task].begin()->second.front(); }

 private:
  std::vector<Task> tasks_;
  /// For each task, its rows by their other end, which is blank if that is open.
  std::vector<absl::flat_hash_map<ElementRef, std::vector<List*>, RefHash>> rows_;
};

}  // namespace wend
