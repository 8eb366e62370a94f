// Plans WITH and RETURN.
#include <fmt/core.h>

#include "core/strings.hpp"
#include "core/utility.hpp"
#include "planner/clauses.hpp"
#include "planner/expression_table.hpp"
#include "planner/signatures.hpp"
#include "planner/slots.hpp"

namespace wend {
namespace {

bool aggregates(const ast::ProjectionItem& item) {
  return anyPart(item.expression, callsAggregate);
}

bool changesGraph(const Step& step) {
  return step.is<Update>() || (step.is<CallSubquery>() && step.as<CallSubquery>()->writes);
}

class ProjectionPlanner {
 public:
  ProjectionPlanner(const ast::Projection& clause, Binder& binder, Pipeline& steps)
      : clause_(clause), binder_(binder), steps_(steps) {}

  std::vector<Variable> plan() {
    checkNames();
    const bool grouping = anyOf(clause_.items, aggregates);
    const bool mergesRows = grouping || clause_.distinct;
    // A plain WITH * only adds to the scope, so it need not list the variables that are there.
    const bool keepsScope = clause_.star && !clause_.returns && !mergesRows;
    if (clause_.star && !keepsScope) expandStar();
    for (const ast::ProjectionItem& item : clause_.items) items_.push_back(&item);
    columns_.resize(items_.size());
    reusesItems_ = grouping || !clause_.order.empty() || clause_.where;
    if (reusesItems_) parts_ = ExpressionTable(redefinedNames());
    if (grouping) {
      planAggregation();
    } else {
      planPlainItems();
    }
    if (clause_.distinct) steps_.push_back({Distinct{columns_}});

    // ORDER BY and WHERE see the new names, and the old ones too while rows are still the same.
    output_.insert(binder_.constants().begin(), binder_.constants().end());
    if (mergesRows) binder_.scope().clear();
    for (const auto& [name, symbol] : output_) binder_.scope()[name] = symbol;
    planSubclauses();
    if (!keepsScope) binder_.scope() = std::move(output_);
    return std::move(columns_);
  }

 private:
  /// ORDER BY, SKIP, LIMIT and WHERE.
  void planSubclauses() {
    const Binder::Replacer projected = [&](const Expr& part) { return asProjected(part); };
    Sort sort;
    for (const ast::SortItem& key : clause_.order) {
      // Beside an aggregate, a grouping key may only be named by a variable or a property of one.
      const bool strict = parts_.of(key.expression).aggregates;
      const Binder::Replacer ordered = [&](const Expr& part) {
        const ExpressionTable::Facts facts = parts_.of(part);
        return strict && !facts.isName && !facts.aggregates ? std::nullopt : asProjected(part);
      };
      sort.keys.push_back({binder_.bind(key.expression, ordered), key.descending});
    }
    if (!sort.keys.empty()) steps_.push_back({std::move(sort)});
    if (clause_.skip) steps_.push_back({Skip{bindCount(*clause_.skip, "SKIP")}});
    if (clause_.limit)
      steps_.push_back({Limit{bindCount(*clause_.limit, "LIMIT"), anyOf(steps_, changesGraph)}});
    if (clause_.where) {
      for (Expr& part : separateConditions(binder_.bindCondition(*clause_.where, projected))) {
        steps_.push_back({Filter{std::move(part)}});
      }
    }
  }

  /// Whether * stands for the variable, among others.
  bool isInput(const std::string& name) const {
    return binder_.scope().contains(name) && !binder_.constants().contains(name);
  }

  void checkNames() const {
    if (clause_.star && binder_.scope().empty() && clause_.returns && clause_.items.empty()) {
      throw Error(ErrorKind::Semantic, "there are no variables for * to return", clause_.position);
    }
    std::set<std::string_view> names;
    for (const ast::ProjectionItem& item : clause_.items) {
      if (!clause_.returns && !item.aliased && item.expression.kind != ExprKind::Variable) {
        throw Error(ErrorKind::Semantic, "an expression in WITH needs a name", item.name.position,
                    "add AS name");
      }
      if (!names.insert(item.name.text).second || (clause_.star && isInput(item.name.text))) {
        throw Error(ErrorKind::Semantic, fmt::format("two columns are named `{}`", item.name.text),
                    item.name.position, "rename one with AS");
      }
    }
  }

  void expandStar() {
    for (const auto& [name, symbol] : binder_.scope()) {
      if (isInput(name)) starred_.push_back({Expr::variable(name, 0), {name, clause_.position}});
    }
    for (const ast::ProjectionItem& item : starred_) items_.push_back(&item);
  }

  /// The names to which the items give a new meaning.
  std::set<std::string> redefinedNames() const {
    std::set<std::string> names;
    for (const ast::ProjectionItem& item : clause_.items) {
      const Expr& value = item.expression;
      if (value.kind != ExprKind::Variable || value.name != item.name.text)
        names.insert(item.name.text);
    }
    return names;
  }

