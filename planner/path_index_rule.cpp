#include "planner/path_index_rule.hpp"

#include <fmt/core.h>
#include <map>

#include "core/utility.hpp"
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

/// Names variables by the order in which they are declared, and parameters by their values.
void normalise(Expr& part, std::map<Slot, std::string>& names) {
  if (part.kind == ExprKind::Literal) part.name.clear();
  if (part.kind == ExprKind::Variable)
    part.name = names.try_emplace(part.slots[0], "?").first->second;
  for (std::size_t i = 0; part.declaresVariables() && i < part.slots.size(); ++i) {
    part.names[i] = names[part.slots[i]] = fmt::format("v{}", names.size());
  }
  for (Expr& operand : part.operands) normalise(operand, names);
}

std::string normalText(Expr expression, Slot edge) {
  std::map<Slot, std::string> names = {{edge, "e"}};
  normalise(expression, names);
  return toString(expression);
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

RuleSignature::RuleSignature(const Graph& graph, const EdgeChoice& choice, const Expr& cost)
    : direction(choice.direction), cost(normalText(cost, choice.edge.slot)) {
  for (const DirectedEdgeTable& directed : graph.directedTables(choice.types, Direction::Out))
    tables.insert(directed.table->id());
  for (const Expr& selector : choice.selectors) {
    for (const Expr& part : conjunctsOf(selector)) {
      selectors.insert(normalText(part, choice.edge.slot));
    }
  }
  selectors.erase("true");
}

Fit fitOf(const RuleSignature& index, const RuleSignature& search) {
  const bool eitherWay = index.direction == Direction::Either;
  if (index.cost != search.cost) return {"its cost is " + index.cost};
  if (!std::ranges::includes(index.tables, search.tables)) return {"it lacks some of the types"};
  if (search.direction == Direction::Either && !eitherWay) return {"it takes edges one way only"};
  for (const std::string& selector : index.selectors) {
    if (!search.selectors.contains(selector)) return {"it has only edges where " + selector};
  }
  return {{},
          index.tables == search.tables && index.selectors == search.selectors &&
              eitherWay == (search.direction == Direction::Either),
          !eitherWay && index.direction != search.direction};
}

}  // namespace wend
