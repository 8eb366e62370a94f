#include "runtime/search/bulk.hpp"

#include <future>

#include "core/limits.hpp"
#include "core/tuning.hpp"
#include "runtime/search/supersteps.hpp"

namespace wend {
namespace {

double weightOf(const Task& task, const PathRequest& request, const GraphStatistics& graph) {
  if (!request.count || task.accept || task.cutoff != nullptr) return kInfinity;
  return (task.ends ? static_cast<double>(task.ends->size()) : graph.nodes) *
         static_cast<double>(*request.count) * (request.wantsRoutes ? tuning::kRouteWeight : 1);
}

struct Outcome {
  std::vector<FoundPath> paths;
  std::exception_ptr failure;
};

std::vector<Outcome> solveAtOnce(const std::vector<std::unique_ptr<Solver>>& solvers,
                                 std::span<const Task> tasks, const Interrupt& interrupt) {
  std::vector<Outcome> outcomes(tasks.size());
  std::atomic<std::size_t> next = 0;
  const auto work = [&](Solver* solver) {
    for (std::size_t i = next++; i < tasks.size(); i = next++) {
      try {
        for (FoundPath& path : solver->solve(tasks[i]))
          outcomes[i].paths.push_back(std::move(path));
      } catch (...) {
        outcomes[i].failure = std::current_exception();
        return;
      }
    }
  };
  std::vector<std::future<void>> helpers;
  for (std::size_t i = 1; i < solvers.size(); ++i) {
    helpers.push_back(std::async(std::launch::async, work, solvers[i].get()));
  }
  work(solvers.front().get());
  // Only this thread can ask the extension's host whether to stop, so it polls while it waits.
  constexpr std::chrono::milliseconds kPause(10);
  for (const std::future<void>& helper : helpers) {
    while (helper.wait_for(kPause) == std::future_status::timeout) interrupt.check();
  }
  return outcomes;
}

Generator<FoundPath> runInThreads(SearchSpace& space, SearchChoice choice,
                                  const PathRequest& request, std::span<const Task> tasks,
                                  std::size_t first, std::size_t threads) {
  choice.state = State::Memory;
  choice.twoThreads = false;
  std::vector<std::unique_ptr<Solver>> solvers;
  while (solvers.size() < threads) {
    solvers.push_back(std::make_unique<Solver>(space, choice, request));
    solvers.back()->prepare(solvers.size() == 1 ? tasks : tasks.first(0));
  }
  space.counters.threads = static_cast<std::int64_t>(threads);
  // Batches grow, so that the first rows come soon and later ones keep all threads busy.
  for (std::size_t most = 2 * threads; first < tasks.size();
       most = std::min(2 * most, 64 * threads)) {
    const std::size_t end = endOfBatch(tasks, first, most, request, space.graph);
    for (Outcome& outcome : solveAtOnce(solvers, tasks.subspan(first, end - first),
                                        space.source.context().interrupt)) {
      if (outcome.failure) std::rethrow_exception(outcome.failure);
      for (FoundPath& path : outcome.paths) {
        path.task = first;
        co_yield path;
      }
      ++first;
    }
  }
}

/// How many threads' labels fit beside a complete store.
std::size_t threadsFor(const SearchSpace& space, std::size_t tasks) {
  const Context& context = space.source.context();
  constexpr std::size_t kLabelBytesPerNode = 128;
  const std::size_t fitting =
      context.budget.left() / (kLabelBytesPerNode * (space.store().ids().size() + 1));
  return std::min({context.options.threads, limits::kThreads, tasks, fitting});
}

Generator<FoundPath> runOneByOne(SearchSpace& space, const SearchChoice& choice,
                                 const PathRequest& request, std::span<const Task> tasks,
                                 LowerBounds* bounds) {
  const bool resultsFit = resultsFitInMemory(tasks, request, space.graph);
  auto solver = std::make_unique<Solver>(space, choice, request, bounds);
  for (std::size_t i = 0; i < tasks.size(); ++i) {
    const std::size_t left = tasks.size() - i;
    const std::size_t threads = threadsFor(space, left);
    const bool needsDatabase =
        !space.store().complete() || choice.state == State::Sql || bounds != nullptr;
    if (resultsFit && threads > 1 && !needsDatabase) {
      solver.reset();
      for (FoundPath& path : runInThreads(space, choice, request, tasks, i, threads)) co_yield path;
      co_return;
    }
    // With no end and no bound, a search that has come some way is likely to cover the graph.
    const bool boundless = !tasks[i].ends && tasks[i].bound == kInfinity &&
                           tasks[i].cutoff == nullptr && !request.hops.high;
    space.store().expectMore(static_cast<double>(left - 1) / static_cast<double>(i + 1) +
                             (boundless ? 4 : 0));
    for (FoundPath& path : solver->solve(tasks[i])) {
      path.task = i;
      co_yield path;
    }
  }
}

}  // namespace

bool resultsFitInMemory(std::span<const Task> tasks, const PathRequest& request,
                        const GraphStatistics& graph) {
  return allOf(tasks, [&](const Task& task) {
    return weightOf(task, request, graph) <= tuning::kResultsHeld;
  });
}

std::size_t endOfBatch(std::span<const Task> tasks, std::size_t first, std::size_t most,
                       const PathRequest& request, const GraphStatistics& graph) {
  std::size_t end = first;
  for (double held = 0; end < std::min(tasks.size(), first + most) && held <= tuning::kResultsHeld;
       ++end) {
    held += weightOf(tasks[end], request, graph);
  }
  return end;
}

Generator<FoundPath> runTasks(SearchSpace& space, const SearchChoice& choice,
                              const PathRequest& request, std::span<const Task> tasks,
                              LowerBounds* bounds) {
  const bool impossible =
      request.count == 0 || request.hops.high.value_or(INT64_MAX) < request.hops.low;
  assert(allOf(tasks, [&](const Task& task) { return task.side == tasks.front().side; }));
  if (impossible || tasks.empty()) return {};
  return choice.strategy == Strategy::Supersteps
             ? runSupersteps(space, choice, request, tasks)
             : runOneByOne(space, choice, request, tasks, bounds);
}

}  // namespace wend
