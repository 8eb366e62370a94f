#include "runtime/api/explain.hpp"

#include "core/strings.hpp"
#include "runtime/api/describe_step.hpp"
#include "runtime/operators/operators.hpp"
#include "runtime/operators/paths/explain_search.hpp"

namespace wend {
namespace {

using Time = std::chrono::steady_clock::duration;
using Statements = std::vector<SqlStatement>;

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
      if (const auto* search = step.as<CheapestPaths>())
        statements = explainSearch(execution_, *search, text.details, stats);
      add(std::move(text), statements, std::move(stats), record.rows,
          std::max(record.time - others, Time()));
      if (nests) addPipeline(optional->inner, depth + 1, input);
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
