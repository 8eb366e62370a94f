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

/// A thread has to hold all that its task finds, so only tasks of modest results are spread.
bool areModest(std::span<const Task> tasks, const Demand& demand, const GraphStatistics& graph);
/// The end of as many of those as may be held at once, from `first` on and up to `most`.
std::size_t endOfWave(std::span<const Task> tasks, std::size_t first, std::size_t most,
                      const Demand& demand, const GraphStatistics& graph);

}  // namespace wend
