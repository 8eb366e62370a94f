// From a query to its plan.
#pragma once

#include "core/options.hpp"
#include "planner/plan.hpp"

namespace wend {

/// Binds the query, lays out its steps and rewrites them. Throws Error if it means nothing.
/// Parameters become constants of the plan.
Plan planQuery(const ast::Query& query, const Graph& graph, const Map& parameters,
               const Options& options);

}  // namespace wend
