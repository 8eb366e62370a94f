#include "runtime/eval/evaluator.hpp"

#include <fmt/core.h>

#include "core/collection.hpp"
#include "core/compare.hpp"
#include "core/limits.hpp"
#include "core/options.hpp"
#include "core/strings.hpp"
#include "core/temporal/calendar.hpp"
#include "core/temporal/time_text.hpp"
#include "core/utility.hpp"
#include "planner/signatures.hpp"
#include "planner/slots.hpp"
#include "runtime/eval/functions.hpp"
#include "runtime/eval/operations.hpp"

namespace wend {
namespace {

Value fromTruth(std::optional<bool> truth) { return truth ? Value(*truth) : Value(); }

/// Enough slots for the variables that an expression declares.
std::size_t slotsNeeded(const Expr& expression) {
  std::size_t needed = 0;
  anyPart(expression, [&](const Expr& part) {
    for (const Slot slot : part.slots) needed = std::max(needed, slot + 1);
    return false;
  });
  return needed;
}

}  // namespace

Value withinDepth(Value value) {
  if (extentOf(value).depth <= limits::kValueDepth) return value;
  throw Error(ErrorKind::Limit,
              fmt::format("lists and maps are nested more than {} deep", limits::kValueDepth));
}

Notice stringAgainstTime(Position position) {
  return {"a string is compared with a temporal value, and is never equal, earlier or later",
          position, "convert the string first, as with date(), datetime() or duration()"};
}

void Evaluator::checkComparison(const Expr& expression, const Value& left,
                                const Value& right) const {
  const auto either = [&](auto test) { return test(left) || test(right); };
  const auto isString = [](const Value& value) { return value.type() == ValueType::String; };
  const bool hasTime = either([](const Value& value) {
    return value.type() == ValueType::Temporal || value.type() == ValueType::Duration;
  });
  const bool hasInterval =
      either([](const Value& value) { return originOf(value) == TextOrigin::IntervalColumn; });
  if (!notices_ || !either(isString) || !(hasTime || hasInterval) || compareAsTimes(left, right)) {
    return;
  }
  if (hasTime) return notices_(stringAgainstTime(expression.position));
  if (isString(left) && isString(right)) {
    notices_({"an interval is compared with a string that spells no duration, and so as a string",
              expression.position, "write the duration as 'PT1H30M' or '01:30'"});
  }
}

void Evaluator::requireRoom(std::size_t bytes) const {
  // Whatever is this large has taken a while to make, or will.
  constexpr std::size_t kLarge = 4096;
  if (bytes < kLarge) return;
  interrupt_.check();
  if (bytes <= mostBytes_) return;
  throw Error(ErrorKind::Limit,
              fmt::format("a value would outgrow the memory budget of {}", formatSize(mostBytes_)),
              {}, "raise the option `memory`, or work on rows with UNWIND");
}

Value Evaluator::checked(Value value) const {
  requireRoom(extentOf(value).bytes);
  return withinDepth(std::move(value));
}

List Evaluator::operandsOf(const Expr& expression, List& row) const {
  List values;
  values.reserve(expression.operands.size());
  std::size_t bytes = 0;
  for (const Expr& operand : expression.operands) {
    requireRoom(bytes += approximateBytes(values.emplace_back(value(operand, row))));
  }
  return values;
}

Value Evaluator::projectMap(const Expr& expression, List& row) const {
  List values = operandsOf(expression, row);
  const bool projects = expression.kind == ExprKind::MapProjection;
  if (projects && values.front().isNull()) return {};
  Map map = expression.distinct ? propertiesOf(values.front()).as<Map>() : Map();
  for (std::size_t i = 0; i < expression.names.size(); ++i)
    map[expression.names[i]] = std::move(values[projects ? i + 1 : i]);
  return checked(std::move(map));
}

Value Evaluator::value(const Expr& expression, List& row) const {
  if (expression.kind == ExprKind::Literal) return expression.value;
  if (expression.kind == ExprKind::Variable) return row[expression.slots.front()];
  try {
    return compute(expression, row);
  } catch (const Error& error) {
    if (error.position() || interrupt_.raised()) throw;
    throw Error(error.kind(), error.what(), expression.position, error.hint());
  }
}

std::optional<bool> Evaluator::truth(const Expr& condition, List& row) const {
  const Value result = value(condition, row);
  if (result.isNull()) return std::nullopt;
  if (const auto* truth = result.getIf<bool>()) return *truth;
  const auto* integer = result.getIf<std::int64_t>();
  if (integer != nullptr && givesProperty(condition)) return *integer != 0;
  throw Error(ErrorKind::Type,
              fmt::format("a condition must be a boolean, but {} is {}",
                          shortened(toString(condition)), describe(result.type())),
              condition.position);
}

Value Evaluator::compute(const Expr& expression, List& row) const {
  if (expression.declaresVariables()) return iterate(expression, row);
  const auto operand = [&](std::size_t i) { return value(expression.operands[i], row); };
  switch (expression.kind) {
    case ExprKind::Property: return propertyOf(operand(0), expression.name);
    case ExprKind::Slice: return sliceOf(operand(0), operand(1), operand(2));
    case ExprKind::HasLabels: return hasLabels(operand(0), expression.names);
    case ExprKind::List: return checked(operandsOf(expression, row));
    case ExprKind::Map:
    case ExprKind::MapProjection: return projectMap(expression, row);
    case ExprKind::Exists:
    case ExprKind::Count:
    case ExprKind::Collect: return expression.plan->evaluate(operandsOf(expression, row));
    case ExprKind::Call: return call(expression, row);
    case ExprKind::Case:
    case ExprKind::CaseOf: return choose(expression, row);
    case ExprKind::Or:
    case ExprKind::Xor:
    case ExprKind::And:
    case ExprKind::Not: return logic(expression, row);
    case ExprKind::IsNull: return operand(0).isNull();
    case ExprKind::IsNotNull: return !operand(0).isNull();
    case ExprKind::Negate: return negate(operand(0));
    default: {
      const Value left = operand(0);
      const Value right = operand(1);
      if (left.isNumber() && right.isNumber()) return applyOperator(expression.kind, left, right);
      const std::size_t bytes = extentOf(left).bytes + extentOf(right).bytes;
      if (expression.kind == ExprKind::Matches) interrupt_.check();
      if (expression.isComparison()) checkComparison(expression, left, right);
      if (const auto* items = right.getIf<List>();
          expression.kind == ExprKind::In && items != nullptr && !items->empty()) {
        checkComparison(expression, left, items->front());
      }
      if (expression.kind != ExprKind::Add) {
        requireRoom(std::min(bytes, mostBytes_));
        return applyOperator(expression.kind, left, right);
      }
      requireRoom(bytes);
      return withinDepth(applyOperator(expression.kind, left, right));
    }
  }
}

Value Evaluator::logic(const Expr& expression, List& row) const {
  const ExprKind kind = expression.kind;
  bool unknown = false;
  bool odd = false;
  for (const Expr& operand : expression.operands) {
    const auto truthOfOperand = truth(operand, row);
    if (kind == ExprKind::And && truthOfOperand == false) return false;
    if (kind == ExprKind::Or && truthOfOperand == true) return true;
    unknown = unknown || !truthOfOperand;
    odd = odd != (truthOfOperand == true);
  }
  if (unknown) return {};
  if (kind == ExprKind::Xor || kind == ExprKind::Not) return odd == (kind == ExprKind::Xor);
  return kind == ExprKind::And;
}

Value Evaluator::choose(const Expr& expression, List& row) const {
  const std::vector<Expr>& parts = expression.operands;
  const bool hasSubject = expression.kind == ExprKind::CaseOf;
  const Value subject = hasSubject ? value(parts[0], row) : Value();
  for (std::size_t i = hasSubject ? 1 : 0; i + 1 < parts.size(); i += 2) {
    if (hasSubject ? equals(subject, value(parts[i], row)) == true : holds(parts[i], row)) {
      return value(parts[i + 1], row);
    }
  }
  return value(parts.back(), row);
}

Value Evaluator::call(const Expr& expression, List& row) const {
  const Function& function = functionAt(expression.function);
  List arguments;
  arguments.reserve(expression.operands.size() + 1);
  if (functionSignatures()[expression.function].kind == FunctionKind::Clock) {
    arguments.push_back(expression.value.isNull() ? currentTime() : expression.value);
  }
  for (const Expr& operand : expression.operands) {
    arguments.push_back(value(operand, row));
    if (function.nulls == Nulls::Skip && !arguments.back().isNull()) return arguments.back();
  }
  if (function.nulls != Nulls::Take && anyOf(arguments, std::mem_fn(&Value::isNull))) return {};
  try {
    if (function.bytes != nullptr) requireRoom(function.bytes(arguments));
    return checked(function.apply(arguments));
  } catch (const Error& error) {
    interrupt_.check();
    throw Error(error.kind(), fmt::format("{}(): {}", expression.name, error.what()), {},
                error.hint());
  }
}

Value Evaluator::iterate(const Expr& expression, List& row) const {
  const Value list = value(expression.operands[0], row);
  if (list.isNull()) return {};
  const List& items = list.as<List>();
  interrupt_.check();
  Value& item = row[expression.slots[0]];
  if (expression.kind == ExprKind::Reduce) {
    Value& accumulator = row[expression.slots[1]];
    accumulator = value(expression.operands[2], row);
    for (const Value& next : items) {
      interrupt_.check();
      item = next;
      accumulator = value(expression.operands[1], row);
    }
    return std::exchange(accumulator, {});
  }
  if (expression.kind != ExprKind::Comprehension) return quantify(expression, items, row);
  List results;
  std::size_t bytes = 0;
  const Expr& condition = expression.operands[1];
  const bool takesAll = condition.kind == ExprKind::Literal && condition.value == Value(true);
  if (takesAll) results.reserve(items.size());
  for (const Value& next : items) {
    interrupt_.check();
    item = next;
    if (!takesAll && !holds(condition, row)) continue;
    bytes += extentOf(results.emplace_back(value(expression.operands[2], row))).bytes;
    if (bytes > mostBytes_) requireRoom(bytes);
  }
  return withinDepth(std::move(results));
}

Value Evaluator::quantify(const Expr& expression, const List& items, List& row) const {
  const ExprKind kind = expression.kind;
  // Each quantifier is settled by the first item of one truth, or for single() by the second.
  const bool settling = kind != ExprKind::All;
  const std::size_t enough = kind == ExprKind::Single ? 2 : 1;
  std::size_t seen = 0;
  bool unknown = false;
  for (const Value& next : items) {
    interrupt_.check();
    row[expression.slots[0]] = next;
    const auto truthOfItem = truth(expression.operands[1], row);
    unknown = unknown || !truthOfItem;
    if (truthOfItem == settling && ++seen == enough) return kind == ExprKind::Any;
  }
  const bool otherwise = kind == ExprKind::Single ? seen == 1 : kind != ExprKind::Any;
  return fromTruth(unknown ? std::nullopt : std::optional(otherwise));
}

Expr Evaluator::fold(const Expr& expression, Slot variable, List* row) const {
  // One copy is changed in place. A copy at each level would be quadratic in the length of a chain.
  Expr folded = expression;
  for (std::vector<Expr*> waiting = {&folded}; !waiting.empty();) {
    Expr& part = *waiting.back();
    waiting.pop_back();
    if (part.kind == ExprKind::Literal || !isDeterministic(part)) continue;
    const SlotSet reads = readsOf(part);
    if (reads.contains(variable)) {
      if (part.declaresVariables()) continue;
      for (Expr& operand : part.operands) waiting.push_back(&operand);
    } else if (row == nullptr && (!reads.empty() || hasSubquery(part))) {
      part = {ExprKind::Parameter, part.position};
    } else {
      try {
        List blank(row == nullptr ? slotsNeeded(part) : 0);
        part = Expr::literal(value(part, row != nullptr ? *row : blank), part.position);
      } catch (const Error&) {
        interrupt_.check();
      }
    }
  }
  return folded;
}

}  // namespace wend
