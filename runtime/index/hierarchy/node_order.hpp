// The order of a hierarchy's nodes and the ends of its arcs, which depend on no cost. This is the
// first phase of Dibbelt, Strasser and Wagner, "Customizable Contraction Hierarchies".
#pragma once

#include "runtime/index/base/build_context.hpp"
#include "runtime/index/hierarchy/rank_rows.hpp"

namespace wend {

/// Invariants: `nodes` lists each node once. The two ends of each edge are a row and one of its
/// heads, and so are any two heads of one row, unless both are in the core.
struct NodeOrder {
  /// By rank. A node comes right after those below it, so that rows read together lie together.
  std::vector<NodeId> nodes;
  /// For each rank below the core, the higher ranks that it has arcs to, in order.
  std::vector<std::vector<Rank>> heads;
};

/// Orders the nodes by nested dissection. Where that finds no small cuts, or would take too much
/// time or memory, only nodes of few neighbours are contracted and the rest are the core.
NodeOrder orderNodes(std::size_t nodes, const std::vector<SimpleArc>& arcs, Budget& budget,
                     const Interrupt& interrupt);

}  // namespace wend
