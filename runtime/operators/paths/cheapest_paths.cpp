// CheapestPaths: from rows to tasks, and from the paths found back to rows.
#include "core/limits.hpp"
#include "runtime/index/path_finder.hpp"
#include "runtime/operators/operators.hpp"
#include "runtime/operators/paths/ban_reader.hpp"
#include "runtime/operators/paths/pairs.hpp"
#include "runtime/store/neighbours.hpp"

namespace wend {
namespace {

/// What a path puts into a row.
struct Answer {
  Value total;
  Value openEnd;
  Value edges;
  Value path;
};

class Answers {
 public:
  Answers(Execution& execution, const CheapestPaths& search)
      : elements_(execution.elements), search_(search) {}

  /// Reads the nodes and edges of all the paths at once. A path to a key that no node has gives
  /// nothing.
  std::vector<std::optional<Answer>> of(std::span<const Found> paths) const {
    const bool open = search_.fromOpen || search_.toOpen;
    std::vector<ElementRef> nodeRefs;
    std::vector<ElementRef> edgeRefs;
    for (const Found& found : paths) {
      if (open) nodeRefs.push_back(found.end);
      if (search_.path) nodeRefs.push_back(found.route.nodes.front());
      if (search_.path || search_.edges) append(edgeRefs, found.route.edges);
    }
    const auto nodes = elements_.nodes(nodeRefs);
    const auto edges = elements_.edges(edgeRefs);
    auto node = nodes.begin();
    auto edge = edges.begin();
    const bool routed = search_.path || search_.edges;
    std::vector<std::optional<Answer>> answers;
    for (const Found& found : paths) {
      if (open && !*node) {
        answers.emplace_back();
        node += search_.path ? 2 : 1;
        if (routed) edge += std::ssize(found.route.edges);
        continue;
      }
      Answer& answer = answers.emplace_back().emplace(Answer{totalOf(found.total)});
      if (open) answer.openEnd = present(*node++);
      if (!routed) continue;
      Path path;
      if (search_.path) path.nodes.push_back(present(*node++));
      for (std::size_t i = 0; i < found.route.edges.size(); ++i) {
        const Relationship& next = path.relationships.emplace_back(present(*edge++));
        const bool along = refOf(next.end()) == found.route.nodes[i + 1];
        path.nodes.push_back(along ? next.end() : next.start());
      }
      if (search_.edges) answer.edges = List(path.relationships.begin(), path.relationships.end());
      if (search_.path) answer.path = std::move(path);
    }
    return answers;
  }

  void write(const Answer& answer, List& row) const {
    row[search_.total.slot] = answer.total;
    if (search_.fromOpen) row[search_.from.slot] = answer.openEnd;
    if (search_.toOpen) row[search_.to.slot] = answer.openEnd;
    if (search_.edges) row[search_.edges->slot] = answer.edges;
    if (search_.path) row[search_.path->slot] = answer.path;
  }

 private:
  template <class T>
  const T& present(const std::optional<T>& element) const {
    if (element) return *element;
    throw Error(ErrorKind::Data, "a row on the path cannot be found again by its key",
                search_.position,
                "give its table or view a KEY that is unique, stable and never null");
  }

  Value totalOf(const Total& total) const {
    if (total.fractional) return total.value;
    if (total.value < limits::kExactTotal) return static_cast<std::int64_t>(total.value);
    throw Error(ErrorKind::Arithmetic, "a total of integer costs overflows 2^53",
                search_.cost.position, fmt::format("write toFloat({})", toString(search_.cost)));
  }

