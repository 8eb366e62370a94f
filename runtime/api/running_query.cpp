#include "runtime/api/running_query.hpp"

#include "planner/binder.hpp"
#include "runtime/api/explain.hpp"
#include "runtime/operators/operators.hpp"
#include "runtime/store/labels.hpp"

namespace wend {

RunningQuery::RunningQuery(Connection& connection, const Environment& environment, Host host,
                           Graph graph, const Options& options, const ast::Query& query,
                           ast::Mode mode, const Map& parameters)
    : context_{connection, environment.interrupt, std::move(graph), options},
      mode_(mode),
      plan_(planQuery(query, context_.graph, parameters, environment)),
      execution_(context_, plan_.slots, mode == ast::Mode::Profile),
      rows_(mode == ast::Mode::Run ? results() : planRows()) {
  context_.notices = plan_.notices;
  execution_.host = std::move(host);
  for (const auto& subplan : plan_.subplans) {
    subplan->evaluate = [this, inner = subplan.get()](const List& arguments) {
      return evaluateSubquery(execution_, *inner, arguments);
    };
  }
  if (ast::writes(query)) {
    execution_.writer = &writer_.emplace(context_, execution_.elements);
  } else if (context_.graph.nodeTables.empty() &&
             ast::anyClause(query.clauses,
                            [](const ast::Clause& clause) { return clause.is<ast::Match>(); })) {
    context_.notice({"the database has no graph, so it reads as empty",
                     {},
                     "add nodes with CREATE, declare a graph over your tables with CREATE PROPERTY "
                     "GRAPH, or use wend import"});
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
    if (plan_.columns.empty()) continue;
    List values;
    values.reserve(plan_.columns.size());
    for (const Variable& column : plan_.columns) values.push_back(row[column.slot]);
    co_yield values;
  }
  if (writer_) writer_->finish();
  if (execution_.foundNothing && changes().toString().empty()) explainMissingRows();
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
  constexpr std::size_t kMostKnown = 1000;
  for (const std::string& name : labelsOf(context_, label.onEdges)) {
    if (name == label.name.text) return;
    if (known.size() < kMostKnown) known.push_back(name);
  }
  context_.notice(unknownLabel(label.name, label.onEdges, known));
}

}  // namespace wend
