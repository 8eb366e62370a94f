// Which edges a path index covers, and what they cost.
#pragma once

#include <set>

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

/// The properties on which a rule depends.
struct PropertiesRead {
  std::set<std::string> ofEdges;
  std::set<std::string> ofNodes;
  bool all = false;
};

PropertiesRead propertiesRead(const IndexRule& rule);

}  // namespace wend
