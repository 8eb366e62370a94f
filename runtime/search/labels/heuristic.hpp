// The heuristic of A*: lower bounds on the total, and on the hops, from a node to a target.
//
// The bounds on totals come from one of three places:
// - A FEM search, which has usually run already to find the cheapest total. It is widened only when
//   a path beyond its reach is needed.
// - The ball of all nodes within the hop limit, once that is smaller than the FEM search.
// - A path index, through LowerBounds.
#pragma once

#include "runtime/search/fem/fem.hpp"
#include "runtime/search/labels/hop_ball.hpp"
#include "runtime/search/labels/lower_bounds.hpp"

namespace wend {

/// Invariant: the bounds hold for the nodes of every path whose total is within reach(). Any other
/// node may get a bound that is too high, even infinity.
class Heuristic {
 public:
  /// From a FEM search that prunes nothing, and has the target as its root on `side`.
  Heuristic(Workspace& workspace, Fem& fem, Side side, const ElementRef& target,
            std::optional<std::int64_t> mostHops);
  /// From an index, towards a pair's last node. Its reach is infinite.
  Heuristic(Workspace& workspace, LowerBounds& index, const ElementRef& target,
            std::optional<std::int64_t> mostHops);

  NodeId target() const { return target_; }
  /// The side whose root is the target.
  Side side() const { return side_; }

  double reach() const { return reach_; }
  /// Raises reach() to at least the total.
  void widen(double total);
  /// Turns an estimate into a true lower bound. One beyond the reach only proves that the path is.
  double trusted(double estimate) const {
    return estimate <= reach_ ? estimate : justAbove(reach_);
  }

  /// For each arc, the bound on the total from the node that it leads to. Valid until the next
  /// call.
  std::span<const double> boundsAfter(std::span<const Arc> arcs);
  /// False only if a walk that has taken so many hops to the node cannot keep to the hop limit.
  bool withinHops(NodeId node, std::int64_t hops) {
    if (!ball_ || ball_->mayReachRoot(node, hops)) return true;
    hopLimitBinds_ = true;
    return false;
  }

  /// With an index: see LowerBounds::likelyPaths().
  std::vector<NodeId> likelyPaths(std::span<const NodeId> nodes);
  /// For a node whose arcs the search has to wait for. It will most likely go on along the node's
  /// path in the index, so that is added to the round trip.
  void beforeReading(NodeId node);

 private:
  using Seeds = std::vector<std::pair<NodeId, double>>;

  Heuristic(Workspace& workspace, Side side, const ElementRef& target,
            std::optional<std::int64_t> mostHops);

  /// Both fill `totals_`.
  void askIndex(std::span<const Arc> arcs);
  void askSearch(Side side, std::span<const Arc> arcs);
  void growBall(std::size_t effort);
  void searchRegion(const Seeds& seeds, double limit);

  Workspace& workspace_;
  Fem* fem_ = nullptr;
  LowerBounds* index_ = nullptr;
  Side side_;
  NodeId target_;
  double reach_ = -1;

  std::optional<HopBall> ball_;
  bool hopLimitBinds_ = false;
  /// Whether `region_` is the whole ball, which makes the other sources needless.
  bool regionIsBall_ = false;
  /// Exact totals to the target for nodes that the FEM search has none for.
  absl::flat_hash_map<NodeId, double> region_;
  /// By node, the bound that the index gave, or NaN.
  std::vector<double> indexBounds_;

  std::vector<NodeId> heads_;
  std::vector<double> totals_;
  Reservation memory_;
};

}  // namespace wend
