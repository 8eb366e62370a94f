#include "planner/binder.hpp"

#include <fmt/core.h>

#include "core/strings.hpp"
#include "core/utility.hpp"
#include "planner/signatures.hpp"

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

void requireBoolean(const Expr& bound) {
  const bool constant = bound.kind == ExprKind::Literal && !bound.value.isNull() &&
                        bound.value.type() != Value::Type::Boolean;
  if (constant || bound.kind == ExprKind::List || bound.kind == ExprKind::Map) {
    throw Error(ErrorKind::Type,
                fmt::format("a condition must be a boolean, and {} is not", toString(bound)),
                bound.position);
  }
}

}  // namespace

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
  Variable variable = hidden(name.text);
  scope_[name.text] = {variable, kind};
  kinds_[variable.slot] = kind;
  return variable;
}

Expr Binder::bind(const Expr& expression, const Replacer& replacer) {
  if (replacer) {
    if (auto replacement = replacer(expression)) return std::move(*replacement);
  }
  if (expression.kind == ExprKind::Variable) return bindVariable(expression);
  if (expression.kind == ExprKind::Parameter) return bindParameter(expression);
  if (expression.declaresVariables()) return bindIteration(expression, replacer);
  Expr bound = withoutOperands(expression);
  for (const Expr& operand : expression.operands) bound.operands.push_back(bind(operand, replacer));
  checkOperands(bound);
  return bound;
}

Expr Binder::bindCondition(const Expr& expression, const Replacer& replacer) {
  Expr bound = bind(expression, replacer);
  requireBoolean(bound);
  return bound;
}

void Binder::checkOperands(Expr& bound) {
  if (bound.kind == ExprKind::Call) {
    resolveCall(bound);
    if (isAggregate(bound)) {
      throw Error(ErrorKind::Semantic, fmt::format("{}() cannot aggregate here", bound.name),
                  bound.position, "compute it in a WITH or RETURN, and use its name");
    }
  } else if (bound.kind == ExprKind::Property) {
    const VariableKind owner = kindOf(bound.operands.front());
    if (owner == VariableKind::EdgeList || owner == VariableKind::Path) {
      const std::string name = toString(bound.operands.front());
      const bool path = owner == VariableKind::Path;
      throw Error(ErrorKind::Type,
                  fmt::format("`{}` is {} here, and has no properties", name,
                              path ? "a path" : "a list of relationships"),
                  bound.position,
                  fmt::format("write [x IN {} | x.{}]", path ? "relationships(" + name + ')' : name,
                              bound.name));
    }
    checkProperty({bound.name, bound.position}, owner);
  } else if (bound.kind == ExprKind::HasLabels) {
    const VariableKind owner = kindOf(bound.operands.front());
    if (owner != VariableKind::Node && owner != VariableKind::Edge) return;
    for (const std::string& label : bound.names) {
      checkLabel({label, bound.position}, owner == VariableKind::Edge);
    }
  } else if (bound.kind >= ExprKind::Or && bound.kind <= ExprKind::Not) {
    for (const Expr& operand : bound.operands) requireBoolean(operand);
  }
}

Expr Binder::bindVariable(const Expr& expression) const {
  if (const Symbol* symbol = find(expression.name)) {
    return Expr::variable(expression.name, symbol->variable.slot, expression.position);
  }
  const std::vector<std::string> known = keysOf(scope_);
  std::string hint = expression.name.size() > 1 ? suggest(expression.name, known) : "";
  if (hint.empty() && !known.empty()) hint = "the variables here are " + join(known, ", ");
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

  const Scope outer = scope_;
  const VariableKind list = kindOf(bound.operands[0]);
  VariableKind kind = list == VariableKind::EdgeList ? VariableKind::Edge : VariableKind::Unknown;
  if (list == VariableKind::NodeList) kind = VariableKind::Node;
  for (const std::string& name : expression.names) {
    scope_.erase(name);
    bound.slots.push_back(declare({name}, std::exchange(kind, VariableKind::Unknown)).slot);
  }
  // A part that uses the new variables only looks like what the replacer knows.
  const Replacer inner = [&](const Expr& part) -> std::optional<Expr> {
    const bool local = anyPart(part, [&](const Expr& leaf) {
      return leaf.kind == ExprKind::Variable && contains(expression.names, leaf.name);
    });
    return local ? std::nullopt : replacer(part);
  };
  for (std::size_t i = 1; i < (reduces ? 2 : expression.operands.size()); ++i) {
    bound.operands[i] = bind(expression.operands[i], replacer ? inner : Replacer());
  }
  scope_ = outer;
  return bound;
}

VariableKind Binder::kindOf(const Expr& bound) const {
  if (bound.kind == ExprKind::Variable) {
    const auto found = kinds_.find(bound.slots.front());
    return found == kinds_.end() ? VariableKind::Unknown : found->second;
  }
  if (isCallOf(bound, "startNode") || isCallOf(bound, "endNode")) return VariableKind::Node;
  if (isCallOf(bound, "nodes")) return VariableKind::NodeList;
  if (isCallOf(bound, "relationships")) return VariableKind::EdgeList;
  const bool scalar = bound.kind == ExprKind::Literal && !bound.value.isNull() &&
                      bound.value.type() <= Value::Type::String;
  return scalar || bound.kind == ExprKind::Map ? VariableKind::Other : VariableKind::Unknown;
}

void Binder::notice(Notice notice) {
  const auto same = [&](const Notice& other) { return other.message == notice.message; };
  if (!anyOf(plan_.notices, same)) plan_.notices.push_back(std::move(notice));
}

std::vector<const ElementTable*> Binder::tables(bool edges) const {
  std::vector<const ElementTable*> all;
  if (edges) {
    for (const ElementTable& table : graph_.edgeTables) all.push_back(&table);
  } else {
    for (const ElementTable& table : graph_.nodeTables) all.push_back(&table);
  }
  return all;
}

void Binder::checkLabel(const ast::Name& label, bool onEdges) {
  std::vector<std::string> known;
  bool dynamic = false;
  for (const ElementTable* table : tables(onEdges)) {
    for (const std::string& name : table->shape->labels) addUnique(known, name);
    dynamic = dynamic || table->dynamicLabel;
  }
  if (contains(known, label.text) || graph_.nodeTables.empty()) return;
  if (dynamic) {
    plan_.unconfirmedLabels.push_back({label, onEdges});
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
  for (const ElementTable* table : tables(owner == VariableKind::Edge)) {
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
