// Finds the edges of paths whose nodes an index has given, among the arcs of those nodes.
#pragma once

#include "runtime/index/base/index_kind.hpp"
#include "runtime/search/solver.hpp"

namespace wend {

/// Gives each path the cheapest edges between its nodes where it has none, and their total. Cuts
/// out loops of no cost where the solver allows. Erases a path that ends at a dangling key.
void findEdges(SearchSpace& space, Solver& solver, std::vector<FoundPath>& paths);

}  // namespace wend
