// Builds expressions.
#include <fmt/core.h>

#include <limits>

#include "core/limits.hpp"
#include "parser/builders.hpp"

namespace wend::parser {
namespace {

/// An expression and the depth of its tree, which is bounded as the tree grows.
struct Subtree {
  Expr expression;
  std::size_t depth = 1;

  /// Makes `operand` the next operand.
  Subtree& add(Subtree operand) {
    depth = std::max(depth, operand.depth + 1);
    if (depth > limits::kExpressionDepth) {
      throw Error(
          ErrorKind::Limit,
          fmt::format("this expression chains more than {} operators", limits::kExpressionDepth),
          expression.position);
    }
    expression.operands.push_back(std::move(operand.expression));
    return *this;
  }
};

Subtree node(ExprKind kind, Position position) { return {Expr::of(kind, {}, position)}; }
Subtree constant(Value value, Position position) {
  return {Expr::literal(std::move(value), position)};
}

/// Makes `tree` the first operand of a new expression that takes its place.
Subtree& wrap(Subtree& tree, ExprKind kind, Position position) {
  Subtree outer = node(kind, position);
  outer.add(std::move(tree));
  return tree = std::move(outer);
}

ExprKind operatorOf(const antlr4::Token* token) {
  switch (token->getType()) {
    case Grammar::EQ: return ExprKind::Equal;
    case Grammar::NE: return ExprKind::NotEqual;
    case Grammar::LT: return ExprKind::Less;
    case Grammar::LE: return ExprKind::LessEqual;
    case Grammar::GT: return ExprKind::Greater;
    case Grammar::GE: return ExprKind::GreaterEqual;
    case Grammar::PLUS: return ExprKind::Add;
    case Grammar::MINUS: return ExprKind::Subtract;
    case Grammar::STAR: return ExprKind::Multiply;
    case Grammar::SLASH: return ExprKind::Divide;
    case Grammar::PERCENT: return ExprKind::Modulo;
    case Grammar::CARET: return ExprKind::Power;
    case Grammar::IN: return ExprKind::In;
    case Grammar::STARTS: return ExprKind::StartsWith;
    case Grammar::ENDS: return ExprKind::EndsWith;
    case Grammar::CONTAINS: return ExprKind::Contains;
    case Grammar::ALL: return ExprKind::All;
    case Grammar::ANY: return ExprKind::Any;
    case Grammar::NONE: return ExprKind::None;
    case Grammar::SINGLE: return ExprKind::Single;
    default:
      throw Error(ErrorKind::Unsupported, "regular expressions are not supported",
                  positionOf(token), "use STARTS WITH, ENDS WITH or CONTAINS");
  }
}

/// One function a rule. They are members only so that each can call any other.
struct Builder {
  template <class Rule>
  static Subtree junction(ExprKind kind, const std::vector<Rule*>& operands, Position position) {
    if (operands.size() == 1) return build(operands.front());
    Subtree tree = node(kind, position);
    for (Rule* operand : operands) tree.add(build(operand));
    return tree;
  }

  template <class Rule>
  static Subtree leftChain(const std::vector<Rule*>& operands,
                           const std::vector<antlr4::Token*>& operators) {
    Subtree tree = build(operands.front());
    for (std::size_t i = 0; i < operators.size(); ++i) {
      wrap(tree, operatorOf(operators[i]), positionOf(operators[i])).add(build(operands[i + 1]));
    }
    return tree;
  }

  static Subtree build(Grammar::ExpressionContext* rule) {
    return junction(ExprKind::Or, rule->exclusiveOr(), positionOf(rule));
  }
  static Subtree build(Grammar::ExclusiveOrContext* rule) {
    return junction(ExprKind::Xor, rule->conjunction(), positionOf(rule));
  }
  static Subtree build(Grammar::ConjunctionContext* rule) {
    return junction(ExprKind::And, rule->negation(), positionOf(rule));
  }
  static Subtree build(Grammar::AdditionContext* rule) {
    return leftChain(rule->product(), rule->operators);
  }
  static Subtree build(Grammar::ProductContext* rule) {
    return leftChain(rule->power(), rule->operators);
  }
  static Subtree build(Grammar::PowerContext* rule) {
    return leftChain(rule->unary(), rule->operators);
  }

