// Keeps SQL's arithmetic from failing.
//
// PostgreSQL raises an error where a result overflows or underflows, and one such row would fail
// the whole statement. A guard cannot prevent that, since SQL may test conditions in any order. So
// an operand that could be too large or too small becomes null instead. The result is then null
// too, which fails its guard and leaves the row to the evaluator.
#pragma once

#include "codegen/translator.hpp"

namespace wend {

/// Limits the operands of Add, Subtract, Multiply, Divide or Modulo as far as is needed, and gives
/// the magnitude of the result.
Magnitude preventOverflow(ExprKind kind, Translation& left, Translation& right);

/// Makes an integer null where it is further from zero than `most`.
void limitInteger(Translation& integer, double most);

}  // namespace wend