  /// Makes item `i` a column. A variable keeps its slot, unless `assignments` must hold them all.
  void output(std::size_t i, Expr value, std::vector<Assignment>& assignments, bool always) {
    const std::string& name = items_[i]->name.text;
    const VariableKind kind = binder_.kindOf(value);
    if (value.kind == ExprKind::Variable && !always) {
      columns_[i] = {name, value.slots.front()};
    } else {
      columns_[i] = binder_.symbol(name, kind).variable;
      assignments.push_back({columns_[i], std::move(value)});
    }
    output_[name] = {columns_[i], kind};
    if (reusesItems_) projected_.emplace(parts_.of(items_[i]->expression).id, columns_[i]);
  }

  void planPlainItems() {
    Project project;
    for (std::size_t i = 0; i < items_.size(); ++i) {
      output(i, binder_.bind(items_[i]->expression), project.items, false);
    }
    if (!project.items.empty()) steps_.push_back({std::move(project)});
  }

  /// Groups by the items that do not aggregate, then works out the rest from keys and aggregates.
  void planAggregation() {
    Aggregate aggregate;
    for (std::size_t i = 0; i < items_.size(); ++i) {
      if (!aggregates(*items_[i])) {
        output(i, binder_.bind(items_[i]->expression), aggregate.keys, true);
      }
    }
    const Binder::Replacer grouped = [&](const Expr& part) -> std::optional<Expr> {
      const ExpressionTable::Facts facts = parts_.of(part);
      const auto known = projected_.find(facts.id);
      if (known != projected_.end() && (callsAggregate(part) || facts.isName)) {
        return known->second.expression(part.position);
      }
      if (callsAggregate(part)) return addAggregate(part, aggregate);
      if (part.kind == ExprKind::Variable && isInput(part.name)) {
        throw Error(ErrorKind::Semantic,
                    fmt::format("`{}` is neither grouped by nor aggregated", part.name),
                    part.position, "give it a column of its own, or put it inside the aggregate");
      }
      return std::nullopt;
    };
    Project project;
    for (std::size_t i = 0; i < items_.size(); ++i) {
      if (aggregates(*items_[i])) {
        output(i, binder_.bind(items_[i]->expression, grouped), project.items, false);
      }
    }
    steps_.push_back({std::move(aggregate)});
    if (!project.items.empty()) steps_.push_back({std::move(project)});
  }

  Expr addAggregate(const Expr& unbound, Aggregate& aggregate) {
    Expr call = unbound;
    for (Expr& argument : call.operands) argument = binder_.bind(argument);
    resolveCall(call);
    if (anyPart(call, [](const Expr& part) { return isCallOf(part, "rand"); })) {
      throw Error(ErrorKind::Semantic, "an aggregate cannot hold rand()", call.position,
                  "compute it in a WITH, and use its name");
    }
    const Variable result = binder_.hidden(toString(call));
    projected_.emplace(parts_.of(unbound).id, result);
    aggregate.aggregates.push_back({result, std::move(call)});
    return result.expression(unbound.position);
  }

  /// The column that already holds an expression of ORDER BY or WHERE. A new name hides an old
  /// one, so an expression over a redefined name is not the one that was projected.
  std::optional<Expr> asProjected(const Expr& part) {
    const ExpressionTable::Facts facts = parts_.of(part);
    const auto known = projected_.find(facts.id);
    if (known == projected_.end() || (facts.readsRedefined && !facts.aggregates))
      return std::nullopt;
    return known->second.expression(part.position);
  }

  Expr bindCount(const Expr& count, std::string_view clause) {
    Expr bound = binder_.bind(count);
    if (!readsOf(bound).empty()) {
      throw Error(ErrorKind::Semantic, fmt::format("{} cannot depend on a variable", clause),
                  count.position, "use a number or a parameter");
    }
    if (bound.kind == ExprKind::Literal) rowCount(bound.value, bound.position);
    return bound;
  }

  const ast::Projection& clause_;
  Binder& binder_;
  Pipeline& steps_;
  Scope output_;
  std::vector<ast::ProjectionItem> starred_;
  std::vector<const ast::ProjectionItem*> items_;
  std::vector<Variable> columns_;
  /// Whether an aggregate, ORDER BY or WHERE may repeat an item. Only then is `parts_` used.
  bool reusesItems_ = false;
  ExpressionTable parts_;
  /// By the id of its expression, each value that has a slot.
  std::map<std::size_t, Variable> projected_;
};

}  // namespace

std::int64_t rowCount(const Value& count, Position position) {
  const auto* integer = count.getIf<std::int64_t>();
  if (integer != nullptr && *integer >= 0) return *integer;
  throw Error(ErrorKind::Argument,
              fmt::format("SKIP and LIMIT take an integer that is not negative, not {}",
                          shortened(count.toString())),
              position);
}

std::vector<Variable> planProjection(const ast::Projection& projection, Binder& binder,
                                     Pipeline& steps) {
  return ProjectionPlanner(projection, binder, steps).plan();
}

}  // namespace wend
