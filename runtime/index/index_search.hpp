// Runs a search with a path index of any kind.
#pragma once

#include "runtime/index/base/index_kind.hpp"

namespace wend {

/// Gives the space for searching and reading the edges. Most answers from an index need none.
using EdgeSpace = std::function<SearchSpace&()>;

/// Gives what runTasks() would on `edges`, which is the space of `use.source`. It has the index
/// answer or give lower bounds, as the choice says, and goes on without the index if that needs
/// more memory than the budget leaves. All that the arguments refer to must outlive the generator.
Generator<FoundPath> searchWithIndex(IndexUse use, EdgeSpace edges, SearchChoice choice,
                                     const PathRequest& request, std::span<const Task> tasks);

}  // namespace wend
