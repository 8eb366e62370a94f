// One statement's access to a stored hierarchy.
#pragma once

#include "runtime/index/base/index_kind.hpp"
#include "runtime/index/hierarchy/stored_rows.hpp"
#include "runtime/index/hierarchy/upward_search.hpp"

namespace wend {

/// Reads the rows that searches need, and counts them against the budget. The rows stay with the
/// connection for as long as the index is not refreshed and they take a small share of the budget.
/// All searches share the upper rows, so later statements read only the lowest.
class HierarchyReader {
 public:
  explicit HierarchyReader(const IndexUse& use);

  StoredRows& rows() { return *rows_; }
  /// The side of the stored costs that a search from this side takes.
  Side stored(Side side) const { return reversed_ ? opposite(side) : side; }
  /// Call between searches. It may forget all rows that are not repaired.
  void keepWithinBudget();
  void readWithAncestors(const std::vector<Rank>& ranks);

  UpwardSearch searchFrom(Side side, Rank start);
  /// The path from the forward search's start up to the first step of `across`, along that, and
  /// down to the backward search's start. Without a core, `across` is just the meeting node.
  PackedPath pathThrough(const UpwardSearch& forward, const PackedPath& across,
                         const UpwardSearch& backward);
  /// The nodes of each path. `totals`, if given, gets the sum of the costs along each.
  std::vector<std::vector<ElementRef>> unpack(std::vector<PackedPath> paths,
                                              std::vector<double>* totals = nullptr);

 private:
  void countRead();

  Context& context_;
  const StoredIndex& index_;
  bool reversed_;
  SearchCounters& counters_;
  std::shared_ptr<KeptRows>& kept_;
  std::shared_ptr<StoredRows> rows_;
  Reservation memory_;
};

}  // namespace wend
