// Many searches in the same rounds, after Rutgers, Martella, Voulgaris and Boncz, "Powerful and
// Efficient Bulk Shortest-Path Queries".
//
// Keeping the n cheapest simple paths at each node would lose answers: all n to a node u may pass
// through v, and then none of them extends to v. So this keeps the n cheapest walks, which is
// exact, because a prefix of one of the n cheapest walks is itself among the n cheapest to its own
// end. Every path is a walk, so those are a pair's answer if all are paths that the request allows.
// Any other pair goes on to the Solver.
#pragma once

#include "runtime/search/solver.hpp"

namespace wend {

/// All tasks must be of one side. The arguments must outlive the generator.
Generator<FoundPath> runSupersteps(SearchSpace& space, const SearchChoice& choice,
                                   const PathRequest& request, std::span<const Task> tasks);

}  // namespace wend
