// Lower bounds on the number of hops to a target, by a breadth-first search from it.
#pragma once

#include <absl/container/flat_hash_map.h>

#include "runtime/search/fem/workspace.hpp"

namespace wend {

/// Invariant: it holds exactly the nodes within `depth_` hops of the root, each with its least
/// number of hops, and `layer_` lists those at that depth.
class HopBall {
 public:
  HopBall(Workspace& workspace, Side side, NodeId root, std::int64_t mostHops)
      : store_(workspace.store()),
        side_(side),
        mostHops_(mostHops),
        hops_{{root, 0}},
        layer_{root},
        memory_(workspace.context().budget, "the search") {}

  /// Adds layers, as long as that expands no more than `effort` nodes in all.
  void grow(std::size_t effort) {
    constexpr std::size_t kBytesPerBallNode = 32;
    while (!complete() && hops_.size() <= effort) {
      ++depth_;
      for (const NodeId node : std::exchange(layer_, {})) {
        for (const Arc& arc : store_.arcs(side_, node)) {
          if (!hops_.try_emplace(arc.to, depth_).second) continue;
          layer_.push_back(arc.to);
          if (depth_ < mostHops_) store_.expect(side_, arc.to);
        }
      }
      memory_.set(hops_.size() * kBytesPerBallNode);
    }
  }

  /// Whether it holds every node of every path within the hop limit.
  bool complete() const { return layer_.empty() || depth_ == mostHops_; }

  /// False only if a walk that has taken so many hops to the node cannot reach the root in time.
  bool mayReachRoot(NodeId node, std::int64_t hops) const {
    const auto found = hops_.find(node);
    if (found == hops_.end() && complete()) return false;
    return (found != hops_.end() ? found->second : depth_ + 1) <= mostHops_ - hops;
  }

 private:
  ArcStore& store_;
  Side side_;
  std::int64_t mostHops_;
  std::int64_t depth_ = 0;
  absl::flat_hash_map<NodeId, std::int64_t> hops_;
  std::vector<NodeId> layer_;
  Reservation memory_;
};

}  // namespace wend
