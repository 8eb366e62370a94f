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
  bool knowsPaths() const override { return true; }
  std::vector<ElementRef> likelyPaths(std::span<const ElementRef> nodes) override;

 private:
  struct Bound {
    /// Until it is known, the total by the way down alone.
    double total = kInfinity;
    bool known = false;
    /// Whether likelyPaths() has met the node, and so has followed its path.
    bool followed = false;
  };
  /// An arc of a path, which is a shortcut unless `via` is kNoRank.
  struct Step {
    Rank from;
    Rank to;
    Rank via;
  };

  double totalOf(Rank start);
  /// Both add to `met` the nodes that were not followed before.
  void follow(Rank start, std::vector<Step>& steps, std::vector<Rank>& met);
  void unpack(std::vector<Step> steps, std::vector<Rank>& met);
  bool meet(Rank rank, std::vector<Rank>& met);

  HierarchyReader reader_;
  UpwardSearch backward_;
  Paged<Bound> bounds_;
  std::vector<Rank> pending_;
};

}  // namespace wend
