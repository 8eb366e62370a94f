// Runs all the tasks that share a selector, a cost and bans.
#pragma once

#include "runtime/search/solver.hpp"

namespace wend {

/// Searches read arcs as they need them, and keep them for the next. Once it is clear that the
/// tasks to come would read more than a scan does, all arcs are read at once. Then the database is
/// not needed any more, and the tasks spread over threads.
///
/// All tasks must be of one side. The arguments must outlive the generator.
Generator<FoundPath> runTasks(SearchSpace& space, const SearchChoice& choice,
                              const PathRequest& request, std::span<const Task> tasks,
                              LowerBounds* bounds = nullptr);

/// A thread has to hold all that its task finds, so tasks are spread only if this holds for each.
bool resultsFitInMemory(std::span<const Task> tasks, const PathRequest& request,
                        const GraphStatistics& graph);
/// The end of the batch that starts at `first`: up to `most` tasks whose results fit together.
std::size_t endOfBatch(std::span<const Task> tasks, std::size_t first, std::size_t most,
                       const PathRequest& request, const GraphStatistics& graph);

}  // namespace wend
