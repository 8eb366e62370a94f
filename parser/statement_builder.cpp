// Builds statements, their clauses and their patterns.
#include <fmt/core.h>

#include "core/strings.hpp"
#include "parser/builders.hpp"

namespace wend::parser {
namespace {

std::optional<ast::Name> nameIf(const antlr4::ParserRuleContext* rule) {
  return rule != nullptr ? std::optional(buildName(rule)) : std::nullopt;
}

template <class Rule>
std::vector<ast::Name> names(const std::vector<Rule*>& rules) {
  std::vector<ast::Name> result;
  result.reserve(rules.size());
  for (const Rule* rule : rules) result.push_back(buildName(rule));
  return result;
}

std::optional<Expr> expressionIf(Grammar::ExpressionContext* rule) {
  return rule != nullptr ? std::optional(buildExpression(rule)) : std::nullopt;
}

std::optional<Expr> whereIf(Grammar::WhereContext* rule) {
  return expressionIf(rule != nullptr ? rule->expression() : nullptr);
}

std::optional<Expr> propertiesIf(Grammar::PropertiesContext* rule) {
  if (rule == nullptr) return std::nullopt;
  if (rule->mapLiteral() != nullptr) return buildMap(rule->mapLiteral());
  throw Error(ErrorKind::Semantic, "a parameter cannot stand for all of a pattern's properties",
              positionOf(rule), "name each one, as in {id: $id}");
}

ast::PathCount buildPathCount(bool allTies, Grammar::PathCountContext* rule) {
  if (rule == nullptr) return {allTies, std::nullopt};
  if (rule->parameter() != nullptr) return {false, buildParameter(rule->parameter())};
  return {false,
          Expr::literal(buildLiteral(rule->stop, rule->start != rule->stop), positionOf(rule))};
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
  if (rule->labels() != nullptr) node.labels = names(rule->labels()->name());
  node.properties = propertiesIf(rule->properties());
  node.where = whereIf(rule->where());
  node.bare = rule->bare != nullptr;
  return node;
}

ast::Shortest buildShortestFunction(const antlr4::Token* function) {
  const std::vector<std::string> known = {"shortestPath", "allShortestPaths"};
  const auto found = findName(known, function->getText());
  if (!found) {
    throw Error(ErrorKind::Syntax, fmt::format("`{}` is not a pattern", function->getText()),
                positionOf(function), suggest(function->getText(), known));
  }
  return {{*found == 1, std::nullopt}, true};
}

ast::Pattern buildPattern(Grammar::PatternContext* rule) {
  ast::Pattern pattern;
  pattern.position = positionOf(rule);
  pattern.variable = nameIf(rule->variable());
  if (rule->function != nullptr) pattern.shortest = buildShortestFunction(rule->function);
  if (auto* shortest = rule->shortest()) {
    pattern.shortest = {buildPathCount(shortest->ALL() != nullptr, shortest->pathCount()), false};
  }
  for (auto* node : rule->chain()->nodePattern()) pattern.nodes.push_back(buildNode(node));
  for (auto* edge : rule->chain()->edgePattern()) pattern.edges.push_back(buildEdgePattern(edge));
  return pattern;
}

ast::Match buildMatch(Grammar::MatchClauseContext* rule) {
  ast::Match match;
  match.optional = rule->OPTIONAL() != nullptr;
  for (auto* pattern : rule->pattern()) match.patterns.push_back(buildPattern(pattern));
  if (auto* cheapest = rule->cheapest()) {
    match.cheapest = {positionOf(cheapest->start),
                      buildPathCount(cheapest->ALL() != nullptr, cheapest->pathCount()),
                      buildExpression(cheapest->expression()), nameIf(cheapest->variable())};
  }
  if (rule->avoid() != nullptr) match.avoid = buildExpression(rule->avoid()->expression());
  match.where = whereIf(rule->where());
  return match;
}

ast::Call buildCall(Grammar::CallClauseContext* rule) {
  ast::Call call;
  std::vector<std::string> parts;
  for (const ast::Name& part : names(rule->name())) parts.push_back(part.text);
  call.procedure = {join(parts, "."), positionOf(rule->name(0)), false};
  call.procedure.position.length = characterCount(call.procedure.text);
  if (rule->expressions() != nullptr) {
    for (auto* argument : rule->expressions()->expression()) {
      call.arguments.push_back(buildExpression(argument));
    }
  }
  for (auto* item : rule->yieldItem()) {
    call.yields.push_back({buildName(item->variable(0)), buildName(item->variable().back())});
  }
  call.where = whereIf(rule->where());
  return call;
}

ast::Projection buildProjection(Grammar::ProjectionContext* rule, bool returns,
                                Grammar::WhereContext* where) {
  ast::Projection projection;
  projection.position = positionOf(rule);
  projection.returns = returns;
  projection.distinct = rule->DISTINCT() != nullptr;
  projection.star = rule->STAR() != nullptr;
  for (auto* item : rule->projectionItem()) {
    Expr expression = buildExpression(item->expression());
    const std::string text = expression.kind == ExprKind::Variable ? expression.name : textOf(item);
    projection.items.push_back({std::move(expression),
                                nameIf(item->name()).value_or(ast::Name{text, positionOf(item)}),
                                item->name() != nullptr});
  }
  for (auto* item : rule->sortItem()) {
    projection.order.push_back({buildExpression(item->expression()),
                                item->DESC() != nullptr || item->DESCENDING() != nullptr});
  }
  projection.skip = expressionIf(rule->skip);
  projection.limit = expressionIf(rule->limit);
  projection.where = whereIf(where);
  return projection;
}

ast::Clause buildClause(Grammar::ClauseContext* rule) {
  const Position position = positionOf(rule->start);
  if (auto* match = rule->matchClause()) return {position, buildMatch(match)};
  if (auto* call = rule->callClause()) return {position, buildCall(call)};
  if (auto* unwind = rule->unwindClause()) {
    return {position,
            ast::Unwind{buildExpression(unwind->expression()), buildName(unwind->variable())}};
  }
  if (auto* with = rule->withClause()) {
    return {position, buildProjection(with->projection(), false, with->where())};
  }
  return {position, buildProjection(rule->returnClause()->projection(), true, nullptr)};
}

std::vector<ast::Name> columnsIf(Grammar::ColumnsContext* rule) {
  return rule != nullptr ? names(rule->sqlName()) : std::vector<ast::Name>();
}

ast::ElementTable buildTable(Grammar::ElementTableContext* rule,
                             const std::vector<Grammar::ExposureContext*>& exposures) {
  ast::ElementTable table;
  table.schema = nameIf(rule->schema);
  table.table = buildName(rule->table);
  table.alias = nameIf(rule->alias);
  table.key = columnsIf(rule->columns());
  for (auto* exposure : exposures) {
    if (exposure->DYNAMIC() != nullptr) {
      (exposure->LABEL() != nullptr ? table.dynamicLabel : table.dynamicProperties) =
          buildName(exposure->sqlName());
    } else if (exposure->LABEL() != nullptr) {
      table.labels.push_back(buildName(exposure->sqlName()));
    } else {
      if (!table.properties) table.properties.emplace();
      for (auto* column : exposure->exposedColumn()) {
        table.properties->push_back({buildName(column->sqlName(0)), nameIf(column->sqlName(1))});
      }
    }
  }
  return table;
}

ast::EdgeEnd buildEnd(Grammar::EdgeEndContext* rule) {
  return {columnsIf(rule->own), nameIf(rule->target), columnsIf(rule->referenced)};
}

ast::CreateGraph buildCreateGraph(Grammar::CreateGraphContext* rule) {
  ast::CreateGraph graph;
  graph.name = buildName(rule->sqlName());
  graph.orReplace = rule->REPLACE() != nullptr;
  graph.temporary = rule->TEMPORARY() != nullptr;
  graph.text = textOf(rule);
  for (auto* nodes : rule->nodeTable()) {
    graph.nodeTables.push_back(buildTable(nodes->elementTable(), nodes->exposure()));
  }
  for (auto* edges : rule->edgeTable()) {
    graph.edgeTables.push_back(buildTable(edges->elementTable(), edges->exposure()));
    graph.edgeTables.back().source = buildEnd(edges->edgeEnd(0));
    graph.edgeTables.back().destination = buildEnd(edges->edgeEnd(1));
  }
  return graph;
}

decltype(ast::Statement::body) buildBody(Grammar::BodyContext* rule) {
  if (auto* create = rule->createGraph()) return buildCreateGraph(create);
  if (auto* drop = rule->dropGraph()) {
    return ast::DropGraph{buildName(drop->sqlName()), drop->IF() != nullptr};
  }
  if (auto* index = rule->pathIndexStatement()) return buildPathIndexStatement(index);
  if (rule->showGraphs() != nullptr) return ast::ShowGraphs{};
  if (auto* control = rule->transactionControl()) {
    if (control->BEGIN() != nullptr) return ast::TransactionControl::Begin;
    return control->COMMIT() != nullptr ? ast::TransactionControl::Commit
                                        : ast::TransactionControl::Rollback;
  }
  ast::Query query;
  if (rule->use() != nullptr) query.graph = buildName(rule->use()->name());
  for (auto* clause : rule->clause()) query.clauses.push_back(buildClause(clause));
  if (query.clauses.empty()) return ast::UseGraph{query.graph.value()};
  return query;
}

}  // namespace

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
    edge.selector = expressionIf(detail->selector);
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

ast::Statement buildStatement(Grammar::StatementContext* rule) {
  ast::Statement statement;
  statement.body = buildBody(rule->body());
  for (auto* prefix : rule->prefix()) {
    for (auto* option : prefix->option()) {
      statement.options.push_back({buildName(option->name()), option->optionValue()->getText()});
    }
    if (prefix->CYPHER() != nullptr) continue;
    statement.mode = prefix->EXPLAIN() != nullptr ? ast::Mode::Explain : ast::Mode::Profile;
    if (!std::holds_alternative<ast::Query>(statement.body)) {
      throw Error(ErrorKind::Semantic, "only a query has a plan to show", positionOf(prefix));
    }
  }
  return statement;
}

}  // namespace wend::parser
