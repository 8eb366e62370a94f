// Reads in a few batches the arcs and bounds that A* on an index's bounds is about to need.
//
// A* asks for one node at a time, and each would be a statement. The scout goes ahead of it with a
// search that never waits: a node that has not been read is set aside, and the search goes on with
// the others. Each round then reads the most promising of those set aside, together with the paths
// that their bounds come from. The nodes of such a path have the same estimate as its first, so A*
// would follow it too. A node may be reached more cheaply later, and is then expanded again.
//
// The scout knows no rules, raises no edge's error, and gives no path. It only fills the caches.
#pragma once

#include "runtime/search/labels/heuristic.hpp"

namespace wend {

/// The heuristic must be an index's. Paths above `limit` are of no interest, and it stops once it
/// has read `mostNodes`. Returns false if the bounds prove so weak that A* is not worth running.
bool scoutAhead(Workspace& workspace, Heuristic& heuristic, NodeId from, double limit,
                std::size_t mostNodes);

}  // namespace wend
