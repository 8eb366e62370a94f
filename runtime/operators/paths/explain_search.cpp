#include "runtime/operators/paths/explain_search.hpp"

#include "codegen/visited_sql.hpp"
#include "codegen/walk_sql.hpp"
#include "runtime/operators/paths/path_finder.hpp"

namespace wend {
namespace {

using Statements = std::vector<SqlStatement>;

/// The statements of one side's rounds, in the order in which they run.
Statements roundOf(const ArcSource& source, Side side, const SearchChoice& choice, bool inTables) {
  Statements all;
  for (const ArcSelect& select : source.selects(side)) {
    const KeyedQuery query = arcQuery(source.context().dialect(), source.graph(), select);
    all.push_back(query.indexed ? query.probe : query.scan);
  }
  if (!inTables) return all;
  ScratchHome home(source);
  const Scratch scratch =
      home.scratch(1 + static_cast<int>(side), Labelling::PathTotal, choice.floors);
  const auto round = [&](const auto& own, const SqlList& labels) {
    const ExpansionSql expansion = expansionSql(scratch, source.selects(side), labels);
    if (!home.relays()) all = expansion.expand;
    all.insert(all.begin(), {own.choose, own.close});
    append(all, Statements{expansion.undecided, own.merge, own.radius});
  };
  if (choice.strategy == Strategy::Supersteps) {
    round(walkSql(scratch), walkLabels());
  } else {
    round(visitedSql(scratch), frontierLabels(scratch));
  }
  return all;
}

}  // namespace

Statements explainSearch(Execution& execution, const CheapestPaths& search, std::string& details,
                         Map& stats) {
  Context& context = execution.context;
  SearchRecord& record = execution.searches[&search];
  FinderBase base(context, record.counters);
  PathFinder finder(base, {context, execution.elements, search.choice, search.cost, std::nullopt});
  const Workload assumed{!search.fromOpen && !search.toOpen};
  const SearchChoice choice = record.choice ? *record.choice : finder.choose(search, assumed);
  const bool inTables = choice.state == State::Sql || record.counters.usedTables;
  details += "; " + choice.reason;
  stats["strategy"] = nameOf(choice.strategy);
  stats["state"] = nameOf(inTables ? State::Sql : State::Memory);
  stats["index"] = choice.index.empty() ? Value() : Value(choice.index);
  if (execution.profiled) {
    stats["rounds"] = record.counters.rounds.load();
    stats["visited"] = record.counters.visited.load();
    stats["arcs"] = record.counters.arcs.load();
    stats["threads"] = record.counters.threads.load();
    if (record.counters.onReplicas > 0) stats["onReplicas"] = record.counters.onReplicas.load();
  }
  const IndexReads reads = finder.explainIndex(choice);
  Statements statements = reads.statements;
  const auto addRounds = [&](const ArcSource& source) {
    for (const Side side : kSides) {
      if (side == Side::Forward ? search.fromOpen : search.toOpen) continue;
      append(statements, roundOf(source, side, choice, inTables));
      source.noticeMissingIndexes(side);
    }
  };
  if (choice.index.empty() || choice.onlyBounds) addRounds(finder.source());
  if (reads.arcs) addRounds(ArcSource::over(*reads.arcs, finder.source()));
  return statements;
}

}  // namespace wend
