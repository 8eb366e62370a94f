// The tree of an expression. The parser builds it; the planner copies it and fills in the slots.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "wend/error.hpp"
#include "wend/value.hpp"

namespace wend {

namespace ast {
struct Query;
}
struct Subplan;

/// A variable's place in a row.
using Slot = std::size_t;

/// Each comment gives the fields that the kind uses, and its `operands` in order.
enum class ExprKind {
  Literal,        ///< value
  Parameter,      ///< name. The planner turns it into a Literal.
  Variable,       ///< name, slots[0]
  Property,       ///< name; owner
  Index,          ///< owner, index
  Slice,          ///< list, from, to
  HasLabels,      ///< names; node
  List,           ///< items
  Map,            ///< names; values
  MapProjection,  ///< names, and `distinct` for .*; owner, values
  Call,    ///< name, distinct, and `value` for a clock's reading; arguments. count(*) has none.
  Case,    ///< when, then, ..., else
  CaseOf,  ///< subject, when, then, ..., else

  // These are subqueries: `query` as written and `plan` once bound, with their text in `name`. The
  // operands are the variables that they take from outside.
  Pattern,  ///< A pattern as a condition, which becomes an Exists.
  Exists,
  Count,
  Collect,

  // These declare variables, in `names` and `slots`, that hold in all operands but the list and
  // the initial value.
  Comprehension,  ///< item; list, condition, result
  All,            ///< item; list, condition
  Any,
  None,
  Single,
  Reduce,  ///< item, accumulator; list, step, initial value

  Or,  ///< two or more operands, as for Xor and And
  Xor,
  And,
  Not,
  IsNull,
  IsNotNull,
  Negate,

  Equal,
  NotEqual,
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  In,
  StartsWith,
  EndsWith,
  Contains,
  Matches,
  Add,
  Subtract,
  Multiply,
  Divide,
  Modulo,
  Power,
};

struct Expr {
  ExprKind kind = ExprKind::Literal;
  Position position;
  std::vector<Expr> operands;
  Value value;
  std::string name;
  std::vector<std::string> names;
  std::vector<Slot> slots;
  bool distinct = false;
  /// For a Call, its place in the planner's table of functions.
  std::size_t function = 0;
  std::shared_ptr<const ast::Query> query;
  std::shared_ptr<const Subplan> plan;

  static Expr literal(Value value, Position position = {});
  static Expr variable(std::string name, Slot slot, Position position = {});
  static Expr of(ExprKind kind, std::vector<Expr> operands, Position position = {});
  static Expr property(Expr owner, std::string name, Position position = {});

  bool isVariable(Slot slot) const { return kind == ExprKind::Variable && slots.front() == slot; }
  bool declaresVariables() const {
    return kind >= ExprKind::Comprehension && kind <= ExprKind::Reduce;
  }
  bool isSubquery() const { return kind >= ExprKind::Pattern && kind <= ExprKind::Collect; }
  bool isComparison() const { return kind >= ExprKind::Equal && kind <= ExprKind::GreaterEqual; }
};

/// Whether the expression or any part of it passes the test.
bool anyPart(const Expr& expression, const std::function<bool(const Expr&)>& test);

/// The operator as Cypher writes it, or empty if the kind is none.
std::string_view symbolOf(ExprKind kind);

/// The comparison that holds with the operands swapped.
ExprKind mirrored(ExprKind comparison);

/// The expression as Cypher text, for plans and messages. Equal trees give equal text.
std::string toString(const Expr& expression);

}  // namespace wend