  static Subtree build(Grammar::NegationContext* rule) {
    Subtree tree = build(rule->comparison());
    for (std::size_t i = rule->NOT().size(); i > 0; --i) {
      wrap(tree, ExprKind::Not, positionOf(rule));
    }
    return tree;
  }

  /// a < b < c means a < b AND b < c.
  static Subtree build(Grammar::ComparisonContext* rule) {
    const auto operands = rule->test();
    if (operands.size() <= 2) return leftChain(operands, rule->operators);
    Subtree all = node(ExprKind::And, positionOf(rule));
    for (std::size_t i = 0; i < rule->operators.size(); ++i) {
      all.add(leftChain(std::vector{operands[i], operands[i + 1]}, {rule->operators[i]}));
    }
    return all;
  }

  static Subtree build(Grammar::TestContext* rule) {
    Subtree tree = build(rule->addition());
    for (Grammar::TestSuffixContext* suffix : rule->testSuffix()) {
      if (suffix->IS() != nullptr) {
        wrap(tree, suffix->NOT() != nullptr ? ExprKind::IsNotNull : ExprKind::IsNull,
             positionOf(suffix));
      } else {
        wrap(tree, operatorOf(suffix->start), positionOf(suffix->start))
            .add(build(suffix->addition()));
      }
    }
    return tree;
  }

  static Subtree build(Grammar::UnaryContext* rule) {
    std::vector<antlr4::Token*> signs = rule->operators;
    const antlr4::Token* first = rule->atom()->start;
    const bool negativeInteger = !signs.empty() && signs.back()->getType() == Grammar::MINUS &&
                                 first->getType() == Grammar::INTEGER;
    if (negativeInteger) signs.pop_back();
    Subtree tree = negativeInteger ? constant(buildLiteral(first, true), positionOf(rule))
                                   : build(rule->atom());
    for (Grammar::SuffixContext* suffix : rule->suffix()) applySuffix(tree, suffix);
    if (rule->labels() != nullptr) {
      wrap(tree, ExprKind::HasLabels, positionOf(rule->labels()));
      for (auto* label : rule->labels()->name()) {
        tree.expression.names.push_back(buildName(label).text);
      }
    }
    for (const antlr4::Token* sign : signs) {
      if (sign->getType() == Grammar::MINUS) wrap(tree, ExprKind::Negate, positionOf(sign));
    }
    return tree;
  }

  static Subtree buildOr(Grammar::ExpressionContext* rule, Value otherwise, Position position) {
    return rule != nullptr ? build(rule) : constant(std::move(otherwise), position);
  }

  static void applySuffix(Subtree& tree, Grammar::SuffixContext* suffix) {
    const Position position = positionOf(suffix);
    if (suffix->name() != nullptr) {
      const ast::Name name = buildName(suffix->name());
      wrap(tree, ExprKind::Property, name.position).expression.name = name.text;
    } else if (suffix->RANGE() != nullptr) {
      wrap(tree, ExprKind::Slice, position)
          .add(buildOr(suffix->from, 0, position))
          .add(buildOr(suffix->to, std::numeric_limits<std::int64_t>::max(), position));
    } else {
      wrap(tree, ExprKind::Index, position).add(build(suffix->from));
    }
  }

