// The labels of a label search: the heap of those that wait, and those settled at each node.
#pragma once

#include <absl/container/flat_hash_map.h>

#include "runtime/search/labels/path_rule.hpp"
#include "runtime/store/context.hpp"

namespace wend {

using LabelId = std::uint32_t;

inline constexpr LabelId kNoLabel = UINT32_MAX;

/// Invariants:
/// - The labels form a tree: each has an earlier one as its parent, and extends it by one arc.
/// - A label is dropped only if a settled label at its node dominates it. So for each way to finish
///   a dropped label, a settled one can finish the same way at no greater total.
class LabelQueue {
 public:
  LabelQueue(const PathRules& rules, Budget& budget, const Interrupt& interrupt)
      : rules_(rules), interrupt_(interrupt), memory_(budget, "the search") {}

  /// Forgets all labels, and makes this one the root of the tree. It is neither waiting nor
  /// settled.
  LabelId restart(const PathLabel& first);
  /// `rest` is a lower bound on what the walk has yet to cost.
  void push(const PathLabel& label, LabelId parent, double rest);
  /// Settles and returns the undominated label of least estimate, which is total plus rest, if that
  /// is within the limit. A tie goes to the least rest, which is nearest to the target, and then to
  /// the fewest hops. So of two walks that differ by a loop of no cost, the shorter comes first.
  std::optional<LabelId> pop(double limit = kInfinity);
  /// Settles the label, unless it is dominated. Returns whether it did.
  bool settle(LabelId id);

  /// Valid until the next push().
  const PathLabel& operator[](LabelId id) const { return labels_[id].label; }
  /// Appends the labels from the root of the tree to this one.
  void appendWalk(LabelId id, Walk& walk) const;
  std::size_t size() const { return labels_.size(); }

 private:
  struct Stored {
    PathLabel label;
    LabelId parent;
    LabelId nextSettled = kNoLabel;  ///< At the same node.
  };
  struct HeapEntry {
    double estimate;
    double rest;
    std::uint32_t hops;
    LabelId id;
    bool operator>(const HeapEntry& other) const {
      return std::tie(estimate, rest, hops) > std::tie(other.estimate, other.rest, other.hops);
    }
  };

  bool isDominated(const PathLabel& label, LabelId firstSettled) const;

  const PathRules& rules_;
  const Interrupt& interrupt_;
  std::vector<Stored> labels_;
  std::vector<HeapEntry> heap_;
  /// The head of each node's list of settled labels, newest first.
  absl::flat_hash_map<NodeId, LabelId> settled_;
  Reservation memory_;
};

}  // namespace wend
