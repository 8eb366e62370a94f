// Groups the operators of an expression, which the grammar leaves as one flat list, by recursive
// descent over the levels of precedence.
#include <fmt/core.h>

#include "core/limits.hpp"
#include "parser/subtree.hpp"

namespace wend::parser {
namespace {

/// From the loosest to the tightest. Signs, properties and indexes are part of an operand.
enum class Precedence { Or, Xor, And, Not, Comparison, Test, Sum, Product, Power, Operand };

Precedence tighter(Precedence level) {
  return static_cast<Precedence>(static_cast<int>(level) + 1);
}

struct Operator {
  Precedence level;
  ExprKind kind;
};

/// The operator that starts with this token.
Operator operatorAt(const antlr4::Token* token) {
  switch (token->getType()) {
    case Grammar::OR: return {Precedence::Or, ExprKind::Or};
    case Grammar::XOR: return {Precedence::Xor, ExprKind::Xor};
    case Grammar::AND: return {Precedence::And, ExprKind::And};
    case Grammar::NOT: return {Precedence::Not, ExprKind::Not};
    case Grammar::EQ: return {Precedence::Comparison, ExprKind::Equal};
    case Grammar::NE: return {Precedence::Comparison, ExprKind::NotEqual};
    case Grammar::LT: return {Precedence::Comparison, ExprKind::Less};
    case Grammar::LE: return {Precedence::Comparison, ExprKind::LessEqual};
    case Grammar::GT: return {Precedence::Comparison, ExprKind::Greater};
    case Grammar::GE: return {Precedence::Comparison, ExprKind::GreaterEqual};
    case Grammar::IS: return {Precedence::Test, ExprKind::IsNull};
    case Grammar::IN: return {Precedence::Test, ExprKind::In};
    case Grammar::STARTS: return {Precedence::Test, ExprKind::StartsWith};
    case Grammar::ENDS: return {Precedence::Test, ExprKind::EndsWith};
    case Grammar::CONTAINS: return {Precedence::Test, ExprKind::Contains};
    case Grammar::MATCHES: return {Precedence::Test, ExprKind::Matches};
    case Grammar::CONCAT:
    case Grammar::PLUS: return {Precedence::Sum, ExprKind::Add};
    case Grammar::MINUS: return {Precedence::Sum, ExprKind::Subtract};
    case Grammar::STAR: return {Precedence::Product, ExprKind::Multiply};
    case Grammar::SLASH: return {Precedence::Product, ExprKind::Divide};
    case Grammar::PERCENT: return {Precedence::Product, ExprKind::Modulo};
    default: return {Precedence::Power, ExprKind::Power};
  }
}

class OperatorReader {
 public:
  explicit OperatorReader(const Grammar::ExpressionContext* rule) : children_(rule->children) {
    look();
  }

  Subtree readAll() {
    Subtree tree = read(Precedence::Or);
    // All that the flat list allows and precedence does not is arithmetic after IS NULL.
    if (sign_ == nullptr) return tree;
    throw Error(ErrorKind::Syntax, fmt::format("unexpected `{}`", sign_->getText()),
                positionOf(sign_), "put the test for null in brackets");
  }

 private:
  /// Reads as far as the operators are of this level or tighter.
  Subtree read(Precedence level) {
    switch (level) {
      case Precedence::Or:
      case Precedence::Xor:
      case Precedence::And: return readJunction(level);
      case Precedence::Not: return readNegation();
      case Precedence::Comparison: return readComparison();
      case Precedence::Operand: return readOperand();
      default: return readChain(level);
    }
  }

  /// a AND b AND c is one node, so its length has no limit.
  Subtree readJunction(Precedence level) {
    const antlr4::Token* first = next();
    Subtree tree = read(tighter(level));
    if (!isAt(level)) return tree;
    tree.wrap(operatorAt(sign_).kind, positionOf(first));
    while (isAt(level)) {
      take();
      tree.add(read(tighter(level)));
    }
    tree.expression.position = positionOf(first, last_);
    return tree;
  }

  Subtree readNegation() {
    const antlr4::Token* first = sign_;
    std::size_t count = 0;
    while (isAt(Precedence::Not)) requireShortChain(++count, positionOf(take()));
    Subtree tree = readComparison();
    for (; count > 0; --count) tree.wrap(ExprKind::Not, positionOf(first, last_));
    return tree;
  }

  /// a < b < c means a < b AND b < c.
  Subtree readComparison() {
    const antlr4::Token* first = next();
    Subtree left = read(Precedence::Test);
    if (!isAt(Precedence::Comparison)) return left;
    Subtree all = Subtree::of(ExprKind::And, positionOf(first));
    while (true) {
      const antlr4::Token* sign = take();
      Subtree right = read(Precedence::Test);
      left.wrap(operatorAt(sign).kind, positionOf(sign));
      if (!isAt(Precedence::Comparison)) {
        left.add(std::move(right));
        break;
      }
      if (right.parts > limits::kRepeatedOperand) {
        throw Error(ErrorKind::Limit,
                    fmt::format("what stands between two comparisons has more than {} parts",
                                limits::kRepeatedOperand),
                    positionOf(sign), "give it a name with WITH");
      }
      left.add(right);
      all.add(std::exchange(left, std::move(right)));
    }
    if (all.expression.operands.empty()) return left;
    all.add(std::move(left)).expression.position = positionOf(first, last_);
    return all;
  }

  /// These operators group from the left.
  Subtree readChain(Precedence level) {
    Subtree tree = read(tighter(level));
    for (std::size_t links = 1; isAt(level); ++links) {
      const antlr4::Token* sign = take();
      requireShortChain(links, positionOf(sign));
      if (sign->getType() == Grammar::IS) {
        const bool negated = take()->getType() == Grammar::NOT;
        if (negated) take();
        tree.wrap(negated ? ExprKind::IsNotNull : ExprKind::IsNull, positionOf(sign, last_));
        continue;
      }
      if (sign_ != nullptr) take();  // The WITH of STARTS WITH or ENDS WITH.
      tree.wrap(operatorAt(sign).kind, positionOf(sign)).add(read(tighter(level)));
    }
    return tree;
  }

  Subtree readOperand() {
    Grammar::OperandContext* operand = operand_;
    advance(operand->stop);
    return buildOperand(operand);
  }

  bool isAt(Precedence level) const { return sign_ != nullptr && operatorAt(sign_).level == level; }
  const antlr4::Token* next() const { return sign_ != nullptr ? sign_ : operand_->start; }

  const antlr4::Token* take() {
    advance(sign_);
    return last_;
  }

  void advance(const antlr4::Token* last) {
    last_ = last;
    ++at_;
    look();
  }

  void look() {
    sign_ = nullptr;
    operand_ = nullptr;
    if (at_ == children_.size()) return;
    if (ruleOf(children_[at_]) == Grammar::RuleOperand) {
      operand_ = static_cast<Grammar::OperandContext*>(children_[at_]);
    } else {
      sign_ = static_cast<antlr4::tree::TerminalNode*>(children_[at_])->getSymbol();
    }
  }

  const std::vector<antlr4::tree::ParseTree*>& children_;
  std::size_t at_ = 0;
  /// children_[at_] is one of these two. Both are null at the end.
  const antlr4::Token* sign_ = nullptr;
  Grammar::OperandContext* operand_ = nullptr;
  const antlr4::Token* last_ = nullptr;  ///< The last token that has been read.
};

}  // namespace

Subtree buildOperators(Grammar::ExpressionContext* rule) {
  if (rule->children.size() == 1) return buildOperand(rule->operand(0));
  return OperatorReader(rule).readAll();
}

}  // namespace wend::parser
