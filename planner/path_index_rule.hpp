// Which edges a path index covers, and what they cost.
#pragma once

#include "planner/plan.hpp"

namespace wend {

/// The expressions read the edge alone, in a row of so many slots.
struct IndexRule {
  EdgeChoice choice;
  Expr cost;
  std::size_t slots = 0;
};

/// Throws Error unless the selector and the cost depend on the stored rows and on nothing else.
IndexRule bindIndexRule(const ast::PathIndexDefinition& definition, const Graph& graph);

}  // namespace wend
