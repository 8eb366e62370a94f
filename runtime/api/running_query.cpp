#include "runtime/api/running_query.hpp"

#include "codegen/element_sql.hpp"
#include "planner/binder.hpp"
#include "planner/planner.hpp"
#include "runtime/api/explain.hpp"

namespace wend {

RunningQuery::RunningQuery(Connection& connection, const Interrupt& interrupt, Graph graph,
                           const Options& options, const ast::Query& query, ast::Mode mode,
                           const Map& parameters)
    : context_{connection, interrupt, std::move(graph), options},
      mode_(mode),
      plan_(planQuery(query, context_.graph, parameters, options)),
      execution_(context_, plan_.slots, mode == ast::Mode::Profile),
      rows_(mode == ast::Mode::Run ? results() : planRows()) {
  context_.notices = plan_.notices;
  const auto matches = [](const ast::Clause& clause) {
    return std::holds_alternative<ast::Match>(clause.body);
  };
  if (context_.graph.nodeTables.empty() && anyOf(query.clauses, matches)) {
    context_.notice(
        {"the database has no graph, so it reads as empty",
         {},
         "declare one over your tables with CREATE PROPERTY GRAPH, or use wend import"});
  }
}

std::vector<std::string> RunningQuery::columns() const {
  if (mode_ != ast::Mode::Run) return planColumns();
  std::vector<std::string> names;
  for (const Variable& column : plan_.columns) names.push_back(column.name);
  return names;
}

Rows RunningQuery::results() {
  std::vector<List> start = {List(plan_.slots)};
  for (const List& row : runPipeline(execution_, plan_.steps, eachOf(start))) {
    List values;
    values.reserve(plan_.columns.size());
    for (const Variable& column : plan_.columns) values.push_back(row[column.slot]);
    co_yield values;
  }
  if (anyOf(execution_.steps, [](const auto& step) { return step.second.rows == 0; })) {
    explainMissingRows();
  }
}

Rows RunningQuery::planRows() {
  if (mode_ == ast::Mode::Profile) {
    for (Rows rows = results(); rows.next() != nullptr;) continue;
  }
  for (List& row : explain(execution_, plan_)) co_yield row;
}

/// These checks read the database, so they wait until a step has come up empty.
void RunningQuery::explainMissingRows() {
  if (const Expr* selector = execution_.nullSelector) {
    context_.notice({"this selector is null for some edges, which leaves them out",
                     selector->position,
                     fmt::format("to keep them, write coalesce({}, true)", toString(*selector))});
  }
  for (const UnconfirmedLabel& label : plan_.unconfirmedLabels) confirmLabel(label);
}

void RunningQuery::confirmLabel(const UnconfirmedLabel& label) {
  std::vector<std::string> known;
  const auto gather = [&](const ElementTable& table) {
    for (const std::string& name : table.shape->labels) addUnique(known, name);
    if (!table.dynamicLabel) return;
    constexpr std::size_t kMostKnown = 1000;
    for (const List& row : context_.connection.stream(dynamicLabelsOf(context_.dialect(), table))) {
      for (const std::string& name : labelsIn(row[0])) {
        if (known.size() < kMostKnown || name == label.name.text) addUnique(known, name);
      }
      if (contains(known, label.name.text)) return;
    }
  };
  if (label.onEdges) {
    std::ranges::for_each(context_.graph.edgeTables, gather);
  } else {
    std::ranges::for_each(context_.graph.nodeTables, gather);
  }
  if (!contains(known, label.name.text))
    context_.notice(unknownLabel(label.name, label.onEdges, known));
}

}  // namespace wend
