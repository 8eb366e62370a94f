// Answers pairs by joining the upward searches from their two ends.
#pragma once

#include "runtime/index/base/index_kind.hpp"

namespace wend {

/// See IndexKind::answer(). Routes have nodes and no edges.
Generator<FoundPath> searchHierarchy(IndexUse use, SearchChoice choice, bool wantsRoutes,
                                     std::span<const Task> tasks);

/// The arcs of the core, as a graph whose keys are ranks.
StoredArcs coreArcs(const IndexUse& use);

}  // namespace wend
