// Builds the operands of expressions. operator_builder.cpp joins them.
#include <limits>

#include "core/strings.hpp"
#include "parser/long_lists.hpp"

namespace wend::parser {
namespace {

/// The depth of the deepest expression built so far, by which a subquery learns of its own.
thread_local std::size_t deepest = 0;

Expr finish(Subtree tree) {
  deepest = std::max(deepest, tree.depth);
  return std::move(tree.expression);
}

Subtree constant(Value value, Position position) {
  return {Expr::literal(std::move(value), position)};
}

/// For the word that starts a quantifier or a subquery.
ExprKind kindNamedBy(const antlr4::Token* token) {
  switch (token->getType()) {
    case Grammar::ALL: return ExprKind::All;
    case Grammar::ANY: return ExprKind::Any;
    case Grammar::NONE: return ExprKind::None;
    case Grammar::SINGLE: return ExprKind::Single;
    case Grammar::EXISTS: return ExprKind::Exists;
    case Grammar::COUNT: return ExprKind::Count;
    default: return ExprKind::Collect;
  }
}

/// The pattern that is all of the rule, if there is one.
Grammar::WalkContext* onlyWalk(antlr4::tree::ParseTree* rule) {
  while (rule != nullptr && rule->children.size() == 1) rule = rule->children.front();
  return dynamic_cast<Grammar::WalkContext*>(rule);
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
  Subtree tree = Subtree::of(kind, positionOf(rule));
  const std::size_t outside = std::exchange(deepest, 0);
  tree.expression.query = std::make_shared<const ast::Query>(build());
  tree.depth = std::exchange(deepest, outside) + 1;
  tree.parts = rule->stop->getTokenIndex() - rule->start->getTokenIndex();
  tree.expression.name = textOf(rule);
  NamedVariables variables;
  gatherVariables(rule, variables);
  for (const auto& [name, position] : variables) tree.add({Expr::variable(name, 0, position)});
  return tree;
}

Subtree called(std::string function, Subtree argument) {
  argument.wrap(ExprKind::Call, argument.expression.position).expression.name = std::move(function);
  return argument;
}

/// One function a rule. They are members only so that each can call any other.
struct Builder {
  static Subtree build(Grammar::ExpressionContext* rule) { return buildOperators(rule); }

  static Subtree build(Grammar::OperandContext* rule) {
    Grammar::AtomContext* atom = rule->atom();
    if (rule->children.size() == 1) return build(atom);
    std::vector<antlr4::tree::TerminalNode*> minuses = rule->MINUS();
    const antlr4::Token* first = atom->start;
    const bool negativeNumber =
        !minuses.empty() &&
        minuses.back()->getSymbol()->getTokenIndex() + 1 == first->getTokenIndex() &&
        (first->getType() == Grammar::INTEGER || first->getType() == Grammar::FLOAT);
    if (negativeNumber) minuses.pop_back();
    requireShortChain(minuses.size(), positionOf(rule->start));
    Subtree tree =
        negativeNumber ? constant(buildLiteral(first, true), positionOf(rule)) : build(atom);
    applySuffixes(tree, rule->suffix());
    if (rule->labelChoice() != nullptr) applyLabels(tree, rule);
    for (auto* minus : minuses) tree.wrap(ExprKind::Negate, positionOf(minus->getSymbol()));
    return tree;
  }

  static void applyLabels(Subtree& tree, Grammar::OperandContext* rule) {
    const Position position = positionOf(rule->COLON()->getSymbol(), rule->stop);
    if (const auto labels = plainLabels(rule->labelChoice())) {
      tree.wrap(ExprKind::HasLabels, position);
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
      tree.wrap(ExprKind::Property, name.position).expression.name = name.text;
    } else if (suffix->RANGE() != nullptr) {
      tree.wrap(ExprKind::Slice, position)
          .add(buildOr(suffix->from, 0, position))
          .add(buildOr(suffix->to, std::numeric_limits<std::int64_t>::max(), position));
    } else {
      tree.wrap(ExprKind::Index, position).add(build(suffix->from));
    }
  }

