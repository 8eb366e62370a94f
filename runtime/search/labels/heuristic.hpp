// Lower bounds on what it takes to get from a node to a root, in cost and in hops.
#pragma once

#include <absl/container/flat_hash_map.h>

#include "runtime/search/fem/fem.hpp"

namespace wend {

/// The nodes within some number of hops of a root, found a layer at a time.
class HopBall {
 public:
  HopBall(Workspace& workspace, Side side, NodeId root, std::int64_t mostHops);

  /// Adds layers while it would not have expanded more than `effort` nodes.
  void grow(std::size_t effort);
  /// Whether it holds every node of every path within the hop bound.
  bool complete() const { return layer_.empty() || depth_ == mostHops_; }
  std::int64_t leastHops(NodeId node) const;

 private:
  ArcStore& store_;
  Side side_;
  std::int64_t mostHops_;
  std::int64_t depth_ = 0;
  absl::flat_hash_map<NodeId, std::int64_t> hops_;
  std::vector<NodeId> layer_;
  Reservation memory_;
};

/// The bounds hold for every path whose total is within reach(), and a node that is on no such path
/// may get infinity.
///
/// From one root, they are the search's own totals. A search from both ends has those for half of
/// the way only. The other half comes from going on from where the sides meet, through the thin
/// corridor of nodes whose two totals stay within reach. An index needs no search at all.
class Guide {
 public:
  /// `side` is the root's.
  Guide(Workspace& workspace, Fem& fem, Side side, const ElementRef& root,
        std::optional<std::int64_t> mostHops);

  /// Towards a pair's last node, by the workspace's lower bounds.
  Guide(Workspace& workspace, const ElementRef& root, std::optional<std::int64_t> mostHops);

  NodeId root() const { return root_; }
  Side side() const { return side_; }
  /// Infinite once the bounds hold for all paths.
  double reach() const { return reach_; }
  void widen(double total);
  /// With an index: reads at once what a walk from the node is likely to need step by step.
  void scout(const ElementRef& from);

  /// For each arc, the bound on the total from where it leads. Valid until the next call.
  std::span<const double> beyond(std::span<const Arc> arcs);
  /// Whether a walk that has taken so many hops to the node may still reach the root in time.
  bool inTime(NodeId node, std::int64_t hops);

 private:
  using Seeds = std::vector<std::pair<NodeId, double>>;

  Guide(Workspace& workspace, Fem* fem, Side side, const ElementRef& root,
        std::optional<std::int64_t> mostHops);

  void boundsBeyond(std::span<const Arc> arcs);
  void totalsBeyond(Side side, std::span<const Arc> arcs);
  void growBall(std::size_t effort);
  void spread(const Seeds& seeds, double limit);

  Workspace& workspace_;
  Fem* fem_;
  Side side_;
  NodeId root_;
  std::optional<std::int64_t> mostHops_;
  std::optional<HopBall> ball_;
  bool hopsBind_ = false;
  bool inBall_ = false;  ///< Whether the corridor is the whole ball, and the search not needed.
  double reach_ = -1;
  absl::flat_hash_map<NodeId, double> corridor_;
  /// What the index has said of each node, or NaN.
  std::vector<double> bounds_;
  std::vector<NodeId> heads_;
  std::vector<double> totals_;
  Reservation memory_;
};

}  // namespace wend
