#include "codegen/overflow.hpp"

#include <algorithm>

namespace wend {
namespace {

/// A little below 2^63, and its square root.
constexpr double kSafeInteger = 9e18;
constexpr double kSafeFactor = 3e9;

/// The magnitude of the result if nothing overflows.
Magnitude magnitudeOf(ExprKind kind, const Magnitude& left, const Magnitude& right) {
  // A difference that is not zero is at least the last bit of the smaller operand.
  constexpr double kLastBit = 1e-17;
  switch (kind) {
    case ExprKind::Multiply: return {left.least * right.least, left.most * right.most};
    case ExprKind::Divide: return {left.least / right.most, left.most / right.least};
    case ExprKind::Modulo: return left;
    default: return {std::min(left.least, right.least) * kLastBit, left.most + right.most};
  }
}

void limitFloat(Translation& number) {
  constexpr Magnitude kTame{1e-30, 1e30};
  if (number.magnitude.least >= kTame.least && number.magnitude.most <= kTame.most) return;
  // Through float8, since abs() fails on the least integer.
  number.text = sql("(CASE WHEN abs({}::float8) BETWEEN 1e-30 AND 1e30 OR {} = 0 THEN {} END)",
                    number.text, number.text, number.text);
  number.magnitude = kTame;
}

Magnitude preventIntegerOverflow(ExprKind kind, Translation& left, Translation& right) {
  if (kind == ExprKind::Divide) limitInteger(left, kSafeInteger);  // -2^63 / -1
  if (kind == ExprKind::Divide || kind == ExprKind::Modulo) return {1, left.magnitude.most};
  if (magnitudeOf(kind, left.magnitude, right.magnitude).most > kSafeInteger) {
    // A small factor leaves room for a large one.
    const double smaller = std::min(left.magnitude.most, right.magnitude.most);
    const double most = kind == ExprKind::Multiply
                            ? kSafeInteger / std::clamp(smaller, 1.0, kSafeFactor)
                            : kSafeInteger / 1000;
    limitInteger(left, most);
    limitInteger(right, most);
  }
  return {1, magnitudeOf(kind, left.magnitude, right.magnitude).most};
}

}  // namespace

void limitInteger(Translation& integer, double most) {
  if (integer.magnitude.most <= most) return;
  const Sql bound = Sql::number(static_cast<std::int64_t>(most));
  integer.text = sql("(CASE WHEN {} BETWEEN -{} AND {} THEN {} END)", integer.text, bound, bound,
                     integer.text);
  integer.magnitude.most = most;
}

Magnitude preventOverflow(ExprKind kind, Translation& left, Translation& right) {
  if (left.type == SqlType::Integer && right.type == SqlType::Integer) {
    return preventIntegerOverflow(kind, left, right);
  }
  constexpr Magnitude kSafeFloat{1e-300, 1e300};
  const Magnitude result = magnitudeOf(kind, left.magnitude, right.magnitude);
  const bool mayUnderflow = kind == ExprKind::Multiply || kind == ExprKind::Divide;
  if (result.most <= kSafeFloat.most && (!mayUnderflow || result.least >= kSafeFloat.least)) {
    return result;
  }
  limitFloat(left);
  limitFloat(right);
  return magnitudeOf(kind, left.magnitude, right.magnitude);
}

}  // namespace wend
