// The one place that turns a request into rules.
#pragma once

#include "runtime/search/arcs/adjacency_cache.hpp"
#include "runtime/search/labels/path_rule.hpp"
#include "runtime/search/request/request.hpp"

namespace wend {

/// The rules for walks from the root of `side`. They use the cache's ids for nodes and edges, and
/// are valid with that cache only.
PathRules rulesOf(const PathRequest& request, Side side, AdjacencyCache& cache);

/// Whether the route is a complete path under the rules, with no extra cost.
bool isFreeUnder(PathRules& rules, const Route& route, AdjacencyCache& cache);

}  // namespace wend
