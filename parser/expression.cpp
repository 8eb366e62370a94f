#include "parser/expression.hpp"

#include <fmt/core.h>

#include "core/strings.hpp"
#include "core/utility.hpp"
#include "wend/text.hpp"

namespace wend {
namespace {

bool isOperator(const Expr& expression) { return expression.kind >= ExprKind::Or; }

/// Brackets every operator inside another, save where no reader could doubt the order.
std::string operandText(const Expr& parent, const Expr& operand) {
  const bool logical = parent.kind >= ExprKind::Or && parent.kind <= ExprKind::And;
  const bool plain = !isOperator(operand) || (logical && operand.kind > ExprKind::And) ||
                     (parent.isComparison() && operand.kind >= ExprKind::Add);
  return plain ? toString(operand) : '(' + toString(operand) + ')';
}

std::string listText(const Expr& expression) {
  std::vector<std::string> items;
  for (std::size_t i = 0; i < expression.operands.size(); ++i) {
    const bool named = expression.kind == ExprKind::Map;
    items.push_back((named ? quoteName(expression.names[i]) + ": " : "") +
                    toString(expression.operands[i]));
  }
  return join(items, ", ");
}

std::string caseText(const Expr& expression) {
  const auto& parts = expression.operands;
  std::size_t at = 0;
  std::string text = "CASE";
  if (expression.kind == ExprKind::CaseOf) text += ' ' + toString(parts[at++]);
  for (; at + 1 < parts.size(); at += 2) {
    text += fmt::format(" WHEN {} THEN {}", toString(parts[at]), toString(parts[at + 1]));
  }
  return fmt::format("{} ELSE {} END", text, toString(parts.back()));
}

std::string iterationText(const Expr& expression) {
  const auto part = [&](std::size_t i) { return toString(expression.operands[i]); };
  const std::string head = quoteName(expression.names[0]) + " IN " + part(0);
  if (expression.kind == ExprKind::Reduce) {
    return fmt::format("reduce({} = {}, {} | {})", quoteName(expression.names[1]), part(2), head,
                       part(1));
  }
  const std::string condition = part(1);
  const std::string filtered = condition == "true" ? head : head + " WHERE " + condition;
  if (expression.kind == ExprKind::Comprehension) return '[' + filtered + " | " + part(2) + ']';
  return fmt::format("{}({})", symbolOf(expression.kind), filtered);
}

std::string mapProjectionText(const Expr& expression) {
  std::vector<std::string> parts;
  if (expression.distinct) parts.emplace_back(".*");
  for (std::size_t i = 0; i < expression.names.size(); ++i) {
    parts.push_back(quoteName(expression.names[i]) + ": " + toString(expression.operands[i + 1]));
  }
  return toString(expression.operands[0]) + " {" + join(parts, ", ") + '}';
}

}  // namespace

Expr Expr::literal(Value value, Position position) {
  Expr result = of(ExprKind::Literal, {}, position);
  result.value = std::move(value);
  return result;
}

Expr Expr::variable(std::string name, Slot slot, Position position) {
  Expr result = of(ExprKind::Variable, {}, position);
  result.name = std::move(name);
  result.slots = {slot};
  return result;
}

Expr Expr::of(ExprKind kind, std::vector<Expr> operands, Position position) {
  Expr result;
  result.kind = kind;
  result.operands = std::move(operands);
  result.position = position;
  return result;
}

Expr Expr::property(Expr owner, std::string name, Position position) {
  Expr result = of(ExprKind::Property, {}, position);
  result.operands.push_back(std::move(owner));
  result.name = std::move(name);
  return result;
}

bool anyPart(const Expr& expression, const std::function<bool(const Expr&)>& test) {
  return test(expression) ||
         anyOf(expression.operands, [&](const Expr& operand) { return anyPart(operand, test); });
}

std::string_view symbolOf(ExprKind kind) {
  switch (kind) {
    case ExprKind::All: return "all";
    case ExprKind::Any: return "any";
    case ExprKind::None: return "none";
    case ExprKind::Single: return "single";
    case ExprKind::Or: return "OR";
    case ExprKind::Xor: return "XOR";
    case ExprKind::And: return "AND";
    case ExprKind::Not: return "NOT";
    case ExprKind::IsNull: return "IS NULL";
    case ExprKind::IsNotNull: return "IS NOT NULL";
    case ExprKind::Equal: return "=";
    case ExprKind::NotEqual: return "<>";
    case ExprKind::Less: return "<";
    case ExprKind::LessEqual: return "<=";
    case ExprKind::Greater: return ">";
    case ExprKind::GreaterEqual: return ">=";
    case ExprKind::In: return "IN";
    case ExprKind::StartsWith: return "STARTS WITH";
    case ExprKind::EndsWith: return "ENDS WITH";
    case ExprKind::Contains: return "CONTAINS";
    case ExprKind::Matches: return "=~";
    case ExprKind::Add: return "+";
    case ExprKind::Negate:
    case ExprKind::Subtract: return "-";
    case ExprKind::Multiply: return "*";
    case ExprKind::Divide: return "/";
    case ExprKind::Modulo: return "%";
    case ExprKind::Power: return "^";
    default: return {};
  }
}

ExprKind mirrored(ExprKind comparison) {
  switch (comparison) {
    case ExprKind::Less: return ExprKind::Greater;
    case ExprKind::LessEqual: return ExprKind::GreaterEqual;
    case ExprKind::Greater: return ExprKind::Less;
    case ExprKind::GreaterEqual: return ExprKind::LessEqual;
    default: return comparison;
  }
}

std::string toString(const Expr& expression) {
  if (expression.declaresVariables()) return iterationText(expression);
  if (expression.isSubquery()) return expression.name;
  const auto operand = [&](std::size_t i) {
    return operandText(expression, expression.operands[i]);
  };
  const std::string symbol(symbolOf(expression.kind));
  std::vector<std::string> parts;
  switch (expression.kind) {
    case ExprKind::Literal:
      return expression.name.empty() ? expression.value.toString() : '$' + expression.name;
    case ExprKind::Parameter: return '$' + expression.name;
    case ExprKind::Variable: return expression.name;
    case ExprKind::Property: return operand(0) + '.' + quoteName(expression.name);
    case ExprKind::Index: return operand(0) + '[' + operand(1) + ']';
    case ExprKind::Slice: return operand(0) + '[' + operand(1) + ".." + operand(2) + ']';
    case ExprKind::HasLabels:
      if (expression.names.empty()) return operand(0) + " IS NOT NULL";
      for (const std::string& label : expression.names) parts.push_back(quoteName(label));
      return operand(0) + ':' + join(parts, ":");
    case ExprKind::List: return '[' + listText(expression) + ']';
    case ExprKind::Map: return '{' + listText(expression) + '}';
    case ExprKind::MapProjection: return mapProjectionText(expression);
    case ExprKind::Call:
      if (expression.operands.empty() && expression.name == "count") return "count(*)";
      return expression.name + (expression.distinct ? "(DISTINCT " : "(") + listText(expression) +
             ')';
    case ExprKind::Case:
    case ExprKind::CaseOf: return caseText(expression);
    case ExprKind::Not: return "NOT " + operand(0);
    case ExprKind::Negate: return '-' + operand(0);
    case ExprKind::IsNull:
    case ExprKind::IsNotNull: return operand(0) + ' ' + symbol;
    default:
      for (std::size_t i = 0; i < expression.operands.size(); ++i) parts.push_back(operand(i));
      return join(parts, ' ' + symbol + ' ');
  }
}

}  // namespace wend
