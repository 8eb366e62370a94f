// Searches up a hierarchy. Rank orders the nodes, so the frontier is all of a node's ancestors at
// once, and each is expanded just one time.
#pragma once

#include "runtime/index/hierarchy/stored_rows.hpp"
#include "runtime/search/labels/lower_bounds.hpp"
#include "runtime/store/context.hpp"

namespace wend {

/// A node that a search up the hierarchy has reached.
struct Rung {
  Rank rank = 0;
  Rank parent = kNoRank;
  double total = kInfinity;
};

/// In order of rank.
using Climb = std::vector<Rung>;

/// The node that both climbs reach at the least sum of totals, with that sum.
Rung summitOf(const Climb& up, const Climb& down);

/// A step of a path that may still be a shortcut.
struct Leg {
  Rank to = 0;
  Rank via = kNoRank;
};

/// The rows that it reads stay with the connection, for as long as the index does not change and
/// they take a small share of the budget. So later statements read only the lowest.
class Hierarchy {
 public:
  /// With `reversed`, all arcs count the other way round.
  Hierarchy(Context& context, const StoredIndex& index, bool reversed, SearchCounters& counters);

  Ranks& ranks() { return *ranks_; }
  /// The side of the stored costs that a search from this side takes.
  Side stored(Side side) const { return reversed_ ? opposite(side) : side; }
  /// Call between searches: it may forget all rows.
  void keepWithinBudget();
  void readWithAncestors(const std::vector<Rank>& ranks);

  Climb climb(Side side, Rank start);
  /// Appends the legs from a forward climb's start up to the rank, or from there down to a backward
  /// one's.
  void appendLegs(Side side, const Climb& climb, Rank top, std::vector<Leg>& legs);
  /// The nodes of each path. A path's first leg is to its first node.
  std::vector<std::vector<ElementRef>> unpack(std::vector<std::vector<Leg>> paths);

 private:
  void count(std::size_t arcs);

  Context& context_;
  const StoredIndex& index_;
  bool reversed_;
  SearchCounters& counters_;
  std::shared_ptr<Ranks> ranks_;
  Paged<Rung> rungs_;
  Reservation memory_;
};

/// Exact totals to a target, found only for the nodes that are asked for. After Strasser and Zeitz,
/// "A Fast and Tight Heuristic for A* in Road Networks". The hierarchy must have no core.
class HierarchyBounds final : public LowerBounds {
 public:
  explicit HierarchyBounds(Hierarchy& hierarchy) : hierarchy_(hierarchy) {}

  void aim(const ElementRef& target) override;
  std::vector<double> from(std::span<const ElementRef> nodes) override;
  std::vector<ElementRef> likelyPath(const ElementRef& node) override;

 private:
  struct Bound {
    /// Until it is known, the total by the way down alone.
    double total = kInfinity;
    bool known = false;
  };

  double from(Rank start);

  Hierarchy& hierarchy_;
  Climb down_;
  Paged<Bound> bounds_;
  std::vector<Rank> pending_;
};

}  // namespace wend
