#include "runtime/search/supersteps.hpp"

#include "core/limits.hpp"
#include "core/tuning.hpp"
#include "runtime/search/fem/walk_table.hpp"

namespace wend {
namespace {

template <class T>
using RefMap = absl::flat_hash_map<ElementRef, T, RefHash>;

/// For each solved root, the total of the nth walk to each of its ends.
using SolvedRoots = RefMap<RefMap<double>>;

/// The walks so far to one end, cheapest first.
struct BestWalks {
  std::vector<std::pair<Total, std::int64_t>> walks;
  /// An upper bound on the total of the nth walk.
  double bound = kInfinity;
};

/// One run of the table, for a few tasks.
class SuperstepRun {
 public:
  SuperstepRun(WalkTable& table, std::span<const Task> tasks, std::size_t count,
               SolvedRoots& solved)
      : table_(table), tasks_(tasks), count_(count), solved_(solved), sources_(tasks.size()) {
    std::vector<ElementRef> roots;
    for (std::size_t i = 0; i < tasks.size(); ++i) {
      roots.push_back(tasks[i].root);
      if (!tasks[i].ends) continue;
      for (const ElementRef& end : *tasks[i].ends) {
        if (end != tasks[i].root) sources_[i].waiting[end];
      }
    }
    table.start(roots);
  }

  struct Settled {
    std::size_t source;
    ElementRef end;
    BestWalks best;
  };

  /// Gives each pair with a walk as soon as its walks are final.
  Generator<Settled> run(const SearchChoice& choice, SearchCounters& counters,
                         const Interrupt& interrupt) {
    FrontierRule buckets(choice, SIZE_MAX);
    while (table_.radius() != kInfinity) {
      interrupt.check();
      const double radius = table_.radius();
      lowerCeilings();
      const std::vector<WalkEnd> frontier = table_.advance(buckets.next(radius, kInfinity).limit);
      buckets.observe(frontier.size() / tasks_.size() + 1, 0, table_.radius() - radius);
      ++counters.rounds;
      for (const WalkEnd& walk : frontier) record(walk);
      for (; !full_.empty() && full_.top().total < table_.radius(); full_.pop()) {
        const Full& next = full_.top();
        auto entry = sources_[next.source].waiting.extract(next.end);
        if (!entry) continue;
        if (tasks_[next.source].ends) solved_[tasks_[next.source].root][next.end] = next.total;
        Settled settled{next.source, next.end, std::move(entry.mapped())};
        co_yield settled;
      }
    }
    for (std::size_t i = 0; i < sources_.size(); ++i) {
      for (auto& [end, best] : sources_[i].waiting) {
        Settled settled{i, end, std::move(best)};
        co_yield settled;
      }
    }
  }

 private:
  struct Source {
    RefMap<BestWalks> waiting;
    double ceiling = kInfinity;
    bool changed = true;
  };
  struct Full {
    double total;
    std::size_t source;
    ElementRef end;
    bool operator>(const Full& other) const { return total > other.total; }
  };

  void record(const WalkEnd& walk) {
    Source& source = sources_[walk.source];
    const auto& [node, total] = walk.arrival;
    if (node == tasks_[walk.source].root) return;
    const bool closed = tasks_[walk.source].ends.has_value();
    if (closed) boundBySolvedRoot(source, node, total.value);
    if (closed && !source.waiting.contains(node)) return;
    BestWalks& best = source.waiting[node];
    best.walks.emplace(std::ranges::upper_bound(best.walks, total.value, {},
                                                [](const auto& one) { return one.first.value; }),
                       total, walk.walk);
    if (best.walks.size() < count_) return;
    best.walks.resize(count_);
    best.bound = std::min(best.bound, best.walks.back().first.value);
    source.changed = true;
    full_.push({best.walks.back().first.value, walk.source, node});
  }

  /// A walk to a solved root, followed by each of that root's n walks to an end, makes n walks.
  /// They need not be simple, so this bounds the nth walk, and would be wrong for the nth path.
  void boundBySolvedRoot(Source& source, const ElementRef& node, double total) {
    const auto root = solved_.find(node);
    if (root == solved_.end()) return;
    for (const auto& [end, onward] : root->second) {
      const auto best = source.waiting.find(end);
      if (best == source.waiting.end()) continue;
      best->second.bound = std::min(best->second.bound, total + onward);
      source.changed = true;
    }
  }

