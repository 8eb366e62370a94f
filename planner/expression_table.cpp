#include "planner/expression_table.hpp"

#include "planner/binder.hpp"

namespace wend {

ExpressionTable::Facts ExpressionTable::of(const Expr& expression) {
  if (const auto found = known_.find(&expression); found != known_.end()) return found->second;
  const bool isVariable = expression.kind == ExprKind::Variable;
  Facts facts{.aggregates = callsAggregate(expression),
              .isName = isVariable,
              .readsRedefined = isVariable && redefined_.contains(expression.name)};
  std::vector<std::size_t> operands;
  for (const Expr& operand : expression.operands) {
    const Facts inner = of(operand);
    operands.push_back(inner.id);
    facts.aggregates = facts.aggregates || inner.aggregates;
    facts.isName = expression.kind == ExprKind::Property && inner.isName;
    facts.readsRedefined = facts.readsRedefined || inner.readsRedefined;
  }
  Shape shape{expression.kind, expression.distinct, std::move(operands),
              expression.name, expression.names,    expression.value.toString()};
  facts.id = ids_.try_emplace(std::move(shape), ids_.size()).first->second;
  return known_[&expression] = facts;
}

}  // namespace wend
