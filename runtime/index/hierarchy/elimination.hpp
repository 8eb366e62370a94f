// Takes nodes of few neighbours out of a graph, and joins the neighbours of each to one another.
#pragma once

#include <absl/container/flat_hash_set.h>

#include "runtime/index/base/build_context.hpp"
#include "runtime/index/hierarchy/separator.hpp"

namespace wend {

/// Invariant: for each node that is not eliminated, `degrees_` counts its neighbours that are not.
class Elimination {
 public:
  /// Directions and costs play no part.
  Elimination(std::size_t nodes, const std::vector<SimpleArc>& arcs, Budget& budget,
              const Interrupt& interrupt);

  /// Goes on while enough of the nodes have at most so many neighbours. No round takes two
  /// neighbours, which keeps the hierarchy low.
  void eliminateUpTo(std::size_t degree);

  const std::vector<NodeId>& eliminated() const { return eliminated_; }
  /// The graph of the other nodes.
  Subgraph rest() const;

 private:
  void join(NodeId one, NodeId other);
  void eliminate(NodeId node);

  const Interrupt& interrupt_;
  /// They may still list nodes that are gone.
  std::vector<std::vector<NodeId>> neighbours_;
  std::vector<std::uint32_t> degrees_;
  std::vector<bool> gone_;
  absl::flat_hash_set<std::pair<NodeId, NodeId>> joined_;
  std::vector<NodeId> eliminated_;
  Reservation memory_;
};

}  // namespace wend
