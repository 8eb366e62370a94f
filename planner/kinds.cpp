#include "planner/kinds.hpp"

#include <fmt/format.h>

#include <array>

#include "core/strings.hpp"
#include "core/utility.hpp"
#include "planner/signatures.hpp"

namespace wend {
namespace {

using Kind = VariableKind;

bool isList(Kind kind) { return kind >= Kind::EdgeList && kind <= Kind::List; }
bool mayBeNumber(Kind kind) { return kind == Kind::Unknown || kind >= Kind::Integer; }

Kind kindOf(const Value& value) {
  switch (value.type()) {
    case ValueType::Boolean: return Kind::Boolean;
    case ValueType::Integer: return Kind::Integer;
    case ValueType::Float: return Kind::Float;
    case ValueType::String: return Kind::String;
    case ValueType::List: return Kind::List;
    case ValueType::Map: return Kind::Map;
    default: return Kind::Unknown;
  }
}

/// The kinds that a function's argument may have. List stands for any list.
std::vector<Kind> kindsTakenBy(std::string_view function) {
  const auto among = [&](std::initializer_list<std::string_view> names) {
    return contains(names, function);
  };
  if (among({"labels"})) return {Kind::Node};
  if (among({"type", "startNode", "endNode"})) return {Kind::Edge};
  if (among({"id", "elementId"})) return {Kind::Node, Kind::Edge};
  if (among({"keys", "properties"})) return {Kind::Node, Kind::Edge, Kind::Map};
  if (among({"length", "nodes", "relationships"})) return {Kind::Path};
  if (among({"size", "reverse"})) return {Kind::List, Kind::String};
  if (among({"head", "last", "tail"})) return {Kind::List};
  return {};
}

}  // namespace

std::string_view describe(VariableKind kind) {
  constexpr auto kWords = std::to_array<std::string_view>(
      {"a value", "a node", "a relationship", "a path", "a list of relationships",
       "a list of nodes", "a list", "a map", "a boolean", "a string", "an integer", "a float",
       "a plain value"});
  return kWords.at(static_cast<std::size_t>(kind));
}

bool mayBe(VariableKind kind, VariableKind wanted) {
  if (kind == wanted || kind == Kind::Unknown) return true;
  return isList(kind) && isList(wanted) && (kind == Kind::List || wanted == Kind::List);
}

void Kinds::set(Slot slot, VariableKind kind) {
  if (slot >= bySlot_.size()) bySlot_.resize(slot + 1);
  bySlot_[slot] = kind;
}

VariableKind Kinds::of(const Expr& expression) const {
  const ExprKind kind = expression.kind;
  switch (kind) {
    case ExprKind::Variable:
      return expression.slots.front() < bySlot_.size() ? bySlot_[expression.slots.front()]
                                                       : Kind::Unknown;
    case ExprKind::Literal: return kindOf(expression.value);
    case ExprKind::List:
    case ExprKind::Comprehension:
    case ExprKind::Collect: return Kind::List;
    case ExprKind::Map:
    case ExprKind::MapProjection: return Kind::Map;
    case ExprKind::Count: return Kind::Integer;
    default: break;
  }
  if (kind >= ExprKind::Subtract || kind == ExprKind::Negate) return Kind::Other;
  if (kind == ExprKind::Add) {
    const auto number = [&](const Expr& side) {
      return side.kind != ExprKind::Add && of(side) >= Kind::Integer;
    };
    return allOf(expression.operands, number) ? Kind::Other : Kind::Unknown;
  }
  if (kind >= ExprKind::Or || kind == ExprKind::HasLabels) return Kind::Boolean;
  if (isCallOf(expression, "startNode") || isCallOf(expression, "endNode")) return Kind::Node;
  if (isCallOf(expression, "nodes")) return Kind::NodeList;
  return isCallOf(expression, "relationships") ? Kind::EdgeList : Kind::Unknown;
}

VariableKind Kinds::ofItems(const Expr& list) const {
  if (of(list) == Kind::EdgeList) return Kind::Edge;
  if (of(list) == Kind::NodeList) return Kind::Node;
  const auto* items = list.value.getIf<List>();
  if (items == nullptr || items->empty()) return Kind::Unknown;
  const Kind first = kindOf(items->front());
  return allOf(*items, [&](const Value& item) { return kindOf(item) == first; }) ? first
                                                                                 : Kind::Unknown;
}

void Kinds::requireBoolean(const Expr& condition) const {
  if (mayBe(of(condition), Kind::Boolean)) return;
  throw Error(
      ErrorKind::Type,
      fmt::format("a condition must be a boolean, and {} is not", shortened(toString(condition))),
      condition.position);
}

void Kinds::check(const Expr& expression) const {
  if (expression.kind == ExprKind::Property) return checkOwner(expression);
  if (expression.kind == ExprKind::Call) return checkArgument(expression);
  if (expression.kind != ExprKind::In && expression.kind < ExprKind::Subtract) return;
  const Kind left = of(expression.operands[0]);
  const Kind right = of(expression.operands[1]);
  if (expression.kind == ExprKind::In ? mayBe(right, Kind::List)
                                      : mayBeNumber(left) && mayBeNumber(right))
    return;
  throw Error(ErrorKind::Type,
              fmt::format("`{}` does not apply to {} and {}", symbolOf(expression.kind),
                          describe(left), describe(right)),
              expression.position);
}

void Kinds::checkOwner(const Expr& property) const {
  const Kind owner = of(property.operands.front());
  if (owner < Kind::Path || owner == Kind::Map || owner == Kind::Other) return;
  const std::string name = shortened(toString(property.operands.front()));
  const std::string list = owner == Kind::Path ? "relationships(" + name + ')' : name;
  throw Error(
      ErrorKind::Type, fmt::format("`{}` is {} here, and has no properties", name, describe(owner)),
      property.position,
      owner <= Kind::List ? fmt::format("write [x IN {} | x.{}]", list, property.name) : "");
}

void Kinds::checkArgument(const Expr& call) const {
  const std::vector<Kind> taken = kindsTakenBy(call.name);
  if (taken.empty()) return;
  const Kind given = of(call.operands.front());
  std::vector<std::string> wanted;
  for (const Kind kind : taken) {
    if (mayBe(given, kind)) return;
    wanted.emplace_back(describe(kind));
  }
  const char* hint = "";
  if (call.name == "length" && (isList(given) || given == Kind::String)) hint = "use size()";
  if (call.name == "size" && given == Kind::Path) hint = "use length()";
  throw Error(ErrorKind::Type,
              fmt::format("{}(): expected {}, but got {}", call.name, alternatives(wanted),
                          describe(given)),
              call.position, hint);
}

}  // namespace wend
