#include "runtime/index/index_search.hpp"

#include "core/tuning.hpp"
#include "runtime/index/edge_finder.hpp"
#include "runtime/index/given_paths.hpp"
#include "runtime/index/kinds.hpp"
#include "runtime/index/scaled_costs.hpp"
#include "runtime/index/step_reader.hpp"
#include "runtime/search/bulk.hpp"

namespace wend {
namespace {

/// For what the index leaves to a search on the edges.
SearchChoice withoutIndex(SearchChoice choice) {
  choice.strategy = Strategy::Window;
  choice.floors.clear();
  return choice;
}

/// Gives more paths each time, so that a LIMIT wastes few and many take few statements.
std::vector<FoundPath> takeSome(Generator<FoundPath>& paths, std::span<const Task> tasks,
                                std::size_t& given) {
  std::vector<FoundPath> some;
  while (some.size() <= std::min(given / 4, tuning::kIndexPathsAtOnce)) {
    FoundPath* path = paths.next();
    if (path == nullptr) break;
    if (path->end != tasks[path->task].root) some.push_back(std::move(*path));
  }
  given += some.size();
  return some;
}

Generator<FoundPath> searchWithBounds(IndexUse use, SearchSpace& edges, SearchChoice choice,
                                      const PathRequest& request, std::span<const Task> tasks) {
  const std::unique_ptr<LowerBounds> bounds = scaledBounds(kindOf(use.index), use);
  for (FoundPath& path : runTasks(edges, choice, request, tasks, bounds.get())) co_yield path;
}

Generator<FoundPath> answerFromIndex(IndexUse use, const EdgeSpace& edges, SearchChoice choice,
                                     const PathRequest& request, std::span<const Task> tasks) {
  const IndexKind& kind = kindOf(use.index);
  const IndexFacts& facts = use.index.facts;
  std::optional<Solver> lazySolver;
  const auto solver = [&]() -> Solver& {
    return lazySolver ? *lazySolver : lazySolver.emplace(edges(), withoutIndex(choice), request);
  };
  // A node reaches itself by no edge or by a cycle, and an index knows of neither. Those paths come
  // before the others of their task, so that tasks are finished in order.
  std::size_t started = 0;
  const auto roundTripsUpTo = [&](std::size_t end) {
    std::vector<FoundPath> paths;
    for (; started < end; ++started) {
      const Task& task = tasks[started];
      if (task.ends && !contains(*task.ends, task.root)) continue;
      const Task alone = task.with({task.root});
      for (FoundPath& path : solver().solve(alone))
        paths.emplace_back(std::move(path)).task = started;
    }
    return paths;
  };

  // Where some costs are integers and some floats, only a path's edges tell the type of its total.
  const bool readsEdges =
      (request.wantsRoutes && (request.wantsEdges || !kind.givesFinalRoutes(facts))) ||
      (facts.integers && facts.floats) || !request.bans.empty();
  const bool routed = readsEdges || request.wantsRoutes;
  const PathRequest onIndex{.bans = request.bans, .wantsRoutes = routed};
  Generator<FoundPath> paths = scaledAnswer(kind, use, choice, onIndex, tasks);
  std::optional<StepReader> steps;
  if (readsEdges && StepReader::suits(use.source, request, tasks))
    steps.emplace(use.source, kind.givesFinalRoutes(facts));
  for (std::size_t given = 0;;) {
    std::vector<FoundPath> some = takeSome(paths, tasks, given);
    if (some.empty()) break;
    if (routed) kind.unpack(use, some);
    const bool whole =
        steps && std::ranges::all_of(some, [&](FoundPath& path) { return steps->fillIn(path); });
    if (readsEdges && !whole) findEdges(edges(), solver(), some);
    for (FoundPath& path : some) {
      for (FoundPath& roundTrip : roundTripsUpTo(path.task + 1)) co_yield roundTrip;
      if (!readsEdges) path.total.fractional = facts.floats || use.fit.cost.floats;
      if (!request.wantsRoutes) path.route = {};
      co_yield path;
    }
  }
  for (FoundPath& roundTrip : roundTripsUpTo(tasks.size())) co_yield roundTrip;
}

}  // namespace

Generator<FoundPath> searchWithIndex(IndexUse use, EdgeSpace edges, SearchChoice choice,
                                     const PathRequest& request, std::span<const Task> tasks) {
  const IndexFacts& facts = use.index.facts;
  if (facts.durationGrain > 0) {
    use.source.scale().noteGrain(scaledGrain(use));
  } else if (facts.integers || facts.floats) {
    use.source.scale().noteNumbers();
  }
  const SearchChoice plain = withoutIndex(choice);
  GivenPaths given(request);
  try {
    for (FoundPath& path : choice.onlyBounds
                               ? searchWithBounds(use, edges(), plain, request, tasks)
                               : answerFromIndex(use, edges, choice, request, tasks)) {
      given.add(path);
      co_yield path;
    }
    co_return;
  } catch (const TotalOutOfRange&) {  // NOLINT(bugprone-empty-catch): the edges decide, below.
  } catch (const OverBudget&) {
    use.context().notice(
        {fmt::format("the search goes on without the path index `{}`, which needs more memory",
                     choice.index),
         {},
         "raise the option `memory`"});
  }
  edges().replaceStore();
  const std::size_t first = given.task();
  for (FoundPath& path : runTasks(edges(), plain, request, tasks.subspan(first))) {
    path.task += first;
    if (given.lacks(path)) co_yield path;
  }
}

}  // namespace wend
