// Builds statements and graph definitions.
#include <fmt/core.h>

#include "parser/builders.hpp"

namespace wend::parser {
namespace {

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
      requireFewNames(exposure, table.labels.size());
    } else {
      if (!table.properties) table.properties.emplace();
      for (auto* column : exposure->exposedColumn()) {
        table.properties->push_back({buildName(column->sqlName(0)), nameIf(column->sqlName(1))});
        requireFewNames(column, table.properties->size());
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
  if (auto* index = rule->indexStatement()) return buildIndexStatement(index);
  if (rule->showGraphs() != nullptr) return ast::ShowGraphs{};
  if (auto* control = rule->transactionControl()) {
    if (control->BEGIN() != nullptr) return ast::TransactionControl::Begin;
    return control->COMMIT() != nullptr ? ast::TransactionControl::Commit
                                        : ast::TransactionControl::Rollback;
  }
  if (rule->query() == nullptr) return ast::UseGraph{buildName(rule->use()->name())};
  ast::Query query = buildQuery(rule->query());
  if (rule->use() != nullptr) query.graph = buildName(rule->use()->name());
  query.usesGraph = query.graph || usesGraph(rule);
  return query;
}

}  // namespace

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
