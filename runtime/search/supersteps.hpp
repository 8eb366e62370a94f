// Many searches in the same rounds, after Rutgers, Martella, Voulgaris and Boncz, "Powerful and
// Efficient Bulk Shortest-Path Queries".
//
// Keeping the n cheapest simple paths at each node would lose answers, so this keeps the n cheapest
// walks. They are a pair's answer if all are paths that the query allows. Any other pair goes on to
// the solver.
#pragma once

#include "runtime/search/solver.hpp"

namespace wend {

/// All tasks must be of one side. The arguments must outlive the generator.
Generator<Found> runSupersteps(SearchSpace& space, const SearchChoice& choice, const Demand& demand,
                               std::span<const Task> tasks);

}  // namespace wend
