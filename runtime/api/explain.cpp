#include "runtime/api/explain.hpp"

#include "codegen/visited_sql.hpp"
#include "codegen/walk_sql.hpp"
#include "core/strings.hpp"
#include "runtime/api/describe_step.hpp"
#include "runtime/operators/operators.hpp"
#include "runtime/search/fem/sql_expansion.hpp"

namespace wend {
namespace {

using Duration = std::chrono::steady_clock::duration;
using Statements = std::vector<SqlStatement>;

/// The statements of one side's rounds, in the order in which they run.
Statements roundOf(const ArcSource& source, Side side, Strategy strategy, bool inTables) {
  const Context& context = source.context();
  Statements all;
  if (!inTables) {
    for (const ArcSelect& arm : source.arms(side)) {
      const KeyedQuery query = arcQuery(context.dialect(), context.graph, arm);
      all.push_back(query.indexed ? query.probe : query.scan);
    }
    return all;
  }
  const Scratch scratch = scratchFor(context, 1 + static_cast<int>(side));
  const auto round = [&](const auto& own, const SqlList& labels) {
    const ExpansionSql expansion = expansionSql(scratch, source.arms(side), labels);
    all = {own.choose, own.close};
    append(all, expansion.expand);
    append(all, Statements{expansion.undecided, own.merge, own.radius});
  };
  if (strategy == Strategy::Supersteps) {
    round(walkSql(scratch), walkLabels());
  } else {
    round(visitedSql(scratch), {});
  }
  return all;
}

class Explainer {
 public:
  explicit Explainer(Execution& execution) : execution_(execution) {}

  std::vector<List> rows;

  void add(StepText text, const Statements& statements, Map stats, std::int64_t count,
           Duration time) {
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
  void addPipeline(const Pipeline& steps, int depth, Duration before) {
    for (std::size_t i = steps.size(); i-- > 0;) {
      const Step& step = steps[i];
      const StepRecord& record = execution_.steps[&step];
      const Duration input = i > 0 ? execution_.steps[&steps[i - 1]].time : before;
      const auto* optional = step.as<Optional>();
      const bool nests = optional != nullptr && !optional->inner.empty();
      const Duration others = nests ? execution_.steps[&optional->inner.back()].time : input;
      StepText text = describeStep(step);
      Map stats;
      if (depth > 0) stats["depth"] = depth;
      Statements statements;
      if (const auto* scan = step.as<NodeScan>()) statements = statementsOf(execution_, *scan);
      if (const auto* expand = step.as<Expand>()) statements = statementsOf(execution_, *expand);
      if (const auto* search = step.as<CheapestPaths>())
        statements = addSearch(*search, text, stats);
      add(std::move(text), statements, std::move(stats), record.rows,
          std::max(record.time - others, Duration()));
      if (nests) addPipeline(optional->inner, depth + 1, input);
    }
  }

 private:
  Statements addSearch(const CheapestPaths& search, StepText& text, Map& stats) {
    Context& context = execution_.context;
    const SearchRecord& record = execution_.searches[&search];
    const ArcSource source(context, execution_.elements, search.choice, search.cost, std::nullopt);
    const Workload assumed{!search.fromOpen && !search.toOpen};
    const SearchChoice choice = record.choice
                                    ? *record.choice
                                    : chooseSearch(search, assumed, source.statistics(),
                                                   context.connection.costs(), context.options);
    const bool inTables = choice.state == State::Sql || record.counters.usedTables;
    text.details += "; " + choice.reason;
    stats["strategy"] = nameOf(choice.strategy);
    stats["state"] = nameOf(inTables ? State::Sql : State::Memory);
    stats["index"] = nullptr;
    if (execution_.profiled) {
      stats["rounds"] = record.counters.rounds.load();
      stats["visited"] = record.counters.visited.load();
      stats["arcs"] = record.counters.arcs.load();
      stats["threads"] = record.counters.threads.load();
    }
    Statements statements;
    for (const Side side : kSides) {
      if (side == Side::Forward ? search.fromOpen : search.toOpen) continue;
      append(statements, roundOf(source, side, choice.strategy, inTables));
      for (const ArcSelect& arm : source.arms(side)) context.noticeMissingIndexes(arm.arm);
    }
    return statements;
  }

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
