#include "planner/fit/terms.hpp"

#include <array>
#include <cmath>
#include <set>

#include "core/compare.hpp"
#include "core/limits.hpp"
#include "core/strings.hpp"
#include "core/utility.hpp"
#include "planner/signatures.hpp"
#include "wend/text.hpp"

namespace wend {
namespace {

/// The name of the edge's variable. See Terms::variable().
constexpr std::string_view kEdgeName = "0";

bool comparesAsItPrints(const Value& value) {
  if (const auto* items = value.getIf<List>()) return allOf(*items, comparesAsItPrints);
  if (const auto* entries = value.getIf<Map>()) {
    return allOf(*entries, [](const auto& entry) { return comparesAsItPrints(entry.second); });
  }
  return entityOf(value) == nullptr && value.type() != ValueType::Path && !isFromTimeColumn(value);
}

/// Unlike ==, it tells 1 from 1.0 and 0.0 from -0.0.
bool identical(const Value& left, const Value& right) {
  if (left.type() != right.type() || left != right) return false;
  const bool nested = left.type() == ValueType::List || left.type() == ValueType::Map;
  return (!nested && left.type() != ValueType::Float) || left.toString() == right.toString();
}

TermTypes typesOfValue(const Value& value) {
  switch (value.type()) {
    case ValueType::Null: return may::kNull;
    case ValueType::Boolean: return may::kBoolean;
    case ValueType::Integer: return may::kInteger;
    case ValueType::Float: return std::isnan(value.as<double>()) ? may::kNaN : may::kFloat;
    case ValueType::String: return may::kText;
    default: return may::kOther;
  }
}

/// Only SQLite has columns that are not strict. Whatever their type, they may hold text, and
/// blobs, which read as null. An integer column may hold floats. None holds NaN, which SQLite
/// stores as null.
TermTypes typesOfColumn(const Column& column) {
  if (column.isTime()) return may::kAnything;
  const TermTypes null = column.notNull && column.strict ? 0 : may::kNull;
  const TermTypes stray = may::kInteger | may::kFloat | may::kText;
  switch (column.type) {
    case ColumnType::Integer: return null | (column.strict ? may::kInteger : stray);
    case ColumnType::Float: return null | may::kFloat | (column.strict ? may::kNaN : may::kText);
    case ColumnType::Text: return null | (column.strict ? may::kText : stray);
    case ColumnType::Boolean: return null | may::kBoolean | (column.strict ? 0 : may::kText);
    case ColumnType::Untyped: return may::kNull | stray;
    default: return may::kAnything & ~may::kTimeText;
  }
}

TermTypes typesOfArithmetic(ExprKind kind, TermTypes left, TermTypes right) {
  const TermTypes either = left | right;
  TermTypes types = either & may::kNull;
  if ((left & right & may::kInteger) != 0 && kind != ExprKind::Power) types |= may::kInteger;
  if ((either & (may::kFloat | may::kNaN)) != 0 || kind == ExprKind::Power) {
    types |= may::kFloat | may::kNaN;
  }
  if ((either & (may::kTimeText | may::kOther)) != 0) types |= may::kOther;
  if ((either & (may::kTimeText | may::kText)) != 0 && kind == ExprKind::Add) types |= may::kText;
  return types;
}

TermTypes typesOfCall(std::string_view name, TermTypes argument) {
  constexpr auto kGiveFloats =
      std::to_array<std::string_view>({"toFloat", "ceil", "floor", "round", "sqrt", "exp", "log",
                                       "log10", "distance", "point.distance"});
  if (contains(kGiveFloats, name)) return may::kFloat | may::kNaN | may::kNull;
  if (name == "toInteger" || name == "size") return may::kInteger | may::kNull;
  if (name == "type" || name == "toLower" || name == "toUpper") {
    return may::kText | (argument & may::kNull);
  }
  return name == "abs" ? argument : may::kAnything;
}

}  // namespace

std::string quotedPart(const Expr& expression) {
  // A list of closed roads may be very long.
  constexpr std::size_t kMostBytes = 200;
  std::string text = toString(expression);
  if (text.size() <= kMostBytes) return text;
  text.resize(validUtf8Length(std::string_view(text).substr(0, kMostBytes)));
  return text + "...";
}

std::string Terms::textOf(TermId id) const {
  const Term& term = terms_[id];
  if (term.kind == ExprKind::Literal) return quotedPart(Expr::literal(term.value));
  return term.written != nullptr ? quotedPart(*term.written) : "a part of it";
}

TermId Terms::of(const Expr& expression, Slot edge) {
  scope_ = {edge};
  const TermId id = convert(expression);
  converting_ = nullptr;
  return id;
}

TermId Terms::convert(const Expr& expression) {
  const std::size_t outer = scope_.size();
  if (expression.declaresVariables()) append(scope_, expression.slots);
  std::vector<TermId> operands;
  operands.reserve(expression.operands.size());
  for (const Expr& operand : expression.operands) operands.push_back(convert(operand));
  scope_.resize(outer);
  converting_ = &expression;
  switch (expression.kind) {
    case ExprKind::Literal: return literal(expression.value);
    case ExprKind::Variable: return variable(expression.slots.front());
    case ExprKind::Property: return property(operands[0], expression.name);
    case ExprKind::Call: return call(expression, std::move(operands));
    case ExprKind::Index: {
      const auto* key = terms_[operands[1]].value.getIf<std::string>();
      if (key != nullptr && tableOf(operands[0]) != nullptr) return property(operands[0], *key);
      break;
    }
    case ExprKind::HasLabels: {
      if (expression.names.empty()) break;
      std::vector<TermId> tests;
      for (const std::string& label : expression.names) {
        tests.push_back(labelTest(operands[0], label));
      }
      return make(ExprKind::And, std::move(tests));
    }
    case ExprKind::Case:
    case ExprKind::CaseOf:
      if (const std::optional<TermId> chain = choices(expression, operands)) return *chain;
      return longChoice(expression.kind, operands);
    default: break;
  }
  if (expression.kind == ExprKind::Parameter || expression.isSubquery()) {
    return add({ExprKind::Parameter});
  }
  std::string name = expression.distinct ? "*" : "";
  if (expression.declaresVariables()) return make(expression.kind, std::move(operands));
  for (const std::string& key : expression.names) name += quoteName(key) + ',';
  return make(expression.kind, std::move(operands), std::move(name));
}

/// A variable is named by its place in the scope. One of an earlier clause has an unknown value.
TermId Terms::variable(Slot slot) {
  const auto place = std::ranges::find(scope_, slot);
  if (place == scope_.end()) return add({ExprKind::Parameter});
  return intern({.kind = ExprKind::Variable,
                 .name = std::to_string(place - scope_.begin()),
                 .types = place == scope_.begin() ? may::kOther : may::kAnything});
}

const ElementTable* Terms::tableOf(TermId id) const {
  const auto isEdge = [&](TermId one) {
    return terms_[one].kind == ExprKind::Variable && terms_[one].name == kEdgeName;
  };
  const Term& term = terms_[id];
  if (isEdge(id)) return &table_;
  if (!(term.isCall("startNode") || term.isCall("endNode")) || !isEdge(term.operands[0])) {
    return nullptr;
  }
  const EdgeEnd& end = term.isCall("startNode") ? table_.source : table_.destination;
  return &graph_.nodeTables[end.nodeTable];
}

TermId Terms::property(TermId owner, const std::string& name) {
  Term term{ExprKind::Property, {owner}, name};
  if (const ElementTable* table = tableOf(owner)) {
    const Column* column = table->column(name);
    const std::optional<std::size_t> place = table->shape->find(name);
    if (column != nullptr) term.types = typesOfColumn(*column);
    if (!place) term.types = may::kNull;
    if (table->dynamicProperties) {
      term.types |= may::kAnything & ~may::kTimeText;
    } else if (place) {
      term.name = table->shape->properties[*place];
    }
  }
  return intern(std::move(term));
}

TermId Terms::labelTest(TermId owner, const std::string& label) {
  const ElementTable* table = tableOf(owner);
  if (table != nullptr && (table->alwaysHas(label) || !table->dynamicLabel)) {
    return literal(table->alwaysHas(label));
  }
  const TermId test = intern({.kind = ExprKind::HasLabels,
                              .operands = {owner},
                              .name = ':' + label,
                              .types = may::kBoolean | (table != nullptr ? 0 : may::kNull)});
  if (table != &table_ || label.empty()) return test;
  // An edge has the label that is its type, but its row may list further ones.
  const TermId type = make(ExprKind::Call, {owner}, "type");
  return make(ExprKind::Or, {make(ExprKind::Equal, {type, literal(label)}), test});
}

TermId Terms::call(const Expr& expression, std::vector<TermId> operands) {
  if (isCallOf(expression, "exists")) return make(ExprKind::IsNotNull, std::move(operands));
  if (isCallOf(expression, "coalesce")) {
    if (const std::optional<TermId> chain = choices(expression, operands)) return *chain;
  }
  if (isCallOf(expression, "type") && tableOf(operands[0]) == &table_ && !table_.dynamicLabel &&
      !table_.shape->labels.empty()) {
    return literal(table_.shape->labels.front());
  }
  return make(ExprKind::Call, std::move(operands), expression.name);
}

/// Nothing if the chain would be too deep to recurse over.
std::optional<TermId> Terms::choices(const Expr& expression, const std::vector<TermId>& operands) {
  const auto tooDeep = [&](TermId id) {
    return terms_[id].depth + operands.size() > limits::kExpressionDepth;
  };
  if (anyOf(operands, tooDeep)) return std::nullopt;
  TermId rest = operands.back();
  std::size_t end = operands.size() - 1;
  if (expression.kind == ExprKind::Call) {
    while (end-- > 0) {
      rest = make(ExprKind::Case, {make(ExprKind::IsNull, {operands[end]}), rest, operands[end]});
    }
    return rest;
  }
  for (; end >= 2; end -= 2) {
    TermId condition = operands[end - 2];
    if (expression.kind == ExprKind::CaseOf) {
      condition = make(ExprKind::Equal, {operands[0], condition});
    }
    rest = make(ExprKind::Case, {condition, operands[end - 1], rest});
  }
  return rest;
}

TermId Terms::longChoice(ExprKind kind, const std::vector<TermId>& operands) {
  std::set<TermId> results = {operands.back()};
  for (std::size_t i = kind == ExprKind::Case ? 1 : 2; i < operands.size(); i += 2) {
    results.insert(operands[i]);
  }
  std::vector<TermId> parts = {
      intern({ExprKind::List, operands, kind == ExprKind::Case ? "when" : "of"})};
  append(parts, results);
  return intern({ExprKind::CaseOf, std::move(parts)});
}

TermId Terms::literal(const Value& value) {
  if (!comparesAsItPrints(value)) return add({ExprKind::Parameter});
  const std::size_t hash = ValueHash()(value);
  for (auto [same, end] = byHash_.equal_range(hash); same != end; ++same) {
    if (identical(terms_[same->second].value, value)) return same->second;
  }
  return byHash_.emplace(hash, add({.value = value, .types = typesOfValue(value)}))->second;
}

TermId Terms::make(ExprKind kind, std::vector<TermId> operands, std::string name) {
  switch (kind) {
    case ExprKind::IsNotNull: return make(ExprKind::Not, {make(ExprKind::IsNull, operands)});
    case ExprKind::NotEqual: return make(ExprKind::Not, {make(ExprKind::Equal, operands)});
    case ExprKind::Greater:
    case ExprKind::GreaterEqual: return make(mirrored(kind), {operands[1], operands[0]});
    default: break;
  }
  if (kind > ExprKind::Add || kind == ExprKind::Negate) {
    for (TermId& operand : operands) operand = asAmount(operand);
  }
  if (kind == ExprKind::And || kind == ExprKind::Or) {
    for (const TermId id : std::exchange(operands, {})) {
      append(operands, terms_[id].kind == kind ? terms_[id].operands : std::vector{id});
    }
  }
  if (kind == ExprKind::Equal || kind == ExprKind::Multiply ||
      (kind >= ExprKind::Or && kind <= ExprKind::And)) {
    std::ranges::sort(operands);
  }
  Term term{kind, std::move(operands), std::move(name)};
  term.types = typesOf(term);
  return intern(std::move(term));
}

TermId Terms::asAmount(TermId id) {
  const Term& term = terms_[id];
  if (term.kind != ExprKind::Add && term.kind != ExprKind::Case) return id;
  if (const auto known = amounts_.find(id); known != amounts_.end()) return known->second;
  std::vector<TermId> operands;
  if (term.kind == ExprKind::Case) {
    operands = {term.operands[0], asAmount(term.operands[1]), asAmount(term.operands[2])};
  } else {
    const bool integers = !term.mayBe(may::kFloat | may::kOther);
    for (const TermId operand : term.operands) {
      const TermId amount = asAmount(operand);
      const bool joins = integers && terms_[amount].kind == ExprKind::Add;
      append(operands, joins ? terms_[amount].operands : std::vector{amount});
    }
    std::ranges::sort(operands);
  }
  const Expr* outer = std::exchange(converting_, term.written);
  const TermId amount = make(term.kind, std::move(operands));
  converting_ = outer;
  return amounts_[id] = amount;
}

TermTypes Terms::typesOf(const Term& term) const {
  const auto operand = [&](std::size_t i) { return terms_[term.operands[i]].types; };
  if (term.isArithmetic()) {
    TermTypes types = typesOfArithmetic(term.kind, operand(0), may::kInteger);
    for (std::size_t i = 1; i < term.operands.size(); ++i) {
      types = typesOfArithmetic(term.kind, i == 1 ? operand(0) : types, operand(i));
    }
    return types;
  }
  if (term.kind == ExprKind::Case) return operand(1) | operand(2);
  if (term.kind == ExprKind::Call && !term.operands.empty()) {
    return typesOfCall(term.name, operand(0));
  }
  const bool quantifies = term.kind >= ExprKind::All && term.kind <= ExprKind::Single;
  return quantifies || term.kind >= ExprKind::Or ? may::kBoolean | may::kNull : may::kAnything;
}

TermId Terms::intern(Term term) {
  const auto [entry, isNew] = byShape_.try_emplace({term.kind, term.operands, term.name});
  if (isNew) entry->second = add(std::move(term));
  return entry->second;
}

TermId Terms::add(Term term) {
  for (const TermId id : term.operands) term.depth = std::max(term.depth, terms_[id].depth + 1);
  term.written = converting_;
  terms_.push_back(std::move(term));
  return static_cast<TermId>(terms_.size() - 1);
}

}  // namespace wend
