// The one place where an expression gets its value.
#pragma once

#include <functional>
#include <optional>

#include "core/interrupt.hpp"
#include "parser/expression.hpp"
#include "wend/error.hpp"

namespace wend {

/// A row is a value for every slot. Comprehensions write their own variables into it. Errors carry
/// the position of the part that failed.
class Evaluator {
 public:
  using NoticeSink = std::function<void(Notice)>;

  /// No value that it builds may be larger than `mostBytes`.
  explicit Evaluator(const Interrupt& interrupt, std::size_t mostBytes = std::size_t{1} << 30U,
                     NoticeSink notices = {})
      : interrupt_(interrupt), mostBytes_(mostBytes), notices_(std::move(notices)) {}

  Value value(const Expr& expression, List& row) const;
  /// Nothing stands for null. An integer property reads as true unless it is 0, as in SQLite.
  std::optional<bool> truth(const Expr& condition, List& row) const;
  bool holds(const Expr& condition, List& row) const { return truth(condition, row) == true; }

  /// The expression with a literal in place of each part that does not read `variable`. With no
  /// row, a part that reads other variables becomes a Parameter. A part that fails is left as it
  /// is, to fail if it is ever reached.
  Expr fold(const Expr& expression, Slot variable, List* row) const;

 private:
  Value compute(const Expr& expression, List& row) const;
  Value logic(const Expr& expression, List& row) const;
  Value choose(const Expr& expression, List& row) const;
  Value call(const Expr& expression, List& row) const;
  Value iterate(const Expr& expression, List& row) const;
  Value quantify(const Expr& expression, const List& items, List& row) const;

  Value projectMap(const Expr& expression, List& row) const;
  List operandsOf(const Expr& expression, List& row) const;
  /// Gives a notice where the comparison is probably not what its author meant.
  void checkComparison(const Expr& expression, const Value& left, const Value& right) const;
  void requireRoom(std::size_t bytes) const;
  Value checked(Value value) const;

  const Interrupt& interrupt_;
  std::size_t mostBytes_;
  NoticeSink notices_;
};

/// For a comparison of a string with a temporal value or a duration.
Notice stringAgainstTime(Position position);

/// Refuses a value so deep that walking it could overflow the stack.
Value withinDepth(Value value);

}  // namespace wend
