// An expression while it is built, and the two halves of its builder.
#pragma once

#include "parser/builders.hpp"

namespace wend::parser {

/// An expression with the depth and the size of its tree, which are bounded as the tree grows.
struct Subtree {
  Expr expression;
  std::size_t depth = 1;
  std::size_t parts = 1;

  static Subtree of(ExprKind kind, Position position) { return {Expr::of(kind, {}, position)}; }

  /// Makes `operand` the next operand. Throws Error if the tree becomes too deep.
  Subtree& add(Subtree operand);
  /// Adds the operands of another tree of the same kind.
  void addOperandsOf(Subtree other);
  /// Makes this tree the first operand of a new expression that takes its place.
  Subtree& wrap(ExprKind kind, Position position);
};

/// Throws Error if a chain such as a + b + c or a.b.c has more links than the limit.
void requireShortChain(std::size_t links, Position position);

/// Groups the operators by their precedence.
Subtree buildOperators(Grammar::ExpressionContext* rule);
Subtree buildOperand(Grammar::OperandContext* rule);
/// A list of the items. The caller gives it its position.
Subtree buildItems(const std::vector<Grammar::ItemContext*>& items);

}  // namespace wend::parser
