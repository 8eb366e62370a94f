#include "parser/subtree.hpp"

#include <fmt/core.h>

#include "core/limits.hpp"

namespace wend::parser {

Subtree& Subtree::add(Subtree operand) {
  depth = std::max(depth, operand.depth + 1);
  parts += operand.parts;
  if (depth > limits::kExpressionDepth) {
    throw Error(ErrorKind::Limit,
                fmt::format("this expression is more than {} levels deep, counting each link of a "
                            "chain as one",
                            limits::kExpressionDepth),
                expression.position, "give a part of it a name with WITH");
  }
  expression.operands.push_back(std::move(operand.expression));
  return *this;
}

void Subtree::addOperandsOf(Subtree other) {
  depth = std::max(depth, other.depth);
  parts += other.parts - 1;
  std::ranges::move(other.expression.operands, std::back_inserter(expression.operands));
}

Subtree& Subtree::wrap(ExprKind kind, Position position) {
  Subtree outer = of(kind, position);
  // Most operators have two operands, and an Expr is large enough that its moves count.
  outer.expression.operands.reserve(kind >= ExprKind::Equal ? 2 : 1);
  outer.add(std::move(*this));
  return *this = std::move(outer);
}

void requireShortChain(std::size_t links, Position position) {
  if (links <= limits::kChainLinks) return;
  throw Error(ErrorKind::Limit,
              fmt::format("this expression chains more than {} operators", limits::kChainLinks),
              position, "give a part of it a name with WITH");
}

}  // namespace wend::parser
