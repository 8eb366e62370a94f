#include "runtime/operators/paths/explain_search.hpp"

#include "codegen/visited_sql.hpp"
#include "codegen/walk_sql.hpp"
#include "runtime/search/fem/sql_expansion.hpp"

namespace wend {
namespace {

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

}  // namespace

Statements explainSearch(Execution& execution, const CheapestPaths& search, std::string& details,
                         Map& stats) {
  Context& context = execution.context;
  const SearchRecord& record = execution.searches[&search];
  const ArcSource source(context, execution.elements, search.choice, search.cost, std::nullopt);
  const Workload assumed{!search.fromOpen && !search.toOpen};
  const SearchChoice choice = record.choice
                                  ? *record.choice
                                  : chooseSearch(search, assumed, source.statistics(),
                                                 context.connection.costs(), context.options);
  const bool inTables = choice.state == State::Sql || record.counters.usedTables;
  details += "; " + choice.reason;
  stats["strategy"] = nameOf(choice.strategy);
  stats["state"] = nameOf(inTables ? State::Sql : State::Memory);
  stats["index"] = nullptr;
  if (execution.profiled) {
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

}  // namespace wend