  void lowerCeilings() {
    for (std::size_t i = 0; i < sources_.size(); ++i) {
      Source& source = sources_[i];
      double needed = kInfinity;
      if (tasks_[i].ends && std::exchange(source.changed, false)) {
        needed = 0;
        for (const auto& entry : source.waiting) needed = std::max(needed, entry.second.bound);
      }
      const double ceiling = justAbove(std::min(needed * (1 + kRounding), tasks_[i].limit()));
      if (ceiling < source.ceiling) table_.setCeiling(i, source.ceiling = ceiling);
    }
  }

  WalkTable& table_;
  std::span<const Task> tasks_;
  std::size_t count_;
  SolvedRoots& solved_;
  std::vector<Source> sources_;
  std::priority_queue<Full, std::vector<Full>, std::greater<>> full_;
};

/// The pair's paths, or nothing if its walks do not settle them.
std::optional<std::vector<FoundPath>> pathsOf(SuperstepRun::Settled& pair, Side side,
                                              const PathRequest& request, WalkTable& table,
                                              Solver& solver) {
  auto& walks = pair.best.walks;
  if (!request.count && walks.size() > 1) {  // The second walk only shows whether there is a tie.
    if (walks[1].first.value <= walks[0].first.value * (1 + limits::kTieTolerance)) return {};
    walks.pop_back();
  }
  std::vector<FoundPath> paths;
  for (const auto& [total, walk] : walks) {
    FoundPath& path = paths.emplace_back(FoundPath{pair.end, total});
    if (request.count == 1 && !request.hasRules() && !request.wantsRoutes) break;
    path.route = table.trail(walk);
    if (side == Side::Forward) path.route.reverse();
    if (!path.route.isSimple() || !solver.allows(path.route)) return std::nullopt;
  }
  return paths;
}

}  // namespace

Generator<FoundPath> runSupersteps(SearchSpace& space, const SearchChoice& choice,
                                   const PathRequest& request, std::span<const Task> tasks) {
  const Context& context = space.source.context();
  const Side side = tasks.front().side;
  const auto count = static_cast<std::size_t>(request.count.value_or(2));
  constexpr double kBytesPerWalk = 200;
  const auto fitting = static_cast<std::size_t>(
      static_cast<double>(context.budget.left()) / 2 /
      (kBytesPerWalk * double(count) * (space.graph.nodes + 1) + sizeof(Arc) * space.graph.arcs));
  const bool inTables = choice.state == State::Sql || (choice.state == State::Auto && fitting == 0);
  const std::size_t width = inTables
                                ? tuning::kSuperstepSources
                                : std::clamp<std::size_t>(fitting, 1, tuning::kSuperstepSources);

  SearchChoice single = choice;
  single.strategy = Strategy::Window;
  Solver solver(space, single, request);
  SolvedRoots solved;
  for (std::size_t first = 0; first < tasks.size(); first += width) {
    const auto some = tasks.subspan(first, std::min(width, tasks.size() - first));
    std::vector<std::vector<ElementRef>> unsettled(some.size());
    {
      const auto table =
          inTables ? walksInTables(space, side, count) : walksInMemory(space, side, count);
      SuperstepRun supersteps(*table, some, count, solved);
      for (SuperstepRun::Settled& pair :
           supersteps.run(single, space.counters, context.interrupt)) {
        auto paths = pathsOf(pair, side, request, *table, solver);
        if (!paths) {
          unsettled[pair.source].push_back(pair.end);
          continue;
        }
        for (FoundPath& path : *paths) {
          path.task = first + pair.source;
          if (path.total.value <= tasks[path.task].limit()) co_yield path;
        }
      }
    }
    for (std::size_t i = 0; i < some.size(); ++i) {
      const Task& task = some[i];
      if (!task.ends || contains(*task.ends, task.root)) unsettled[i].push_back(task.root);
      if (unsettled[i].empty()) continue;
      const Task rest = task.with(std::move(unsettled[i]));
      for (FoundPath& path : solver.solve(rest)) {
        path.task = first + i;
        co_yield path;
      }
    }
  }
}

}  // namespace wend
