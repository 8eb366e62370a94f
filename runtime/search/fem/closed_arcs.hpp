// The nodes and edges that a ban forbids altogether.
#pragma once

#include <absl/container/flat_hash_set.h>

#include "runtime/search/arcs/adjacency_cache.hpp"
#include "runtime/search/request/request.hpp"

namespace wend {

/// These bans need no state, so FEM can leave their arcs out, which makes its totals tighter lower
/// bounds for the label search. That only saves work: the label search checks every ban itself.
class ClosedArcs {
 public:
  ClosedArcs(std::span<const Ban> bans, AdjacencyCache& cache) {
    for (const Ban& ban : bans) {
      if (!ban.closes()) continue;
      for (const ElementRef& node : ban.nodes) nodes_.insert(cache.ids().of(node));
      for (const ElementRef& edge : ban.edges) edges_.insert(cache.edgeId(edge));
    }
    any_ = !nodes_.empty() || !edges_.empty();
  }

  bool contains(const Arc& arc) const { return any_ && isListed(arc); }

 private:
  /// Out of line, to keep the loop that relaxes arcs small.
  [[gnu::noinline]] bool isListed(const Arc& arc) const {
    return nodes_.contains(arc.to) || edges_.contains(arc.edge());
  }

  absl::flat_hash_set<NodeId> nodes_;
  absl::flat_hash_set<EdgeId> edges_;
  bool any_ = false;
};

}  // namespace wend
