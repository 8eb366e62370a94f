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

/// A rule in a form that does not depend on how it was written.
struct RuleSignature {
  /// The expressions must have values in place of all that does not read the edge.
  RuleSignature(const Graph& graph, const EdgeChoice& choice, const Expr& cost);

  Direction direction;
  std::set<TableId> tables;
  std::set<std::string> selectors;
  std::string cost;
};

/// How an index's rule stands to a search's.
struct Fit {
  /// Why the index is of no use, or empty.
  std::string obstacle;
  /// Whether both have the same arcs. If not, the search has fewer.
  bool exact = false;
  /// Whether the search walks the index's arcs backwards.
  bool reversed = false;
};

Fit fitOf(const RuleSignature& index, const RuleSignature& search);

}  // namespace wend
