// Says a Cypher expression in SQL, where SQL can mean exactly the same.
//
// Whether it can often depends on the row: a column may hold a stray type, a sum may overflow, a
// divisor may be zero. So a translation comes with guards. A row that passes them all is decided
// by SQL, and any other is left to the evaluator.
#pragma once

#include <functional>
#include <limits>
#include <optional>

#include "codegen/dialect.hpp"
#include "parser/expression.hpp"

namespace wend {

/// Number is an integer in some rows and a float in others.
enum class SqlType { Null, Boolean, Integer, Float, Number, Text };

/// Bounds on the absolute value of a number that is not zero.
struct Magnitude {
  double least = 0;
  double most = std::numeric_limits<double>::infinity();
};

struct Translation {
  Sql text;
  SqlType type = SqlType::Null;
  /// Conditions that are never null.
  SqlList guards;
  /// For a Number, the condition under which it is a float.
  Sql isFloat;
  /// For a condition, perhaps a form of mayHold() that a planner's statistics can judge.
  Sql plainly;
  Magnitude magnitude;

  /// The same for a number of any type.
  Sql floatTest() const;
  /// For a condition: true for every row in which it may be true.
  Sql mayHold() const;
};

/// Keeps one statement within the databases' limits on parameters. An expression that does not fit
/// is left to the evaluator.
class TranslationBudget {
 public:
  /// Says whether the translation fits, and if so counts it.
  bool take(const Translation& translation);

 private:
  std::size_t taken_ = 0;
};

/// The row that stands for a node or an edge.
struct RowSource {
  const ElementTable* table = nullptr;
  std::function<ColumnRef(const Column&)> column;
};

/// Tells which row an expression such as `e` or `endNode(e)` means, if any.
using RowResolver = std::function<std::optional<RowSource>(const Expr&)>;

/// Both take an expression whose constant parts are literals already. A Parameter stands for a
/// value that is not known yet, as under EXPLAIN.
std::optional<Translation> translateCondition(const Expr& condition, const Dialect& dialect,
                                              const RowResolver& rows);
std::optional<Translation> translateNumber(const Expr& number, const Dialect& dialect,
                                           const RowResolver& rows);

}  // namespace wend
