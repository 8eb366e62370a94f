// Builds queries and their clauses.
#include "core/utility.hpp"
#include "parser/builders.hpp"

namespace wend::parser {
namespace {

using SetKind = ast::SetItem::Kind;

ast::Match buildMatch(Grammar::MatchClauseContext* rule) {
  ast::Match match;
  match.optional = rule->OPTIONAL() != nullptr;
  match.patterns = buildPatterns(rule->pattern());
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
  ast::Call call{buildDottedName(rule)};
  if (rule->LPAREN() != nullptr) call.arguments = buildExpressions(rule->expressions());
  for (auto* item : rule->yieldItem()) {
    const ast::Name column = buildName(item->name());
    call.yields.push_back({column, nameIf(item->variable()).value_or(column)});
  }
  call.yieldsAll = rule->STAR() != nullptr;
  call.where = whereIf(rule->where());
  return call;
}

ast::Subquery buildSubquery(Grammar::SubqueryClauseContext* rule) {
  ast::Subquery subquery{buildQuery(rule->query()), rule->OPTIONAL() != nullptr};
  if (rule->LPAREN() != nullptr) subquery.imports = names(rule->variable());
  subquery.importsAll = rule->STAR() != nullptr;
  return subquery;
}

ast::LoadCsv buildLoad(Grammar::LoadClauseContext* rule) {
  ast::LoadCsv load{buildExpression(rule->expression()), buildName(rule->variable()),
                    rule->HEADERS() != nullptr};
  if (rule->delimiter == nullptr) return load;
  const std::string delimiter = buildLiteral(rule->delimiter).as<std::string>();
  if (delimiter.size() != 1) {
    throw Error(ErrorKind::Argument, "a FIELDTERMINATOR is one ASCII character",
                positionOf(rule->delimiter));
  }
  load.delimiter = delimiter.front();
  return load;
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

ast::SetItem labelItem(SetKind kind, Expr target, Grammar::LabelsContext* labels) {
  ast::SetItem item{kind, std::move(target)};
  for (const ast::Name& label : names(labels->name())) addUnique(item.labels, label.text);
  return item;
}

/// Splits n.p or n[p] into its owner and its key.
ast::SetItem propertyItem(Expr target, Expr value) {
  if (target.kind != ExprKind::Property && target.kind != ExprKind::Index) {
    throw Error(ErrorKind::Syntax, "this is neither a property nor a label", target.position,
                "write n.name or n:Label");
  }
  Expr key = target.kind == ExprKind::Index ? target.operands[1]
                                            : Expr::literal(target.name, target.position);
  return {SetKind::Property, std::move(target.operands[0]), std::move(key), std::move(value)};
}

void addSetItems(Grammar::SetItemsContext* rule, ast::Set& set) {
  for (auto* item : rule->setItem()) {
    Expr target = buildAssignee(item->assignee());
    if (item->labels() != nullptr) {
      set.items.push_back(labelItem(SetKind::AddLabels, std::move(target), item->labels()));
    } else if (item->EQ() != nullptr && !item->assignee()->suffix().empty()) {
      set.items.push_back(propertyItem(std::move(target), buildExpression(item->expression())));
    } else {
      set.items.push_back({item->EQ() != nullptr ? SetKind::AllProperties : SetKind::SomeProperties,
                           std::move(target),
                           {},
                           buildExpression(item->expression())});
    }
  }
}

ast::Clause buildUpdate(Grammar::UpdateClauseContext* rule) {
  const Position position = positionOf(rule->start);
  if (rule->CREATE() != nullptr) return {position, ast::Create{buildPatterns(rule->pattern())}};
  if (rule->DELETE() != nullptr) {
    return {position,
            ast::Delete{buildExpressions(rule->expressions()), rule->DETACH() != nullptr}};
  }
  if (rule->MERGE() != nullptr) {
    ast::Merge merge{std::move(buildPatterns(rule->pattern()).front())};
    for (auto* action : rule->mergeAction()) {
      addSetItems(action->setItems(), action->CREATE() != nullptr ? merge.onCreate : merge.onMatch);
    }
    return {position, std::move(merge)};
  }
  if (rule->FOREACH() != nullptr) {
    ast::Foreach loop{buildName(rule->variable()), buildExpression(rule->expression())};
    for (auto* inner : rule->updateClause()) loop.clauses.push_back(buildUpdate(inner));
    return {position, std::move(loop)};
  }
  ast::Set set;
  if (rule->setItems() != nullptr) addSetItems(rule->setItems(), set);
  for (auto* item : rule->removeItem()) {
    Expr target = buildAssignee(item->assignee());
    set.items.push_back(item->labels() != nullptr
                            ? labelItem(SetKind::RemoveLabels, std::move(target), item->labels())
                            : propertyItem(std::move(target), {}));
  }
  return {position, std::move(set)};
}

ast::Clause buildClause(Grammar::ClauseContext* rule) {
  const Position position = positionOf(rule->start);
  if (auto* update = rule->updateClause()) return buildUpdate(update);
  if (auto* match = rule->matchClause()) return {position, buildMatch(match)};
  if (auto* call = rule->callClause()) return {position, buildCall(call)};
  if (auto* subquery = rule->subqueryClause()) return {position, buildSubquery(subquery)};
  if (auto* load = rule->loadClause()) return {position, buildLoad(load)};
  if (auto* unwind = rule->unwindClause()) {
    return {position,
            ast::Unwind{buildExpression(unwind->expression()), buildName(unwind->variable())}};
  }
  if (auto* with = rule->withClause()) {
    return {position, buildProjection(with->projection(), false, with->where())};
  }
  return {position, buildProjection(rule->returnClause()->projection(), true, nullptr)};
}

ast::Query buildClauses(Grammar::ClausesContext* rule) {
  ast::Query query;
  query.clauses.reserve(rule->children.size());
  for (auto* clause : rule->clause()) query.clauses.push_back(buildClause(clause));
  return query;
}

}  // namespace

ast::Query buildQuery(Grammar::QueryContext* rule) {
  const auto rest = rule->unionPart();
  if (rest.empty()) return buildClauses(rule->clauses());
  ast::Union all{{buildClauses(rule->clauses())}, rest.front()->ALL() != nullptr};
  for (auto* part : rest) {
    if ((part->ALL() != nullptr) != all.all) {
      throw Error(ErrorKind::Syntax, "a query cannot mix UNION and UNION ALL",
                  positionOf(part->start), "put the parts of one kind inside CALL { }");
    }
    all.parts.push_back(buildClauses(part->clauses()));
  }
  ast::Query query;
  query.clauses.push_back({positionOf(rest.front()->start), std::move(all)});
  return query;
}

}  // namespace wend::parser
