#include "planner/fit/range.hpp"

#include <array>
#include <cmath>

#include "core/utility.hpp"

namespace wend {
namespace {

constexpr double kEndless = std::numeric_limits<double>::infinity();
constexpr Range kNotNegative{0, kEndless};
constexpr Range kNoValue{kEndless, -kEndless};

Range unionOf(Range left, Range right) {
  return {std::min(left.low, right.low), std::max(left.high, right.high)};
}

/// Rounding keeps the order of numbers, so the ends of a range need no margin.
Range sumOf(Range left, Range right) {
  const Range sum{left.low + right.low, left.high + right.high};
  return std::isnan(sum.low) || std::isnan(sum.high) ? Range() : sum;
}

Range productOf(Range left, Range right) {
  Range product = kNoValue;
  for (const double one : {left.low, left.high}) {
    for (const double other : {right.low, right.high}) {
      const double corner = one == 0 || other == 0 ? 0 : one * other;
      product = unionOf(product, {corner, corner});
    }
  }
  return product;
}

Range negationOf(Range range) { return {-range.high, -range.low}; }

Range rangeOfValue(const Value& value) {
  if (value.isNull()) return kNoValue;
  if (value.isNumber() && !std::isnan(value.as<double>())) {
    return {value.as<double>(), value.as<double>()};
  }
  const auto* time = value.getIf<Duration>();
  return time != nullptr && time->months == 0 && time->days >= 0 && time->seconds >= 0
             ? kNotNegative
             : Range();
}

/// Of whatever is looked up in a list or a map.
Range rangeOfItems(const Value& owner) {
  Range range = kNoValue;
  if (const auto* items = owner.getIf<List>()) {
    for (const Value& item : *items) range = unionOf(range, rangeOfValue(item));
  } else if (const auto* entries = owner.getIf<Map>()) {
    for (const auto& entry : *entries) range = unionOf(range, rangeOfValue(entry.second));
  } else {
    return {};
  }
  return range;
}

}  // namespace

bool Assumptions::forBranches(const Term& choice, const std::function<bool(TermId)>& visit) {
  if (choice.kind == ExprKind::CaseOf) return allOf(std::span(choice.operands).subspan(1), visit);
  return allOf(std::array{true, false}, [&](bool holds) {
    facts_.push_back({choice.operands[0], holds ? kTrue : kFalse | kUnknown});
    const bool goesOn = !logic_.canAlsoHold(facts_) || visit(choice.operands[holds ? 1 : 2]);
    facts_.pop_back();
    return goesOn;
  });
}

bool Assumptions::neverLess(TermId left, TermId right) {
  if (!numbers_) return false;
  facts_.push_back({terms_.make(ExprKind::Less, {left, right}), kTrue});
  const bool mayBeLess = logic_.canAlsoHold(facts_);
  facts_.pop_back();
  return !mayBeLess;
}

Range Assumptions::rangeOf(TermId id) {
  Range range = rangeByForm(terms_[id]);
  for (const Value& limit : logic_.limitsOn(id, facts_)) {
    const auto number = limit.as<double>();
    if (number > range.low && neverLess(id, terms_.literal(limit))) range.low = number;
    if (number < range.high && neverLess(terms_.literal(limit), id)) range.high = number;
  }
  return range;
}

Range Assumptions::rangeByForm(const Term& term) {
  const auto operand = [&](std::size_t i) { return rangeOf(term.operands[i]); };
  Range range = kNoValue;
  switch (term.kind) {
    case ExprKind::Literal: return rangeOfValue(term.value);
    case ExprKind::Index: return rangeOfItems(terms_[term.operands[0]].value);
    case ExprKind::Call: return rangeOfCall(term);
    case ExprKind::Case:
    case ExprKind::CaseOf:
      forBranches(term, [&](TermId branch) {
        range = unionOf(range, rangeOf(branch));
        return true;
      });
      return range;
    case ExprKind::Negate: return negationOf(operand(0));
    case ExprKind::Add:
      range = {0, 0};
      for (const TermId id : term.operands) range = sumOf(range, rangeOf(id));
      return range;
    case ExprKind::Subtract: return sumOf(operand(0), negationOf(operand(1)));
    case ExprKind::Multiply:
      return term.operands[0] == term.operands[1] ? kNotNegative
                                                  : productOf(operand(0), operand(1));
    case ExprKind::Divide: {
      const Range above = operand(0);
      const Range below = operand(1);
      if (above.low < 0 || below.low <= 0) return {};
      const double least = below.high == kEndless ? 0 : above.low / below.high;
      return {term.mayBe(may::kInteger) ? std::floor(least) : least, kEndless};
    }
    case ExprKind::Modulo: return operand(0).low >= 0 ? kNotNegative : Range();
    case ExprKind::Power: {
      const double base = operand(0).low;
      if (base >= 1 && operand(1).low >= 0) return {1, kEndless};
      return base > 0 || terms_[term.operands[1]].value == Value(2) ? kNotNegative : Range();
    }
    default: return {};
  }
}

Range Assumptions::rangeOfCall(const Term& call) {
  constexpr auto kNeverNegative =
      std::to_array<std::string_view>({"abs", "sqrt", "exp", "size", "distance", "point.distance"});
  if (contains(kNeverNegative, call.name)) return kNotNegative;
  if (call.operands.size() != 1) return {};
  const Term& argument = terms_[call.operands[0]];
  if (call.name == "toInteger" && !argument.mayBe(~(may::kBoolean | may::kNull))) return {0, 1};
  constexpr auto kRound = std::to_array<std::string_view>({"toInteger", "ceil", "floor", "round"});
  const bool rounds = contains(kRound, call.name);
  // A conversion may make any number of a string.
  if ((!rounds && call.name != "toFloat") || argument.mayBe(~(may::kNumber | may::kNull)))
    return {};
  const Range range = rangeOf(call.operands[0]);
  return rounds ? Range{std::floor(range.low), std::ceil(range.high)} : range;
}

}  // namespace wend
