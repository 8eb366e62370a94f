// Binds the patterns of one MATCH, without yet deciding the order in which to match them.
#pragma once

#include "planner/binder.hpp"

namespace wend {

struct BoundEdge {
  /// The edge, or for a pattern of variable length the list of them.
  Variable variable;
  EdgeChoice choice;
  std::optional<Hops> hops;
};

struct BoundPattern {
  const ast::Pattern* syntax = nullptr;
  /// Whether it is a path search: under CHEAPEST, or one of the shortest forms.
  bool isSearch = false;
  std::vector<Variable> nodes;
  std::vector<BoundEdge> edges;
  std::optional<Variable> path;
};

struct BoundMatch {
  std::vector<BoundPattern> patterns;
  /// What the patterns themselves demand: labels, properties and inline conditions.
  std::vector<Filter> conditions;
};

/// Declares the patterns' new variables in the binder's scope.
BoundMatch bindPatterns(const ast::Match& match, Binder& binder);

/// Only CREATE takes a parameter for a pattern's properties.
void requireMapLiteral(const ast::BoxedExpr& properties);

/// Binds a selector or a cost, in which the pattern's edge variable means one edge.
Expr bindPerEdge(const Expr& expression, const ast::EdgePattern& syntax, const Variable& edge,
                 Binder& binder);

}  // namespace wend
