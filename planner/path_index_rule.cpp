#include "planner/path_index_rule.hpp"

#include <fmt/core.h>

#include "planner/pattern_binder.hpp"
#include "planner/signatures.hpp"
#include "planner/slots.hpp"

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
  if (hasSubquery(bound)) {
    throw Error(ErrorKind::Unsupported,
                fmt::format("the {} of a path index cannot hold a subquery or a pattern, whose "
                            "rows it could not watch",
                            role),
                bound.position, "store the value in a property of the edge or of its ends");
  }
  if (isDeterministic(bound)) return;
  throw Error(
      ErrorKind::Semantic,
      fmt::format("the {} of a path index must be deterministic, and a call such as rand() is not",
                  role),
      bound.position);
}

void addPropertiesRead(const Expr& part, Slot edge, PropertiesRead& read) {
  const auto isEnd = [&](const Expr& one) {
    return (isCallOf(one, "startNode") || isCallOf(one, "endNode")) &&
           one.operands[0].isVariable(edge);
  };
  const bool ofElement =
      part.operands.size() == 1 && (part.operands[0].isVariable(edge) || isEnd(part.operands[0]));
  if (ofElement && part.kind == ExprKind::Property) {
    (isEnd(part.operands[0]) ? read.ofNodes : read.ofEdges).insert(part.name);
    return;
  }
  if (ofElement && (part.kind == ExprKind::HasLabels || isCallOf(part, "type"))) return;
  if (part.isVariable(edge)) read.all = true;
  for (const Expr& operand : part.operands) addPropertiesRead(operand, edge, read);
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

PropertiesRead propertiesRead(const IndexRule& rule) {
  PropertiesRead read;
  const Slot edge = rule.choice.edge.slot;
  addPropertiesRead(rule.cost, edge, read);
  for (const Expr& selector : rule.choice.selectors) addPropertiesRead(selector, edge, read);
  return read;
}

}  // namespace wend