  static void applySuffixes(Subtree& tree, const std::vector<Grammar::SuffixContext*>& suffixes) {
    if (!suffixes.empty()) requireShortChain(suffixes.size(), positionOf(suffixes.back()));
    for (Grammar::SuffixContext* suffix : suffixes) applySuffix(tree, suffix);
  }

  static Subtree build(Grammar::AtomContext* rule) {
    const Position position = positionOf(rule);
    const auto kind = ruleOf(rule->children.front());
    if (kind == Grammar::RuleLiteral) return constant(buildLiteral(rule->start), position);
    if (kind == Grammar::RuleVariable) return {Expr::variable(buildName(rule).text, 0, position)};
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
    return iterate(kindNamedBy(rule->quantified()->kind), rule->quantified()->iteration(),
                   position);
  }

  static Subtree withOperands(Subtree tree, Grammar::ExpressionsContext* operands) {
    if (operands == nullptr) return tree;
    for (auto* operand : operands->expression()) tree.add(build(operand));
    return tree;
  }

  static Subtree build(Grammar::MapLiteralContext* rule) {
    Subtree tree = Subtree::of(ExprKind::Map, positionOf(rule));
    for (auto* key : rule->name()) tree.expression.names.push_back(buildName(key).text);
    tree.expression.operands.reserve(tree.expression.names.size());
    for (auto* value : rule->item()) tree.add(build(value));
    return tree;
  }

  static Subtree build(Grammar::ItemContext* rule) {
    if (ruleOf(rule->children.front()) != Grammar::RuleLiteral) return build(rule->expression());
    return constant(buildLiteral(rule->start), positionOf(rule));
  }

  /// A list of literals is itself one, however long it is.
  static Subtree build(Grammar::ListLiteralContext* rule) {
    Subtree tree = buildItems(rule->item());
    tree.expression.position = positionOf(rule);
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
    Subtree tree = Subtree::of(ExprKind::MapProjection, positionOf(rule));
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
    return subquery(kindNamedBy(rule->kind), rule, [&] {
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
    Subtree tree = Subtree::of(ExprKind::Call, function.position);
    tree.expression.name = function.text;
    tree.expression.distinct = rule->DISTINCT() != nullptr;
    return withOperands(std::move(tree), rule->expressions());
  }

  static Subtree build(Grammar::CaseExpressionContext* rule) {
    const Position position = positionOf(rule->start);
    Subtree tree =
        Subtree::of(rule->subject != nullptr ? ExprKind::CaseOf : ExprKind::Case, position);
    if (rule->subject != nullptr) tree.add(build(rule->subject));
    for (auto* branch : rule->branches) tree.add(build(branch));
    tree.add(buildOr(rule->otherwise, {}, position));
    return tree;
  }

  static Subtree iterate(ExprKind kind, Grammar::IterationContext* rule, Position position) {
    Subtree tree = Subtree::of(kind, position);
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

Subtree buildOperand(Grammar::OperandContext* rule) { return Builder::build(rule); }

Subtree buildItems(const std::vector<Grammar::ItemContext*>& items) {
  Subtree list = Subtree::of(ExprKind::List, {});
  std::size_t count = 0;
  for (auto* item : items) {
    const BuiltItems* built = BuiltItems::in(item);
    count += built != nullptr ? built->list.expression.operands.size() : 1;
  }
  list.expression.operands.reserve(count);
  for (auto* item : items) {
    if (BuiltItems* built = BuiltItems::in(item)) {
      list.addOperandsOf(std::move(built->list));
    } else {
      list.expression.position = positionOf(item);  // For the error, if the item is too deep.
      list.add(Builder::build(item));
    }
  }
  return list;
}

Expr buildExpression(Grammar::ExpressionContext* rule) { return finish(buildOperators(rule)); }

Expr buildMap(Grammar::MapLiteralContext* rule) { return finish(Builder::build(rule)); }

Expr buildAssignee(Grammar::AssigneeContext* rule) {
  Subtree tree = Builder::build(rule->atom());
  Builder::applySuffixes(tree, rule->suffix());
  return finish(std::move(tree));
}

std::vector<Expr> buildExpressions(Grammar::ExpressionsContext* rule) {
  return finish(Builder::withOperands(Subtree::of(ExprKind::List, {}), rule)).operands;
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
