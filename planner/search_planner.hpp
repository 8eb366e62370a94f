// Plans a pattern under CHEAPEST, or in one of the shortest forms.
#pragma once

#include "planner/pattern_binder.hpp"

namespace wend {

/// The search for one pattern of the match, with neither end marked open yet. Declares the
/// total's variable.
CheapestPaths planSearch(const ast::Match& match, const BoundPattern& pattern, Binder& binder);

/// As in Neo4j, shortestPath() finds the shortest path that meets the WHERE. Moves into the search
/// those of the conditions that speak of its path.
void absorbConditions(CheapestPaths& search, std::vector<Filter>& conditions, Binder& binder);

}  // namespace wend
