// From the nodes of a path to its very edges. An index stores no edge's id, since the physical id
// of a row may change, by VACUUM, with no trigger to tell of it.
#pragma once

#include "runtime/search/solver.hpp"

namespace wend {

/// An edge of a route that is yet to be found.
inline bool isUnknown(const ElementRef& edge) { return edge.key.isNull(); }

/// Gives each path the cheapest edges between its nodes where it has none, and their total. Cuts
/// out loops of no cost where the solver allows. Erases a path that ends at a key of no node.
void findEdges(SearchSpace& space, Solver& solver, std::vector<Found>& paths);

}  // namespace wend
