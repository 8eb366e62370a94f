#include "planner/binder.hpp"

#include <fmt/core.h>

#include <unordered_set>

#include "core/limits.hpp"
#include "core/strings.hpp"
#include "core/utility.hpp"
#include "planner/clauses.hpp"
#include "planner/signatures.hpp"
#include "planner/slots.hpp"

namespace wend {
namespace {

template <class NamedMap>
std::vector<std::string> keysOf(const NamedMap& map) {
  std::vector<std::string> keys;
  keys.reserve(map.size());
  for (const auto& entry : map) keys.push_back(entry.first);
  return keys;
}

Expr withoutOperands(const Expr& expression) {
  return {expression.kind, expression.position, {}, expression.value,
          expression.name, expression.names,    {}, expression.distinct};
}

/// Whether the pattern that is all of the query has a node or an edge of this name.
bool namesElement(const ast::Query& query, const std::string& name) {
  const ast::Pattern& pattern = std::get<ast::Match>(query.clauses.front().body).patterns.front();
  const auto named = [&](const auto& element) {
    return element.variable && element.variable->text == name;
  };
  return anyOf(pattern.nodes, named) || anyOf(pattern.edges, named);
}

bool isCondition(const Expr& parent, std::size_t operand) {
  if (parent.kind == ExprKind::Case)
    return operand % 2 == 0 && operand + 1 < parent.operands.size();
  if (parent.declaresVariables()) return operand == 1 && parent.kind != ExprKind::Reduce;
  return parent.kind >= ExprKind::Or && parent.kind <= ExprKind::Not;
}

/// Adds each part of the expression that reads one of the variables or calls an aggregate. Says
/// whether the whole is such a part.
bool gatherLocalParts(const Expr& expression, const std::vector<std::string>& variables,
                      std::unordered_set<const Expr*>& parts) {
  bool local = expression.kind == ExprKind::Variable ? contains(variables, expression.name)
                                                     : callsAggregate(expression);
  for (const Expr& operand : expression.operands) {
    local = gatherLocalParts(operand, variables, parts) || local;
  }
  if (local) parts.insert(&expression);
  return local;
}

}  // namespace

bool callsAggregate(const Expr& unbound) {
  return unbound.kind == ExprKind::Call &&
         functionSignatures()[findFunction(unbound.name, unbound.position)].kind ==
             FunctionKind::Aggregate;
}

void resolveCall(Expr& call) {
  call.function = findFunction(call.name, call.position);
  const FunctionSignature& function = functionSignatures()[call.function];
  call.name = function.name;
  const std::size_t given = call.operands.size();
  if (given < function.leastArguments || given > function.mostArguments) {
    const bool few = given < function.leastArguments;
    const bool exact = function.leastArguments == function.mostArguments;
    const std::size_t wanted = few ? function.leastArguments : function.mostArguments;
    throw Error(ErrorKind::Semantic,
                fmt::format("{}() takes {}{}, not {}", call.name,
                            exact ? "" : (few ? "at least " : "at most "),
                            counted(static_cast<std::int64_t>(wanted), "argument"), given),
                call.position);
  }
  if (call.distinct && !isAggregate(call)) {
    throw Error(ErrorKind::Semantic, fmt::format("{}() takes no DISTINCT", call.name),
                call.position);
  }
}

std::vector<Expr> separateConditions(const Expr& condition) {
  std::vector<Expr> parts = conjunctsOf(condition);
  if (parts.size() <= limits::kSeparateConditions) return parts;
  const auto last = parts.begin() + limits::kSeparateConditions - 1;
  const Position position = last->position;
  *last = Expr::of(ExprKind::And, {std::move_iterator(last), std::move_iterator(parts.end())},
                   position);
  parts.resize(limits::kSeparateConditions);
  return parts;
}

Notice unknownLabel(const ast::Name& label, bool onEdges, std::span<const std::string> known) {
  constexpr std::size_t kMostListed = 8;
  std::string hint = suggest(label.text, known);
  if (hint.empty() && !known.empty() && known.size() <= kMostListed) {
    hint = "the graph has " + join(known, ", ");
  }
  return {fmt::format("no {} `{}`", onEdges ? "relationship has the type" : "node has the label",
                      label.text),
          label.position, hint};
}

const Symbol* Binder::find(const std::string& name) const {
  const auto found = scope_.find(name);
  return found == scope_.end() ? nullptr : &found->second;
}

Variable Binder::hidden(std::string name) {
  const Slot slot = plan_.slots++;
  return {name.empty() ? fmt::format("_{}", slot) : std::move(name), slot};
}

Variable Binder::declare(const ast::Name& name, VariableKind kind) {
  if (scope_.contains(name.text)) {
    throw Error(ErrorKind::Semantic, fmt::format("the variable `{}` is already defined", name.text),
                name.position, "choose another name");
  }
  return (scope_[name.text] = symbol(name.text, kind)).variable;
}

Symbol Binder::symbol(const std::string& name, VariableKind kind) {
  Variable variable = hidden(name);
  kinds_.set(variable.slot, kind);
  return {std::move(variable), kind};
}

void Binder::countSteps(std::size_t steps, Position position) {
  steps_ += steps;
  if (steps_ <= limits::kPlanSteps) return;
  throw Error(ErrorKind::Limit,
              fmt::format("the query needs more than {} operators", limits::kPlanSteps), position);
}

Expr Binder::bind(const Expr& expression, const Replacer& replacer) {
  if (expression.kind == ExprKind::Pattern) {
    throw Error(ErrorKind::Syntax, "a pattern can be a condition, but no value",
                expression.position,
                "write EXISTS { pattern }, COUNT { pattern } or [p = pattern | p]");
  }
  return bindAny(expression, replacer);
}

Expr Binder::bindAny(const Expr& expression, const Replacer& replacer) {
  if (environment_ != nullptr) environment_->interrupt.check();
  if (replacer) {
    if (auto replacement = replacer(expression)) return std::move(*replacement);
  }
  if (expression.kind == ExprKind::Variable) return bindVariable(expression);
  if (expression.kind == ExprKind::Parameter) return bindParameter(expression);
  if (expression.declaresVariables()) return bindIteration(expression, replacer);
  if (expression.isSubquery()) return bindSubquery(expression, replacer);
  Expr bound = withoutOperands(expression);
  bound.operands.reserve(expression.operands.size());
  for (const Expr& operand : expression.operands) {
    bound.operands.push_back(isCondition(expression, bound.operands.size())
                                 ? bindCondition(operand, replacer)
                                 : bind(operand, replacer));
  }
  if (bound.kind == ExprKind::Call) finishCall(bound);
  kinds_.check(bound);
  checkNames(bound);
  return bound;
}

Expr Binder::bindCondition(const Expr& expression, const Replacer& replacer) {
  Expr bound = bindAny(expression, replacer);
  kinds_.requireBoolean(bound);
  return bound;
}

void Binder::finishCall(Expr& call) {
  resolveCall(call);
  const FunctionKind kind = functionSignatures()[call.function].kind;
  if (kind == FunctionKind::Aggregate) {
    throw Error(ErrorKind::Semantic, fmt::format("{}() cannot aggregate here", call.name),
                call.position, "compute it in a WITH or RETURN, and use its name");
  }
  if (kind == FunctionKind::Volatile) ++volatileCalls_;
  if (kind == FunctionKind::Clock && environment_ != nullptr) {
    call.value = call.name.ends_with(".transaction") ? environment_->transactionTime
                                                     : environment_->statementTime;
  }
}

void Binder::checkNames(const Expr& bound) {
  if (bound.kind != ExprKind::Property && bound.kind != ExprKind::HasLabels) return;
  const VariableKind owner = kindOf(bound.operands.front());
  if (owner != VariableKind::Node && owner != VariableKind::Edge) return;
  if (bound.kind == ExprKind::Property) checkProperty({bound.name, bound.position}, owner);
  for (const std::string& label : bound.names) {
    checkLabel({label, bound.position}, owner == VariableKind::Edge);
  }
}

Expr Binder::bindVariable(const Expr& expression) const {
  if (const Symbol* symbol = find(expression.name)) {
    return Expr::variable(expression.name, symbol->variable.slot, expression.position);
  }
  if (expression.name == "NaN" || expression.name == "Inf" || expression.name == "Infinity") {
    using Float = std::numeric_limits<double>;
    return Expr::literal(expression.name == "NaN" ? Float::quiet_NaN() : Float::infinity(),
                         expression.position);
  }
  const std::vector<std::string> known = keysOf(scope_);
  std::string hint = expression.name.size() > 1 ? suggest(expression.name, known) : "";
  if (hint.empty() && !known.empty())
    hint = shortened("the variables here are " + join(known, ", "));
  throw Error(ErrorKind::Semantic, fmt::format("the variable `{}` is not defined", expression.name),
              expression.position, hint);
}

Expr Binder::bindParameter(const Expr& expression) const {
  const auto found = parameters_.find(expression.name);
  if (found == parameters_.end()) {
    const std::string nearest = suggest(expression.name, keysOf(parameters_));
    throw Error(ErrorKind::Semantic, fmt::format("the parameter ${} has no value", expression.name),
                expression.position,
                nearest.empty() ? fmt::format("give it one, as in --param {}=1", expression.name)
                                : nearest);
  }
  Expr bound = Expr::literal(found->second, expression.position);
  bound.name = expression.name;
  return bound;
}

Expr Binder::bindIteration(const Expr& expression, const Replacer& replacer) {
  Expr bound = withoutOperands(expression);
  bound.operands.resize(expression.operands.size());
  const bool reduces = expression.kind == ExprKind::Reduce;
  bound.operands[0] = bind(expression.operands[0], replacer);
  if (reduces) bound.operands[2] = bind(expression.operands[2], replacer);

  Scope hiddenByThese;
  VariableKind kind = kinds_.ofItems(bound.operands[0]);
  for (const std::string& name : expression.names) {
    hiddenByThese.insert(scope_.extract(name));
    bound.slots.push_back(declare({name}, std::exchange(kind, VariableKind::Unknown)).slot);
  }
  // A part that uses the new variables only looks like what the replacer knows.
  std::unordered_set<const Expr*> local;
  const Replacer inner = [&](const Expr& part) {
    return local.contains(&part) ? std::nullopt : replacer(part);
  };
  for (std::size_t i = 1; i < (reduces ? 2 : expression.operands.size()); ++i) {
    if (replacer) gatherLocalParts(expression.operands[i], expression.names, local);
    const auto bindPart = isCondition(expression, i) ? &Binder::bindCondition : &Binder::bind;
    bound.operands[i] = (this->*bindPart)(expression.operands[i], replacer ? inner : Replacer());
  }
  for (const std::string& name : expression.names) scope_.erase(name);
  scope_.merge(hiddenByThese);
  return bound;
}

Expr Binder::bindSubquery(const Expr& expression, const Replacer& replacer) {
  const ast::Query& query = *expression.query;
  const auto refuse = [&](const char* message, const char* hint) {
    throw Error(ErrorKind::Semantic, message, expression.position, hint);
  };
  if (environment_ == nullptr)
    refuse("a subquery cannot stand here", "store its value as a property");
  if (ast::writes(query)) refuse("a subquery in an expression cannot write", "use CALL { }");
  Expr bound = withoutOperands(expression);
  for (const Expr& variable : expression.operands) {
    // A bare pattern may declare nothing, so binding a new name of its own gives the error.
    const bool wanted = scope_.contains(variable.name) ||
                        (bound.kind == ExprKind::Pattern && namesElement(query, variable.name));
    if (!wanted) continue;
    bound.operands.emplace_back(bind(variable, replacer)).name = variable.name;
  }
  if (bound.kind == ExprKind::Pattern) bound.kind = ExprKind::Exists;
  const std::size_t volatileBefore = volatileCalls_;
  Scope returned;
  const auto subplan = std::make_shared<Subplan>(
      planSubquery(query, bound.operands, true, Ending::Any, *this, returned));
  if (bound.kind == ExprKind::Collect && subplan->body.columns.size() != 1) {
    refuse("COLLECT { } must return one column", "end it with RETURN and one expression");
  }
  subplan->kind = bound.kind;
  subplan->deterministic = volatileCalls_ == volatileBefore;
  bound.plan = plan_.subplans.emplace_back(subplan);
  return bound;
}

void Binder::notice(Notice notice) {
  if (plan_.notices.size() >= limits::kNotices) return;
  const auto same = [&](const Notice& other) { return other.message == notice.message; };
  if (!anyOf(plan_.notices, same)) plan_.notices.push_back(std::move(notice));
}

void Binder::checkLabel(const ast::Name& label, bool onEdges) {
  std::vector<std::string> known;
  bool dynamic = false;
  for (const ElementTable* table : graph_.tables(onEdges)) {
    for (const std::string& name : table->shape->labels) addUnique(known, name);
    dynamic = dynamic || table->dynamicLabel;
  }
  if (contains(known, label.text) || graph_.nodeTables.empty()) return;
  if (dynamic) {
    if (plan_.unconfirmedLabels.size() >= limits::kNotices) return;
    const auto same = [&](const UnconfirmedLabel& old) {
      return old.name.text == label.text && old.onEdges == onEdges;
    };
    if (!anyOf(plan_.unconfirmedLabels, same)) plan_.unconfirmedLabels.push_back({label, onEdges});
  } else {
    notice(unknownLabel(label, onEdges, known));
  }
}

void Binder::checkProperty(const ast::Name& property, VariableKind owner) {
  if ((owner != VariableKind::Node && owner != VariableKind::Edge) || graph_.nodeTables.empty()) {
    return;
  }
  std::vector<std::string> known;
  std::string hint;
  for (const ElementTable* table : graph_.tables(owner == VariableKind::Edge)) {
    if (table->dynamicProperties || table->shape->find(property.text)) return;
    for (const std::string& name : table->shape->properties) addUnique(known, name);
    if (table->implicit()) continue;
    for (const Column& column : table->info->columns) {
      if (column.type == ColumnType::Unreadable && equalsIgnoringCase(column.name, property.text)) {
        hint = fmt::format("wend cannot read that column, of type {}", column.sqlType);
      }
    }
  }
  if (hint.empty()) hint = suggest(property.text, known);
  if (hint.empty() && !known.empty()) hint = "they have " + join(known, ", ");
  notice({fmt::format("no {} has the property `{}`",
                      owner == VariableKind::Edge ? "relationship" : "node", property.text),
          property.position, hint});
}

}  // namespace wend