  static Subtree build(Grammar::AtomContext* rule) {
    const Position position = positionOf(rule);
    if (rule->literal() != nullptr) return constant(buildLiteral(rule->start), position);
    if (auto* name = rule->variable()) return {Expr::variable(buildName(name).text, 0, position)};
    if (auto* parameter = rule->parameter()) return {buildParameter(parameter)};
    if (auto* inner = rule->expression()) return build(inner);
    if (auto* list = rule->listLiteral()) {
      return withOperands(node(ExprKind::List, position), list->expressions());
    }
    if (auto* map = rule->mapLiteral()) return build(map);
    if (auto* call = rule->call()) return build(call);
    if (auto* choice = rule->caseExpression()) return build(choice);
    if (auto* comprehension = rule->comprehension()) return build(comprehension);
    if (auto* reduction = rule->reduction()) return build(reduction);
    return iterate(operatorOf(rule->quantified()->kind), rule->quantified()->iteration(), position);
  }

  static Subtree withOperands(Subtree tree, Grammar::ExpressionsContext* operands) {
    if (operands == nullptr) return tree;
    for (auto* operand : operands->expression()) tree.add(build(operand));
    return tree;
  }

  static Subtree build(Grammar::MapLiteralContext* rule) {
    Subtree tree = node(ExprKind::Map, positionOf(rule));
    for (auto* key : rule->name()) tree.expression.names.push_back(buildName(key).text);
    for (auto* value : rule->expression()) tree.add(build(value));
    return tree;
  }

  static Subtree build(Grammar::CallContext* rule) {
    Subtree tree = node(ExprKind::Call, positionOf(rule->variable()));
    tree.expression.name = buildName(rule->variable()).text;
    tree.expression.distinct = rule->DISTINCT() != nullptr;
    return withOperands(std::move(tree), rule->expressions());
  }

  static Subtree build(Grammar::CaseExpressionContext* rule) {
    const Position position = positionOf(rule->start);
    Subtree tree = node(rule->subject != nullptr ? ExprKind::CaseOf : ExprKind::Case, position);
    if (rule->subject != nullptr) tree.add(build(rule->subject));
    for (auto* branch : rule->branches) tree.add(build(branch));
    tree.add(buildOr(rule->otherwise, {}, position));
    return tree;
  }

  static Subtree iterate(ExprKind kind, Grammar::IterationContext* rule, Position position) {
    Subtree tree = node(kind, position);
    tree.expression.names = {buildName(rule->variable()).text};
    tree.add(build(rule->expression()));
    if (kind != ExprKind::Reduce) {
      auto* where = rule->where();
      tree.add(buildOr(where != nullptr ? where->expression() : nullptr, true, position));
    } else if (rule->where() != nullptr) {
      throw Error(ErrorKind::Syntax, "reduce() takes no WHERE", positionOf(rule->where()),
                  "filter the list first: [x IN list WHERE ...]");
    }
    return tree;
  }

  static Subtree build(Grammar::ComprehensionContext* rule) {
    Subtree tree = iterate(ExprKind::Comprehension, rule->iteration(), positionOf(rule));
    tree.add(rule->expression() != nullptr
                 ? build(rule->expression())
                 : Subtree{Expr::variable(tree.expression.names[0], 0, positionOf(rule))});
    return tree;
  }

  static Subtree build(Grammar::ReductionContext* rule) {
    Subtree tree = iterate(ExprKind::Reduce, rule->iteration(), positionOf(rule));
    tree.expression.names.push_back(buildName(rule->variable()).text);
    tree.add(build(rule->expression(1))).add(build(rule->expression(0)));
    return tree;
  }
};

}  // namespace

Expr buildExpression(Grammar::ExpressionContext* rule) { return Builder::build(rule).expression; }

Expr buildMap(Grammar::MapLiteralContext* rule) { return Builder::build(rule).expression; }

Expr buildParameter(Grammar::ParameterContext* rule) {
  Expr parameter = Expr::of(ExprKind::Parameter, {}, positionOf(rule));
  parameter.name = rule->name() != nullptr ? buildName(rule->name()).text : rule->stop->getText();
  return parameter;
}

}  // namespace wend::parser
