// Builds patterns.
#include <fmt/format.h>

#include "core/strings.hpp"
#include "core/utility.hpp"
#include "parser/builders.hpp"

namespace wend::parser {
namespace {

const std::vector<std::string> kShortestFunctions = {"shortestPath", "allShortestPaths"};

ast::BoxedExpr boxed(std::optional<Expr> expression) {
  return expression ? std::make_shared<const Expr>(std::move(*expression)) : nullptr;
}

ast::BoxedExpr propertiesIf(Grammar::PropertiesContext* rule) {
  if (rule == nullptr) return nullptr;
  return boxed(rule->mapLiteral() != nullptr ? buildMap(rule->mapLiteral())
                                             : buildParameter(rule->parameter()));
}

/// Both `*low..high` and `{low,high}`. One number with no separator means exactly that many.
Hops buildHops(const antlr4::Token* low, bool separated, const antlr4::Token* high,
               std::int64_t defaultLow) {
  Hops hops{low != nullptr ? buildLiteral(low).as<std::int64_t>() : defaultLow, std::nullopt};
  if (high != nullptr) hops.high = buildLiteral(high).as<std::int64_t>();
  if (low != nullptr && !separated) hops.high = hops.low;
  return hops;
}

ast::NodePattern buildNode(Grammar::NodePatternContext* rule) {
  ast::NodePattern node;
  node.variable = nameIf(rule->variable());
  if (auto* choice = rule->labelChoice()) {
    if (auto labels = plainLabels(choice)) {
      node.labels = std::move(*labels);
    } else {
      node.labelTest = boxed(buildLabelTest(choice, Expr::variable("node", 0)));
    }
  }
  node.properties = propertiesIf(rule->properties());
  node.where = boxed(whereIf(rule->where()));
  return node;
}

ast::Pattern buildPattern(Grammar::PatternContext* rule) {
  ast::Pattern pattern = buildChain(rule->chain());
  pattern.position = positionOf(rule);
  pattern.variable = nameIf(rule->variable());
  if (auto* shortest = rule->shortest()) {
    pattern.shortest = {buildPathCount(shortest->ALL() != nullptr, shortest->pathCount()), false};
  } else if (rule->function != nullptr) {
    const std::string function = rule->function->getText();
    pattern.shortest = shortestFunction(function);
    if (!pattern.shortest) {
      throw Error(ErrorKind::Syntax, fmt::format("`{}` is not a pattern", function),
                  positionOf(rule->function), suggest(function, kShortestFunctions));
    }
  }
  return pattern;
}

}  // namespace

std::optional<ast::Shortest> shortestFunction(std::string_view name) {
  const auto found = findName(kShortestFunctions, name);
  if (!found) return std::nullopt;
  return ast::Shortest{{*found == 1, std::nullopt}, true};
}

std::optional<std::vector<ast::Name>> plainLabels(Grammar::LabelChoiceContext* rule) {
  const auto factors = rule->labelTerm(0)->labelFactor();
  const auto compound = [](const auto* part) { return part->children.size() > 1; };
  if (compound(rule) || anyOf(factors, compound)) return std::nullopt;
  return names(factors);
}

Expr buildLabelTest(Grammar::LabelChoiceContext* rule, const Expr& variable) {
  const auto alone = [](Expr junction) {
    return junction.operands.size() == 1 ? std::move(junction.operands.front()) : junction;
  };
  Expr any = Expr::of(ExprKind::Or, {}, positionOf(rule));
  for (auto* term : rule->labelTerm()) {
    Expr all = Expr::of(ExprKind::And, {}, positionOf(term));
    for (auto* factor : term->labelFactor()) {
      Expr test = Expr::of(ExprKind::HasLabels, {variable}, positionOf(factor));
      if (factor->name() != nullptr) {
        test.names = {buildName(factor->name()).text};
      } else {
        test = buildLabelTest(factor->labelChoice(), variable);
      }
      const bool negated = factor->BANG().size() % 2 == 1;
      all.operands.push_back(negated ? Expr::of(ExprKind::Not, {test}, test.position) : test);
    }
    any.operands.push_back(alone(std::move(all)));
  }
  return alone(std::move(any));
}

ast::PathCount buildPathCount(bool allTies, Grammar::PathCountContext* rule) {
  if (rule == nullptr) return {allTies, std::nullopt};
  if (rule->parameter() != nullptr) return {false, buildParameter(rule->parameter())};
  return {false,
          Expr::literal(buildLiteral(rule->stop, rule->start != rule->stop), positionOf(rule))};
}

ast::EdgePattern buildEdgePattern(Grammar::EdgePatternContext* rule) {
  ast::EdgePattern edge;
  edge.position = positionOf(rule);
  if ((rule->LT() != nullptr) != (rule->GT() != nullptr)) {
    edge.direction = rule->GT() != nullptr ? Direction::Out : Direction::In;
  }
  if (auto* detail = rule->edgeDetail()) {
    edge.variable = nameIf(detail->variable());
    if (detail->types() != nullptr) edge.types = names(detail->types()->name());
    if (auto* hops = detail->hops()) {
      edge.hops = buildHops(hops->low, hops->RANGE() != nullptr, hops->high, 1);
    }
    edge.properties = propertiesIf(detail->properties());
    edge.selector = boxed(expressionIf(detail->selector));
  }
  if (auto* times = rule->quantifier()) {
    if (edge.hops) {
      throw Error(ErrorKind::Syntax, "this relationship has two lengths", positionOf(times),
                  "keep the * in the brackets or the quantifier after them");
    }
    edge.hops = buildHops(times->low, times->COMMA() != nullptr, times->high,
                          times->PLUS() != nullptr ? 1 : 0);
  }
  return edge;
}

ast::Pattern buildChain(Grammar::ChainContext* rule) {
  ast::Pattern pattern{positionOf(rule)};
  pattern.nodes.reserve(rule->children.size() / 2 + 1);
  for (auto* node : rule->chainNode()) {
    pattern.nodes.push_back(node->bare != nullptr
                                ? ast::NodePattern{.variable = buildName(node), .bare = true}
                                : buildNode(node->nodePattern()));
  }
  for (auto* edge : rule->edgePattern()) pattern.edges.push_back(buildEdgePattern(edge));
  return pattern;
}

ast::Pattern buildWalk(Grammar::WalkContext* rule) {
  ast::Pattern pattern{positionOf(rule)};
  for (auto* node : rule->nodePattern()) pattern.nodes.push_back(buildNode(node));
  for (auto* edge : rule->edgePattern()) pattern.edges.push_back(buildEdgePattern(edge));
  return pattern;
}

std::vector<ast::Pattern> buildPatterns(const std::vector<Grammar::PatternContext*>& rules) {
  std::vector<ast::Pattern> patterns;
  patterns.reserve(rules.size());
  for (auto* rule : rules) patterns.push_back(buildPattern(rule));
  return patterns;
}

}  // namespace wend::parser
