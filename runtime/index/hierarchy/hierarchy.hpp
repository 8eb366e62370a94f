// A customizable contraction hierarchy, after Dibbelt, Strasser and Wagner.
//
// The nodes are put in an order, and a node's place in it is its rank. Contracting the nodes from
// the lowest up joins the higher neighbours of each by shortcuts. Then every cheapest path has an
// equal one that only goes up in rank and then only down, so a query searches upwards from both
// ends and looks for the best meeting node.
//
// The hierarchy keeps every shortcut that any costs could need. Its shape therefore does not depend
// on costs, and a changed cost moves up through a few rows and touches no others.
//
//   node_order        The order and the ends of the shortcuts, from the graph's shape alone
//   row_builder       The rows of a new hierarchy, a few at a time
//   rank_rows         The hierarchy in memory, and its invariants
//   customization     The costs of the shortcuts
//   upward_search     The search, and unpacking its shortcuts into edges
//   stored_rows       The rows in the database
//   row_blocks        A copy of them that is quicker to read
//   hierarchy_repair  Changes of edges, for REFRESH and for readers of an index that is stale
//   hierarchy_reader  One statement's access to those, within its budget
//
// If a graph has no small cuts, contraction stops early. The nodes that are left are the core,
// whose arcs have a table of their own and are searched by FEM.
#pragma once

#include "runtime/index/base/index_kind.hpp"

namespace wend {

const IndexKind& hierarchyKind();

}  // namespace wend
