#include "planner/path_index_rule.hpp"

#include <fmt/core.h>
#include "planner/pattern_binder.hpp"
#include "planner/signatures.hpp"

namespace wend {
namespace {

void refuseParameters(const Expr& expression) {
  anyPart(expression, [](const Expr& part) {
    if (part.kind != ExprKind::Parameter) return false;
    throw Error(ErrorKind::Semantic, "a path index cannot depend on a parameter", part.position,
                "write the value itself; a query may then pass the same value as a parameter");
  });
}

void requireRepeatable(const Expr& bound, std::string_view role) {
  if (isDeterministic(bound)) return;
  throw Error(
      ErrorKind::Semantic,
      fmt::format("the {} of a path index must be deterministic, and a call such as rand() is not",
                  role),
      bound.position);
}

}  // namespace

IndexRule bindIndexRule(const ast::PathIndexDefinition& definition, const Graph& graph) {
  const ast::EdgePattern& edge = definition.match.patterns.front().edges.front();
  const Expr& cost = definition.match.cheapest.value().cost;
  refuseParameters(cost);
  if (edge.selector) refuseParameters(*edge.selector);
  if (edge.properties) refuseParameters(*edge.properties);

  Plan plan;
  const Map parameters;
  Binder binder(graph, parameters, plan);
  IndexRule rule{bindPatterns(definition.match, binder).patterns.front().edges.front().choice};
  rule.cost = bindPerEdge(cost, edge, rule.choice.edge, binder);
  rule.slots = plan.slots;
  requireRepeatable(rule.cost, "cost");
  for (const Expr& selector : rule.choice.selectors) requireRepeatable(selector, "selector");
  return rule;
}

}  // namespace wend
