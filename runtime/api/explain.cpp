#include "runtime/api/explain.hpp"

#include "core/strings.hpp"
#include "runtime/api/describe_step.hpp"
#include "runtime/operators/operators.hpp"
#include "runtime/operators/paths/explain_search.hpp"

namespace wend {
namespace {

using Time = std::chrono::steady_clock::duration;
using Statements = std::vector<SqlStatement>;

void gatherMatches(const std::vector<Mutation>& mutations,
                   std::vector<const Pipeline*>& pipelines) {
  for (const Mutation& mutation : mutations) {
    if (const auto* merge = std::get_if<Merge>(&mutation.action))
      pipelines.push_back(&merge->match);
    if (const auto* loop = std::get_if<Foreach>(&mutation.action))
      gatherMatches(loop->body, pipelines);
  }
}

/// The pipelines that a step runs on rows of its own making.
std::vector<const Pipeline*> subqueriesOf(const Step& step) {
  std::vector<const Pipeline*> pipelines;
  const auto gather = [&](const Expr& part) {
    if (part.plan) pipelines.push_back(&part.plan->body.steps);
    return false;
  };
  if (const auto* call = step.as<CallSubquery>()) pipelines.push_back(&call->subplan.body.steps);
  if (const auto* update = step.as<Update>()) gatherMatches(update->mutations, pipelines);
  if (const auto* filter = step.as<Filter>()) anyPart(filter->condition, gather);
  if (const auto* project = step.as<Project>()) {
    for (const Assignment& item : project->items) anyPart(item.value, gather);
  }
  if (const auto* all = step.as<Union>()) {
    for (const Branch& branch : all->branches) pipelines.push_back(&branch.steps);
  }
  return pipelines;
}

class Explainer {
 public:
  explicit Explainer(Execution& execution) : execution_(execution) {}

  std::vector<List> rows;

  void add(StepText text, const Statements& statements, Map stats, std::int64_t count, Time time) {
    List sql;
    for (const SqlStatement& statement : statements) addUnique(sql, Value(statement.text));
    if (execution_.profiled) {
      stats["rows"] = count;
      stats["ms"] = std::round(std::chrono::duration<double, std::micro>(time).count()) / 1000;
    }
    rows.push_back(
        {std::move(text.name), std::move(text.details), std::move(sql), std::move(stats)});
  }

  /// `before` is the time of whatever feeds the first step.
  void addPipeline(const Pipeline& steps, int depth, Time before) {
    for (std::size_t i = steps.size(); i-- > 0;) {
      const Step& step = steps[i];
      const StepRecord& record = execution_.steps[&step];
      const Time input = i > 0 ? execution_.steps[&steps[i - 1]].time : before;
      const auto* optional = step.as<Optional>();
      const bool nests = optional != nullptr && !optional->inner.empty();
      const Time others = nests ? execution_.steps[&optional->inner.back()].time : input;
      StepText text = describeStep(step);
      Map stats;
      if (depth > 0) stats["depth"] = depth;
      Statements statements;
      if (const auto* scan = step.as<NodeScan>()) statements = statementsOf(execution_, *scan);
      if (const auto* expand = step.as<Expand>()) statements = statementsOf(execution_, *expand);
      if (const auto* groups = step.as<Aggregate>()) statements = statementsOf(execution_, *groups);
      if (const auto* project = step.as<Project>()) statements = statementsOf(execution_, *project);
      if (step.is<Aggregate, Project>() && !statements.empty()) {
        text.details += ", in the database, which also does the earlier steps";
      }
      if (const auto* search = step.as<CheapestPaths>())
        statements = explainSearch(execution_, *search, text.details, stats);
      add(std::move(text), statements, std::move(stats), record.rows,
          std::max(record.time - others, Time()));
      if (nests) addPipeline(optional->inner, depth + 1, input);
      for (const Pipeline* inner : subqueriesOf(step)) addPipeline(*inner, depth + 1, {});
    }
  }

 private:
  Execution& execution_;
};

}  // namespace

std::vector<std::string> planColumns() { return {"operator", "details", "sql", "stats"}; }

std::vector<List> explain(Execution& execution, const Plan& plan) {
  std::vector<std::string> columns;
  for (const Variable& column : plan.columns) columns.push_back(column.name);
  Explainer explainer(execution);
  explainer.add({"Result", join(columns, ", ")}, {}, {},
                plan.steps.empty() ? 1 : execution.steps[&plan.steps.back()].rows, {});
  explainer.addPipeline(plan.steps, 0, {});
  return std::move(explainer.rows);
}

}  // namespace wend
