// Exact totals to a target, found only for the nodes that a search asks for. After Strasser and
// Zeitz, "A Fast and Tight Heuristic for A* in Road Networks".
#pragma once

#include "runtime/index/hierarchy/hierarchy_reader.hpp"

namespace wend {

/// A cheapest path goes up and then down. So a node's total is the lesser of its way straight down,
/// which one upward search from the target gives, and the best of its arcs up plus the total of
/// that arc's head. The hierarchy must have no core.
///
/// Invariant: if a node's total is known, so are those of all its ancestors.
class HierarchyBounds final : public LowerBounds {
 public:
  explicit HierarchyBounds(const IndexUse& use) : reader_(use) {
    assert(reader_.rows().firstOfCore() == kNoRank);
  }

  void setTarget(const ElementRef& target) override;
  std::vector<double> from(std::span<const ElementRef> nodes) override;
  std::vector<ElementRef> likelyPath(const ElementRef& node) override;

 private:
  struct Bound {
    /// Until it is known, the total by the way down alone.
    double total = kInfinity;
    bool known = false;
  };

  double totalOf(Rank start);

  HierarchyReader reader_;
  UpwardSearch backward_;
  Paged<Bound> bounds_;
  std::vector<Rank> pending_;
};

}  // namespace wend
