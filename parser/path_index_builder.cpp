// Builds the statements on path indexes.
#include "parser/builders.hpp"

namespace wend::parser {
namespace {

std::optional<ast::Name> kindOf(Grammar::PathIndexKindContext* rule) {
  if (rule == nullptr) return std::nullopt;
  ast::Name kind = buildName(rule->name(0));
  if (rule->name().size() > 1) kind.text += ' ' + buildName(rule->name(1)).text;
  return kind;
}

ast::PathIndexDefinition buildDefinition(Grammar::CreatePathIndexContext* rule) {
  ast::PathIndexDefinition definition;
  ast::Pattern& pattern = definition.match.patterns.emplace_back();
  pattern.position = positionOf(rule->edgePattern());
  pattern.nodes.resize(2);
  pattern.edges = {buildEdgePattern(rule->edgePattern())};
  if (pattern.edges.front().hops) {
    throw Error(ErrorKind::Semantic, "a path index covers paths of every length", pattern.position,
                "leave the length out; queries with a hop bound can use the index all the same");
  }
  definition.match.cheapest = {
      positionOf(rule->expression()), {}, buildExpression(rule->expression())};
  definition.kind = kindOf(rule->pathIndexKind());
  if (auto* size = definition.kind ? rule->pathIndexKind()->indexSize() : nullptr) {
    definition.size =
        Expr::literal(buildLiteral(size->stop, size->start != size->stop), positionOf(size));
  }
  definition.text = textOf(rule);
  return definition;
}

}  // namespace

ast::PathIndexStatement buildPathIndexStatement(Grammar::PathIndexStatementContext* rule) {
  using Verb = ast::PathIndexStatement::Verb;
  ast::PathIndexStatement statement;
  if (rule->use() != nullptr) statement.graph = buildName(rule->use()->name());
  if (auto* create = rule->createPathIndex()) {
    statement.verb = Verb::Create;
    statement.name = buildName(create->sqlName());
    statement.lenient = create->IF() != nullptr;
    statement.definition = buildDefinition(create);
  } else if (rule->SHOW() == nullptr) {
    statement.verb = rule->DROP() != nullptr ? Verb::Drop : Verb::Refresh;
    statement.name = buildName(rule->sqlName());
    statement.lenient = rule->IF() != nullptr;
    statement.full = rule->FULL() != nullptr;
  }
  return statement;
}

}  // namespace wend::parser
