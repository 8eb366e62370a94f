// Answers pairs by joining the searches up a hierarchy from their two ends.
#pragma once

#include "runtime/index/hierarchy/upward_search.hpp"
#include "runtime/search/fem/workspace.hpp"
#include "runtime/search/request/request.hpp"

namespace wend {

/// Gives each pair's cheapest path, with the nodes of its route and no edges. `core` searches the
/// hierarchy's core, and is null if that has none. The arguments must outlive the generator.
Generator<Found> searchHierarchy(Context& context, Hierarchy& hierarchy, const IndexFacts& facts,
                                 Workspace* core, bool wantsRoutes, std::span<const Task> tasks);

}  // namespace wend
