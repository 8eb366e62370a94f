// Runs all the tasks that share a selector, a cost and bans.
#pragma once

#include "runtime/search/solver.hpp"

namespace wend {

/// Searches read arcs as they need them, and keep them for the next. Once it is plain that the
/// tasks to come would read more than a scan does, all arcs are read at once. Then the database is
/// not needed any more, and the tasks spread over threads.
///
/// All tasks must be of one side. The arguments must outlive the generator.
Generator<Found> runTasks(SearchSpace& space, const SearchChoice& choice, const Demand& demand,
                          std::span<const Task> tasks);

}  // namespace wend
