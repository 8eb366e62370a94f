// Builds expressions.
#include <fmt/core.h>

#include <limits>

#include "core/limits.hpp"
#include "core/strings.hpp"
#include "parser/builders.hpp"

namespace wend::parser {
namespace {

/// The depth of the deepest expression built so far, by which a subquery learns of its own.
thread_local std::size_t deepest = 0;

/// An expression and the depth of its tree, which is bounded as the tree grows.
struct Subtree {
  Expr expression;
  std::size_t depth = 1;
  std::size_t parts = 1;

  Expr finish() && {
    deepest = std::max(deepest, depth);
    return std::move(expression);
  }

  /// Makes `operand` the next operand.
  Subtree& add(Subtree operand) {
    depth = std::max(depth, operand.depth + 1);
    parts += operand.parts;
    if (depth > limits::kChainLinks) {
      throw Error(ErrorKind::Limit,
                  fmt::format("this expression chains more than {} operators", limits::kChainLinks),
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
    case Grammar::CONCAT:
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
    case Grammar::EXISTS: return ExprKind::Exists;
    case Grammar::COUNT: return ExprKind::Count;
    case Grammar::COLLECT: return ExprKind::Collect;
    default: return ExprKind::Matches;
  }
}

/// The pattern that is all of the rule, if there is one.
Grammar::WalkContext* onlyWalk(antlr4::tree::ParseTree* rule) {
  while (rule != nullptr && rule->children.size() == 1) rule = rule->children.front();
  return dynamic_cast<Grammar::WalkContext*>(rule);
}

void gatherVariables(antlr4::tree::ParseTree* tree, std::map<std::string, Position>& variables) {
  if (dynamic_cast<Grammar::NameContext*>(tree) != nullptr) return;
  if (auto* variable = dynamic_cast<Grammar::VariableContext*>(tree)) {
    variables.emplace(buildName(variable).text, positionOf(variable));
  }
  for (antlr4::tree::ParseTree* child : tree->children) gatherVariables(child, variables);
}

/// MATCH pattern WHERE condition RETURN result, where the last two may be missing.
ast::Query matching(std::vector<ast::Pattern> patterns, std::optional<Expr> where = {},
                    std::optional<Expr> result = {}) {
  const Position position = patterns.front().position;
  ast::Query query;
  query.clauses.push_back(
      {position, ast::Match{.patterns = std::move(patterns), .where = std::move(where)}});
  if (!result) return query;
  ast::Projection projection{position, true};
  projection.items.push_back({std::move(*result), {"item", position}, true});
  query.clauses.push_back({position, std::move(projection)});
  return query;
}

/// Its operands are all the variables that it names. The binder keeps those that exist outside.
Subtree subquery(ExprKind kind, antlr4::ParserRuleContext* rule,
                 const std::function<ast::Query()>& build) {
  Subtree tree = node(kind, positionOf(rule));
  const std::size_t outside = std::exchange(deepest, 0);
  tree.expression.query = std::make_shared<const ast::Query>(build());
  tree.depth = std::exchange(deepest, outside) + 1;
  tree.parts = rule->stop->getTokenIndex() - rule->start->getTokenIndex();
  tree.expression.name = textOf(rule);
  std::map<std::string, Position> variables;
  gatherVariables(rule, variables);
  for (const auto& [name, position] : variables) tree.add({Expr::variable(name, 0, position)});
  return tree;
}

Subtree called(std::string function, Subtree argument) {
  wrap(argument, ExprKind::Call, argument.expression.position).expression.name =
      std::move(function);
  return argument;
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
    Subtree left = build(operands.front());
    for (std::size_t i = 1; i < operands.size(); ++i) {
      const antlr4::Token* comparison = rule->operators[i - 1];
      Subtree right = build(operands[i]);
      if (i + 1 < operands.size() && right.parts > limits::kRepeatedOperand) {
        throw Error(ErrorKind::Limit,
                    fmt::format("what stands between two comparisons has more than {} parts",
                                limits::kRepeatedOperand),
                    positionOf(comparison), "give it a name with WITH");
      }
      wrap(left, operatorOf(comparison), positionOf(comparison)).add(right);
      all.add(std::exchange(left, std::move(right)));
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
    const bool negativeNumber =
        !signs.empty() && signs.back()->getType() == Grammar::MINUS &&
        (first->getType() == Grammar::INTEGER || first->getType() == Grammar::FLOAT);
    if (negativeNumber) signs.pop_back();
    Subtree tree = negativeNumber ? constant(buildLiteral(first, true), positionOf(rule))
                                  : build(rule->atom());
    for (Grammar::SuffixContext* suffix : rule->suffix()) applySuffix(tree, suffix);
    if (rule->labelChoice() != nullptr) applyLabels(tree, rule);
    for (const antlr4::Token* sign : signs) {
      if (sign->getType() == Grammar::MINUS) wrap(tree, ExprKind::Negate, positionOf(sign));
    }
    return tree;
  }

  static void applyLabels(Subtree& tree, Grammar::UnaryContext* rule) {
    Position position = positionOf(rule->COLON()->getSymbol());
    position.length = rule->stop->getStopIndex() + 1 - rule->COLON()->getSymbol()->getStartIndex();
    if (const auto labels = plainLabels(rule->labelChoice())) {
      wrap(tree, ExprKind::HasLabels, position);
      for (const ast::Name& label : *labels) tree.expression.names.push_back(label.text);
    } else if (tree.expression.kind == ExprKind::Variable) {
      tree.expression = buildLabelTest(rule->labelChoice(), tree.expression);
      tree.parts = rule->stop->getTokenIndex() - rule->start->getTokenIndex();
    } else {
      throw Error(ErrorKind::Unsupported,
                  "a label expression on anything but a variable is not supported", position,
                  "test each label alone, and join the tests with AND, OR and NOT");
    }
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
    if (auto* list = rule->listLiteral()) return build(list);
    if (auto* map = rule->mapLiteral()) return build(map);
    if (auto* call = rule->call()) return build(call);
    if (auto* choice = rule->caseExpression()) return build(choice);
    if (auto* comprehension = rule->comprehension()) return build(comprehension);
    if (auto* reduction = rule->reduction()) return build(reduction);
    if (auto* projection = rule->mapProjection()) return build(projection);
    if (auto* comprehension = rule->patternComprehension()) return build(comprehension);
    if (auto* inner = rule->subquery()) return build(inner);
    if (auto* walk = rule->walk()) {
      return subquery(ExprKind::Pattern, walk, [&] { return matching({buildWalk(walk)}); });
    }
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
    for (auto* value : rule->item()) tree.add(build(value));
    return tree;
  }

  static Subtree build(Grammar::ItemContext* rule) {
    if (rule->literal() == nullptr) return build(rule->expression());
    return constant(buildLiteral(rule->start), positionOf(rule));
  }

  /// A list of literals is itself one, however long it is.
  static Subtree build(Grammar::ListLiteralContext* rule) {
    Subtree tree = node(ExprKind::List, positionOf(rule));
    for (auto* item : rule->item()) tree.add(build(item));
    List values;
    for (const Expr& item : tree.expression.operands) {
      if (item.kind != ExprKind::Literal) return tree;
      values.push_back(item.value);
    }
    return constant(std::move(values), positionOf(rule));
  }

  static Subtree build(Grammar::MapProjectionContext* rule) {
    const ast::Name owner = buildName(rule->variable());
    const auto variable = [](const ast::Name& name) {
      return Expr::variable(name.text, 0, name.position);
    };
    Subtree tree = node(ExprKind::MapProjection, positionOf(rule));
    tree.add({variable(owner)});
    for (auto* part : rule->mapPart()) {
      if (part->STAR() != nullptr) {
        tree.expression.distinct = true;
        continue;
      }
      const ast::Name key = nameIf(part->name()).value_or(buildName(part));
      tree.expression.names.push_back(key.text);
      if (part->expression() != nullptr) {
        tree.add(build(part->expression()));
      } else {
        tree.add({part->name() != nullptr ? Expr::property(variable(owner), key.text, key.position)
                                          : variable(key)});
      }
    }
    return tree;
  }

  static Subtree build(Grammar::PatternComprehensionContext* rule) {
    return subquery(ExprKind::Collect, rule, [&] {
      ast::Pattern pattern = buildWalk(rule->walk());
      pattern.variable = nameIf(rule->variable());
      return matching({pattern}, whereIf(rule->where()), buildExpression(rule->expression()));
    });
  }

  static Subtree build(Grammar::SubqueryContext* rule) {
    return subquery(operatorOf(rule->kind), rule, [&] {
      if (rule->query() != nullptr) return buildQuery(rule->query());
      return matching(buildPatterns(rule->pattern()), whereIf(rule->where()));
    });
  }

  /// shortestPath() as a value is the first of the paths that it matches.
  static Subtree buildShortest(Grammar::CallContext* rule, const ast::Shortest& shortest) {
    Subtree paths = subquery(ExprKind::Collect, rule, [&] {
      ast::Pattern pattern = buildWalk(onlyWalk(rule->expressions()));
      pattern.shortest = shortest;
      pattern.variable = {textOf(rule), pattern.position};
      return matching({pattern}, {}, Expr::variable(textOf(rule), 0));
    });
    return shortest.paths.allTies ? paths : called("head", std::move(paths));
  }

  static Subtree build(Grammar::CallContext* rule) {
    const ast::Name function = buildDottedName(rule);
    if (Grammar::WalkContext* walk = onlyWalk(rule->expressions())) {
      if (const auto shortest = shortestFunction(function.text))
        return buildShortest(rule, *shortest);
      if (equalsIgnoringCase(function.text, "exists")) {
        return subquery(ExprKind::Exists, rule, [&] { return matching({buildWalk(walk)}); });
      }
    }
    if (rule->STAR() != nullptr && !equalsIgnoringCase(function.text, "count")) {
      throw Error(ErrorKind::Syntax, "only count() takes *", function.position);
    }
    Subtree tree = node(ExprKind::Call, function.position);
    tree.expression.name = function.text;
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

Expr buildExpression(Grammar::ExpressionContext* rule) { return Builder::build(rule).finish(); }

Expr buildMap(Grammar::MapLiteralContext* rule) { return Builder::build(rule).finish(); }

Expr buildAssignee(Grammar::AssigneeContext* rule) {
  Subtree tree = Builder::build(rule->atom());
  for (Grammar::SuffixContext* suffix : rule->suffix()) Builder::applySuffix(tree, suffix);
  return std::move(tree).finish();
}

std::vector<Expr> buildExpressions(Grammar::ExpressionsContext* rule) {
  return Builder::withOperands(node(ExprKind::List, {}), rule).finish().operands;
}

std::optional<Expr> expressionIf(Grammar::ExpressionContext* rule) {
  return rule != nullptr ? std::optional(buildExpression(rule)) : std::nullopt;
}

std::optional<Expr> whereIf(Grammar::WhereContext* rule) {
  return expressionIf(rule != nullptr ? rule->expression() : nullptr);
}

Expr buildParameter(Grammar::ParameterContext* rule) {
  Expr parameter = Expr::of(ExprKind::Parameter, {}, positionOf(rule));
  parameter.name = rule->name() != nullptr ? buildName(rule->name()).text : rule->stop->getText();
  return parameter;
}

}  // namespace wend::parser
