// Lets an index serve a search whose costs are its own times a constant, or at least that.
//
// A constant changes no cheapest path. So the index searches in its own units, and this file
// converts what goes in and what comes out. No kind of index knows of the constant.
#pragma once

#include "runtime/index/base/index_kind.hpp"

namespace wend {

/// Thrown for a total so large or small that the search's own arithmetic may overflow or round
/// differently. Only a search on the edges can tell its result, or its error.
struct TotalOutOfRange : std::exception {};

/// IndexKind::answer(), with the tasks' limits and the paths' totals in the search's units.
Generator<FoundPath> scaledAnswer(const IndexKind& kind, const IndexUse& use,
                                  const SearchChoice& choice, const PathRequest& request,
                                  std::span<const Task> tasks);

/// IndexKind::lowerBounds(), in the search's units.
std::unique_ptr<LowerBounds> scaledBounds(const IndexKind& kind, const IndexUse& use);

/// The CostScale::grain() of the search's costs, if the index's are durations.
std::int64_t scaledGrain(const IndexUse& use);

}  // namespace wend
