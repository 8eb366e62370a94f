// Gives costs to a hierarchy's shortcuts. This is the second phase of Dibbelt, Strasser and Wagner.
#pragma once

#include "runtime/index/hierarchy/node_order.hpp"

namespace wend {

/// An arc between two nodes of the core.
struct CoreArc {
  Rank from;
  Rank to;
  double cost;
  Rank via;  ///< The node below the core that it passes, or kNoRank for an edge.
};

/// Takes the two parts of a NodeOrder. Adds a row for each node, with its basis and with arcs that
/// have no costs yet. Returns the edges within the core, which have no place in the rows.
std::vector<CoreArc> layOutRows(RankRows& rows, std::vector<std::vector<Rank>> heads,
                                const std::vector<NodeId>& nodes,
                                const std::vector<SimpleArc>& edges);

/// Finds the costs of the node's arcs. The rows in its `below` must be there, and be customized.
void customize(RankRows& rows, Rank rank);

/// Adds the ways between the core's nodes through those below, and keeps the cheapest of each pair.
void addCoreShortcuts(RankRows& rows, std::vector<CoreArc>& core, Budget& budget);

}  // namespace wend
