#include "runtime/operators/paths/path_finder.hpp"

#include "runtime/index/given_paths.hpp"
#include "runtime/index/hierarchy/hierarchy_search.hpp"
#include "runtime/index/landmarks/landmarks.hpp"
#include "runtime/index/segments/segments.hpp"
#include "runtime/index/step_reader.hpp"

namespace wend {
namespace {

/// Scratch tables differ by index, and for segments by whether some are masked.
constexpr std::int64_t kScratchPerIndex = 2 * SearchSpace::kScratchNumbers;

/// An index that fits has sampled the graph already.
GraphStatistics statisticsOf(FinderBase& base, const ArcSource& source,
                             const std::vector<IndexOffer>& offers) {
  const IndexOffer* usable = findIf(offers, std::mem_fn(&IndexOffer::usable));
  if (!base.graph) base.graph = usable != nullptr ? usable->facts.graph : source.statistics();
  return *base.graph;
}

/// For what the index leaves to a search on the edges.
SearchChoice withoutIndex(SearchChoice choice) {
  choice.strategy = Strategy::Window;
  choice.floors.clear();
  return choice;
}

/// Gives more paths each time, so that a LIMIT wastes few and many take few statements.
std::vector<Found> takeSome(Generator<Found>& paths, std::span<const Task> tasks,
                            std::size_t& given) {
  constexpr std::size_t kMostAtOnce = 64;
  std::vector<Found> some;
  while (some.size() <= std::min(given / 4, kMostAtOnce)) {
    Found* path = paths.next();
    if (path == nullptr) break;
    if (path->end != tasks[path->task].root) some.push_back(std::move(*path));
  }
  given += some.size();
  return some;
}

}  // namespace

FinderBase::FinderBase(Context& context, SearchCounters& shared)
    : counters(shared),
      indexes(context),
      firstScratch(context.connection.takeScratchNumbers(SearchSpace::kScratchNumbers +
                                                         kScratchPerIndex * std::ssize(indexes))) {}

PathFinder::PathFinder(FinderBase& base, Elements& elements, ArcSource source)
    : base_(base),
      elements_(elements),
      source_(std::move(source)),
      offers_(base.indexes.offers(source_)),
      space_{source_, statisticsOf(base, source_, offers_), base.counters, base.firstScratch} {}

PathFinder::~PathFinder() {
  if (keepsArcs_ && base_.kept) base_.kept->keep(*space_.store);
}

SearchChoice PathFinder::choose(const CheapestPaths& search, const Workload& workload) {
  Context& context = source_.context();
  std::vector<Notice> notices;
  Options options = context.options;
  // A second connection would have snapshots of its own on the other servers.
  if (source_.remote()) options.threads = 1;
  SearchChoice choice =
      chooseWithIndexes(search, workload, space_.graph, source_.costs(), options, offers_, notices);
  for (Notice& notice : notices) context.notice(std::move(notice));
  return choice;
}

PathFinder::Use PathFinder::useOf(const SearchChoice& choice) const {
  const auto place = std::ranges::find(offers_, choice.index, &IndexOffer::name) - offers_.begin();
  const auto at = static_cast<std::size_t>(place);
  return {base_.indexes[at], offers_[at].fit,
          base_.firstScratch + SearchSpace::kScratchNumbers + place * kScratchPerIndex};
}

Generator<Found> PathFinder::run(const SearchChoice& choice, const Demand& demand,
                                 std::span<const Task> tasks) {
  space_.bounds = nullptr;
  // A profile shows what the statement takes by itself.
  if (!keepsArcs_ && choice.state != State::Sql && !base_.counters.profiled) {
    if (!base_.kept) base_.kept.emplace(source_.context());
    base_.kept->restore(*space_.store);
    keepsArcs_ = true;
  }
  if (choice.index.empty()) return runTasks(space_, choice, demand, tasks);
  return runWithinBudget(choice, demand, tasks);
}

Generator<Found> PathFinder::runWithinBudget(SearchChoice choice, const Demand& demand,
                                             std::span<const Task> tasks) {
  const Use use = useOf(choice);
  if (use.index.facts.durationGrain > 0) {
    source_.scale().noteGrain(use.index.facts.durationGrain);
  } else if (use.index.facts.integers || use.index.facts.floats) {
    source_.scale().noteNumbers();
  }
  GivenPaths given(demand);
  try {
    for (Found& path : choice.onlyBounds ? runWithBounds(use, withoutIndex(choice), demand, tasks)
                                         : runOnIndex(use, choice, demand, tasks)) {
      given.add(path);
      co_yield path;
    }
    co_return;
  } catch (const OverBudget&) {
    source_.context().notice(
        {fmt::format("the search goes on without the path index `{}`, which needs more memory",
                     choice.index),
         {},
         "raise the option `memory`"});
  }
  space_.bounds = nullptr;
  space_.store = space_.freshStore();
  choice = withoutIndex(choice);
  const std::size_t first = given.task();
  for (Found& path : runTasks(space_, choice, demand, tasks.subspan(first))) {
    path.task += first;
    if (given.lacks(path)) co_yield path;
  }
}

Generator<Found> PathFinder::runWithBounds(Use use, SearchChoice choice, const Demand& demand,
                                           std::span<const Task> tasks) {
  Context& context = source_.context();
  std::optional<Hierarchy> hierarchy;
  std::unique_ptr<LowerBounds> bounds;
  if (use.index.kind == IndexKind::Landmarks) {
    bounds = std::make_unique<LandmarkBounds>(context, use.index, use.fit);
  } else {
    bounds = std::make_unique<HierarchyBounds>(
        hierarchy.emplace(context, use.index, use.fit.reversed, base_.counters));
  }
  space_.bounds = bounds.get();
  for (Found& path : runTasks(space_, choice, demand, tasks)) co_yield path;
}

Generator<Found> PathFinder::runOnIndex(Use use, SearchChoice choice, const Demand& demand,
                                        std::span<const Task> tasks) {
  const IndexFacts& facts = use.index.facts;
  Solver solver(space_, withoutIndex(choice), demand);
  // A node reaches itself by no edge or by a cycle, and an index knows of neither. Those paths come
  // before the others of their task, so that tasks are finished in order.
  std::size_t started = 0;
  const auto roundTripsUpTo = [&](std::size_t end) {
    std::vector<Found> paths;
    for (; started < end; ++started) {
      const Task& task = tasks[started];
      if (task.ends && !contains(*task.ends, task.root)) continue;
      const Task alone = task.with({task.root});
      for (Found& path : solver.solve(alone)) paths.emplace_back(std::move(path)).task = started;
    }
    return paths;
  };

  // Where costs are of both types, only the edges tell that of the total.
  const bool routed =
      demand.wantsRoutes || (facts.integers && facts.floats) || !demand.bans.empty();
  const Demand onIndex{1, {0, std::nullopt}, demand.bans, routed};
  Generator<Found> paths = searchIndex(use, choice, onIndex, tasks);
  std::optional<StepReader> steps;
  if (StepReader::suits(source_, demand, tasks)) steps.emplace(source_);
  for (std::size_t given = 0;;) {
    std::vector<Found> some = takeSome(paths, tasks, given);
    if (some.empty()) break;
    if (routed && use.index.kind == IndexKind::Segments) {
      Segments(source_.context(), use.index, use.fit.reversed).unpack(some);
    }
    const bool whole =
        steps && std::ranges::all_of(some, [&](Found& path) { return steps->fillIn(path); });
    if (routed && !whole) findEdges(space_, solver, some);
    for (Found& path : some) {
      for (Found& roundTrip : roundTripsUpTo(path.task + 1)) co_yield roundTrip;
      if (!routed) path.total.fractional = facts.floats;
      if (!demand.wantsRoutes) path.route = {};
      co_yield path;
    }
  }
  for (Found& roundTrip : roundTripsUpTo(tasks.size())) co_yield roundTrip;
}

Generator<Found> PathFinder::searchIndex(Use use, SearchChoice choice, Demand demand,
                                         std::span<const Task> tasks) {
  Context& context = source_.context();
  const IndexFacts& facts = use.index.facts;
  std::optional<Hierarchy> hierarchy;
  if (use.index.kind == IndexKind::Hierarchy) {
    hierarchy.emplace(context, use.index, use.fit.reversed, base_.counters);
  }
  if (hierarchy && facts.core == 0) {
    for (Found& path :
         searchHierarchy(context, *hierarchy, facts, nullptr, demand.wantsRoutes, tasks)) {
      co_yield path;
    }
    co_return;
  }

  std::optional<PerSide<RefSet>> masked;
  if (!demand.bans.empty()) {
    masked = Segments(context, use.index, use.fit.reversed).mask(demand.bans, elements_);
    use.firstScratch += SearchSpace::kScratchNumbers;
  }
  const StoredArcs stored = storedArcs(source_, use.index, use.fit.reversed, std::move(masked));
  ArcSource source = ArcSource::over(stored, source_);
  GraphStatistics graph = space_.graph;
  graph.arcs = static_cast<double>(facts.rows);
  SearchSpace space{source, graph, base_.counters, use.firstScratch};
  if (hierarchy) {
    Workspace core(space, choice, demand.bans);
    for (Found& path :
         searchHierarchy(context, *hierarchy, facts, &core, demand.wantsRoutes, tasks)) {
      co_yield path;
    }
    co_return;
  }
  for (Found& path : runTasks(space, choice, demand, tasks)) {
    for (ElementRef& edge : path.route.edges) {
      if (stored.graph.edgeTables[edge.table].implicit()) edge = {};
    }
    co_yield path;
  }
}

std::vector<SqlStatement> PathFinder::show(const SearchChoice& choice,
                                           const std::function<void(const ArcSource&)>& searched) {
  if (choice.index.empty() || choice.onlyBounds) searched(source_);
  if (choice.index.empty()) return {};
  Context& context = source_.context();
  const Use use = useOf(choice);
  const IndexKind kind = use.index.kind;
  if (kind == IndexKind::Landmarks)
    return {LandmarkBounds(context, use.index, use.fit).statement()};
  if (kind != IndexKind::Hierarchy || use.index.facts.core > 0) {
    const StoredArcs stored = storedArcs(source_, use.index, use.fit.reversed);
    searched(ArcSource::over(stored, source_));
  }
  if (kind != IndexKind::Hierarchy) return {};
  return Ranks(context.connection, use.index, context.graph, false).statements();
}

}  // namespace wend
