// CheapestPaths: from rows to tasks, and from the paths found back to rows.
#include "runtime/operators/operators.hpp"
#include "runtime/operators/paths/ban_reader.hpp"
#include "runtime/operators/paths/replicas.hpp"
#include "runtime/store/neighbours.hpp"

namespace wend {
namespace {

Workload workloadOf(std::span<const Task> tasks) {
  Workload workload;
  RefSet ends;
  for (const Task& task : tasks) {
    workload.singlePairs = workload.singlePairs && task.ends && task.ends->size() == 1;
    if (task.ends) ends.insert(task.ends->begin(), task.ends->end());
  }
  workload.endsPerRoot = static_cast<double>(ends.size()) / static_cast<double>(tasks.size());
  return workload;
}

PathRequest requestOf(Execution& execution, const CheapestPaths& search, List& row,
                      std::span<Task> tasks) {
  PathRequest request{
      search.count, search.hops, {}, search.path || search.edges, search.readsEdges};
  if (search.bans) request.bans = readBans(execution, *search.bans, row);
  // Where every edge costs the same, a bound on hops is one on the total, which is cheaper to keep.
  const auto* unit = search.cost.value.getIf<std::int64_t>();
  if (unit != nullptr && *unit > 0 && request.hops.high >= request.hops.low) {
    const double most = static_cast<double>(*unit) * static_cast<double>(*request.hops.high);
    for (Task& task : tasks) task.bound = std::min(task.bound, most);
    request.hops.high.reset();
  }
  return request;
}

void addRequirements(Execution& execution, const CheapestPaths& search, ArcSource& source,
                     Pairs& pairs) {
  for (std::size_t i = 0; !search.requirements.empty() && i < pairs.tasks().size(); ++i) {
    pairs.tasks()[i].accept = [&, &row = pairs.firstRowOf(i)](const Total& total,
                                                              const Route& route) {
      const FoundPath found{search.fromOpen ? route.nodes.front() : route.nodes.back(), total,
                            route};
      answersOf(source, search, std::span(&found, 1)).at(0).write(search, row);
      return allOf(search.requirements,
                   [&](const Expr& test) { return execution.evaluator.holds(test, row); });
    };
  }
}

/// SQL silently drops an edge whose selector is null, so this looks for one near the ends.
void lookForNullSelector(Execution& execution, const CheapestPaths& search, List row) {
  for (const Side side : kSides) {
    if (side == Side::Forward ? search.fromOpen : search.toOpen) continue;
    EdgeChoice choice{search.choice.direction, search.choice.types};
    if (side == Side::Backward) choice.direction = reversed(choice.direction);
    const Context& context = execution.context;
    const auto cheap = [&](const DirectedEdgeTable& directed) {
      constexpr double kFewRows = 10'000;
      return context.graph.canProbe(directed) ||
             context.connection.estimateRows(*directed.table->info) < kFewRows;
    };
    if (!allOf(context.graph.directedTables(choice.types, choice.direction), cheap)) continue;
    Neighbours neighbours(execution.context, execution.elements, choice);
    std::vector<Node> layer = {
        row[(side == Side::Forward ? search.from : search.to).slot].as<Node>()};
    RefSet seen = {refOf(layer.front())};
    constexpr std::size_t kMostNodes = 200;
    while (!layer.empty() && execution.nullSelector == nullptr) {
      for (const Neighbours::Steps& steps : neighbours.of(std::exchange(layer, {}))) {
        for (const auto& [edge, node] : *steps) {
          row[search.choice.edge.slot] = edge;
          const auto selects = [&](const Expr& selector) {
            return execution.selects(selector, row);
          };
          if (allOf(search.choice.selectors, selects) && seen.size() < kMostNodes &&
              seen.insert(refOf(node)).second) {
            layer.push_back(node);
          }
        }
      }
    }
  }
}

/// `afterNumbers` says whether an earlier group has given totals that are numbers.
Rows searchGroup(Execution& execution, const CheapestPaths& search, PathFinder& finder,
                 Replicas& replicas, RowGroup& group, bool afterNumbers) {
  Pairs pairs(execution, search, group.rows);
  const std::span<Task> tasks = pairs.tasks();
  const PathRequest request = requestOf(execution, search, group.rows.front(), tasks);
  addRequirements(execution, search, finder.source(), pairs);
  // Durations sort before all numbers, so a cutoff that is a number says nothing about them.
  if (search.nearestOnly && afterNumbers && finder.source().costsAreDurations()) {
    for (Task& task : tasks) task.cutoff = nullptr;
  }
  const Workload workload = workloadOf(tasks);
  const SearchChoice choice = finder.choose(search, workload);
  execution.searches[&search].choice = choice;

  const Replicas::Job job{group, tasks, request, workload, finder, choice};
  Generator<Answer> answers =
      replicas.suit(job) ? replicas.answer(job)
                         : answersOf(finder.source(), search, finder.run(choice, request, tasks));
  for (const Answer& answer : answers) {
    for (const List* waiting : pairs.rowsOf(answer.task, answer.end)) {
      List row = *waiting;
      answer.write(search, row);
      co_yield row;
    }
  }
}

}  // namespace

Rows run(Execution& execution, const CheapestPaths& step, Rows input) {
  Context& context = execution.context;
  SearchCounters& counters = execution.searches[&step].counters;
  if (step.nearestOnly) execution.cutoffs[step.total.slot] = kInfinity;

  Reservation memory(context.budget, "the pairs of a search");
  std::optional<FinderBase> base;
  // It keeps its arcs for as long as selector and cost read the same values.
  std::optional<PathFinder> finder;
  Replicas replicas(execution, step);
  List arcValues;
  std::optional<List> lastRow;
  bool anyPath = false;
  bool anyNumber = false;
  for (;;) {
    std::vector<RowGroup> groups = takeGroups(execution, step, input, memory);
    if (groups.empty()) break;
    for (RowGroup& group : groups) {
      if (!base) base.emplace(context, counters);
      if (!finder || arcValues != group.arcValues) {
        arcValues = group.arcValues;
        finder.emplace(*base, ArcSource(context, execution.elements, step.choice, step.cost,
                                        group.rows.front()));
      }
      lastRow = group.rows.front();
      for (List& row : searchGroup(execution, step, *finder, replicas, group, anyNumber)) {
        anyNumber = anyNumber || row[step.total.slot].isNumber();
        anyPath = anyPath || row[step.from.slot] != row[step.to.slot];
        co_yield row;
      }
    }
  }
  if (anyPath || !lastRow || step.choice.selectors.empty()) co_return;
  try {
    lookForNullSelector(execution, step, *lastRow);
  } catch (const Error& error) {
    // An error on an edge that the search never read must not fail the query.
    if (error.kind() >= ErrorKind::Connection) throw;
  }
}

}  // namespace wend