  Elements& elements_;
  const CheapestPaths& search_;
};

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

Demand demandOf(Execution& execution, const CheapestPaths& search, List& row,
                std::span<Task> tasks) {
  Demand demand{search.count, search.hops, {}, search.path || search.edges};
  if (search.bans) demand.bans = readBans(execution, *search.bans, row);
  // Where every edge costs the same, a bound on hops is one on the total, which is cheaper to keep.
  const auto* unit = search.cost.value.getIf<std::int64_t>();
  if (unit != nullptr && *unit > 0 && demand.hops.high >= demand.hops.low) {
    const double most = static_cast<double>(*unit) * static_cast<double>(*demand.hops.high);
    for (Task& task : tasks) task.bound = std::min(task.bound, most);
    demand.hops.high.reset();
  }
  return demand;
}

void addRequirements(Execution& execution, const CheapestPaths& search, Pairs& pairs) {
  for (std::size_t i = 0; !search.requirements.empty() && i < pairs.tasks().size(); ++i) {
    pairs.tasks()[i].accept = [&, &row = pairs.firstRowOf(i)](const Total& total,
                                                              const Route& route) {
      const Answers answers(execution, search);
      const Found found{search.fromOpen ? route.nodes.front() : route.nodes.back(), total, route};
      answers.write(answers.of(std::span(&found, 1)).front().value(), row);
      return allOf(search.requirements,
                   [&](const Expr& test) { return execution.evaluator.holds(test, row); });
    };
  }
}

/// SQL drops an edge whose selector is null without a word, so this looks for one near the ends.
void lookForNullSelector(Execution& execution, const CheapestPaths& search, List row) {
  for (const Side side : kSides) {
    if (side == Side::Forward ? search.fromOpen : search.toOpen) continue;
    EdgeChoice choice{search.choice.direction, search.choice.types};
    if (side == Side::Backward) choice.direction = reversed(choice.direction);
    const Context& context = execution.context;
    const auto cheap = [&](const Arm& arm) {
      constexpr double kFewRows = 10'000;
      return context.graph.canProbe(arm) ||
             context.connection.estimateRows(*arm.table->info) < kFewRows;
    };
    if (!allOf(context.graph.arms(choice.types, choice.direction), cheap)) continue;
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

Rows searchGroup(Execution& execution, const CheapestPaths& search, PathFinder& finder,
                 std::vector<List>& rows) {
  Pairs pairs(execution, search, rows);
  const std::span<Task> tasks = pairs.tasks();
  const Demand demand = demandOf(execution, search, rows.front(), tasks);
  addRequirements(execution, search, pairs);
  const SearchChoice choice = finder.choose(search, workloadOf(tasks));
  execution.searches[&search].choice = choice;

  const Answers answers(execution, search);
  Generator<Found> paths = finder.run(choice, demand, tasks);
  // Paths are read in batches that grow with the number given, so that a LIMIT wastes few.
  constexpr std::size_t kMostElements = 4096;
  std::vector<Found> batch;
  for (std::size_t given = 0;; given += batch.size()) {
    batch.clear();
    for (std::size_t size = 0; batch.size() <= given / 8 && size < kMostElements;) {
      Found* found = paths.next();
      if (found == nullptr) break;
      size += found->route.edges.size() + 1;
      batch.push_back(std::move(*found));
    }
    if (batch.empty()) break;
    const auto read = answers.of(batch);
    for (std::size_t i = 0; i < batch.size(); ++i) {
      const std::optional<Answer>& answer = read[i];
      if (!answer) continue;
      for (const List* waiting : pairs.rowsOf(batch[i])) {
        List row = *waiting;
        answers.write(*answer, row);
        co_yield row;
      }
    }
  }
}

}  // namespace

Rows run(Execution& execution, const CheapestPaths& step, Rows input) {
  Context& context = execution.context;
  SearchCounters& counters = execution.searches[&step].counters;
  counters.profiled = execution.profiled;
  if (step.nearestOnly) execution.cutoffs[step.total.slot] = kInfinity;

  Reservation memory(context.budget, "the pairs of a search");
  std::optional<FinderBase> base;
  // It keeps its arcs for as long as selector and cost read the same values.
  std::optional<PathFinder> finder;
  List arcValues;
  std::optional<List> fruitless;
  bool anyPath = false;
  for (;;) {
    std::vector<RowGroup> groups = takeGroups(execution, step, input, memory);
    if (groups.empty()) break;
    for (RowGroup& group : groups) {
      if (!base) base.emplace(context, counters);
      if (!finder || arcValues != group.arcValues) {
        arcValues = group.arcValues;
        finder.emplace(
            *base, execution.elements,
            ArcSource(context, execution.elements, step.choice, step.cost, group.rows.front()));
      }
      fruitless = group.rows.front();
      for (List& row : searchGroup(execution, step, *finder, group.rows)) {
        anyPath = anyPath || row[step.from.slot] != row[step.to.slot];
        co_yield row;
      }
    }
  }
  if (anyPath || !fruitless || step.choice.selectors.empty()) co_return;
  try {
    lookForNullSelector(execution, step, *fruitless);
  } catch (const Error& error) {
    // A fault on an edge that the search never read is none of its business.
    if (error.kind() >= ErrorKind::Connection) throw;
  }
}

}  // namespace wend
