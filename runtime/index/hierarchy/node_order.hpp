// The order of a hierarchy's nodes and the ends of its arcs, which depend on no cost. This is the
// first phase of Dibbelt, Strasser and Wagner, "Customizable Contraction Hierarchies".
#pragma once

#include "runtime/index/base/build_context.hpp"
#include "runtime/index/hierarchy/elimination_tree.hpp"

namespace wend {

/// Orders the nodes by nested dissection. Where that finds no small cuts, or would take too much
/// time or memory, only nodes of few neighbours are contracted and the rest are the core. The order
/// is one whose rows a RowBuilder can make within the budget, if there is any.
NodeOrder orderNodes(std::size_t nodes, const std::vector<SimpleArc>& arcs, Budget& budget,
                     const Interrupt& interrupt);

}  // namespace wend
