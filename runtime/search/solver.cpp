#include "runtime/search/solver.hpp"

#include "core/limits.hpp"
#include "core/tuning.hpp"
#include "runtime/search/labels/rules.hpp"
#include "runtime/search/labels/scout.hpp"

namespace wend {

Solver::Solver(SearchSpace& space, const SearchChoice& choice, const PathRequest& request,
               LowerBounds* bounds)
    : space_(space),
      request_(request),
      bounds_(bounds),
      workspace_(space, choice, Labelling::PathTotal, request.bans) {}

PathRules& Solver::rules(Side side) {
  if (std::exchange(storeOfRules_, space_.storeNumber()) != space_.storeNumber()) rules_ = {};
  if (!rules_[side]) rules_[side] = rulesOf(request_, side, workspace_.store().cache());
  return rules_[side].value();
}

void Solver::prepare(std::span<const Task> tasks) {
  NodeIds& ids = workspace_.store().ids();
  workspace_.prepare();
  for (const Side side : kSides) rules(side);
  for (const Task& task : tasks) {
    ids.of(task.root);
    if (!task.ends) continue;
    for (const ElementRef& end : *task.ends) ids.of(end);
  }
}

bool Solver::allows(const Route& route) {
  return isFreeUnder(rules(Side::Forward), route, workspace_.store().cache());
}

FoundPath Solver::result(const ElementRef& end, Total total, Route route, Side side) const {
  if (side == Side::Backward) route.reverse();
  return {end, total, request_.wantsRoutes ? std::move(route) : Route()};
}

Generator<FoundPath> Solver::solve(const Task& task) {
  if (!task.ends) {
    for (FoundPath& path : solvePair(task, task.root)) co_yield path;
    for (FoundPath& path : solveFromRoot(task, nullptr, SIZE_MAX)) co_yield path;
    co_return;
  }
  const std::vector<ElementRef>& all = *task.ends;
  RefSet ends(all.begin(), all.end());
  // One search from the root may cost far less than one for each pair, or far more. So the first
  // pair is solved alone to measure a pair's effort. The search from the root then gets as much
  // effort as all pairs would take, and the ends that it has not reached are solved as pairs. A
  // limit on the total keeps the search from the root small, and then no measure is needed.
  const bool limited = task.cutoff != nullptr || task.bound != kInfinity;
  for (const ElementRef& end : {task.root, all.front()}) {
    const bool alone = end == task.root || ends.size() == 1 || (pairs_ == 0 && !limited);
    if (!alone || ends.erase(end) == 0) continue;
    for (FoundPath& path : solvePair(task, end)) co_yield path;
  }
  if (ends.size() > 1) {
    std::size_t effort =
        limited || pairs_ == 0 ? SIZE_MAX : ends.size() * (pairEffort_ / pairs_ + 1);
    // With too little effort to cover the graph, it succeeds only if the ends lie together.
    if (static_cast<double>(effort) < space_.graph.nodes / 2) effort /= 4;
    for (FoundPath& path : solveFromRoot(task, &ends, effort)) co_yield path;
  }
  for (const ElementRef& end : all) {
    if (!ends.contains(end)) continue;
    for (FoundPath& path : solvePair(task, end)) co_yield path;
  }
}

Generator<FoundPath> Solver::solvePair(const Task& task, ElementRef end) {
  const ElementRef& from = task.side == Side::Forward ? task.root : end;
  const ElementRef& to = task.side == Side::Forward ? end : task.root;
  const bool cycle = from == to;
  if (cycle && request_.hops.low == 0) {
    const Route empty{{from}};
    if (!allows(empty) || (task.accept && !task.accept({}, empty))) co_return;
    FoundPath path = result(end, {}, empty, Side::Forward);
    co_yield path;
    co_return;
  }
  if (bounds_ != nullptr && !cycle) {
    bool served = false;
    for (FoundPath& path : solvePairByBounds(task, end, from, to, served)) co_yield path;
    if (served) co_return;
  }
  const bool plain = isPlain(task) && !cycle;
  Fem::Purpose purpose = plain ? Fem::Purpose::Cheapest : Fem::Purpose::LowerBounds;
  if (rules(Side::Forward).mayPassEnds()) purpose = Fem::Purpose::LowerBoundsPastEnds;
  Fem fem(workspace_, from, to, purpose);
  // A tight hop limit may give the heuristic all its bounds at once, and then FEM need not run.
  std::optional<Heuristic> heuristic;
  if (request_.hops.high)
    heuristic.emplace(workspace_, fem, Side::Backward, to, request_.hops.high);
  Arrival best;
  if (!heuristic || heuristic->reach() != kInfinity) {
    std::optional<Arrival> cheapest = fem.cheapest(task.limit() * (plain ? 1 : 1 + kRounding));
    pairEffort_ += fem.expanded();
    ++pairs_;
    if (!cheapest) co_return;
    best = std::move(*cheapest);
  }
  if (plain) {
    FoundPath path{end, best.total, request_.wantsRoutes ? fem.routeThrough(best.node) : Route()};
    co_yield path;
    co_return;
  }
  if (!heuristic) heuristic.emplace(workspace_, fem, Side::Backward, to, std::nullopt);
  Deviations deviations = deviationsFrom(from, *heuristic, best.total.value);
  for (FoundPath& path : list(task, end, deviations, Side::Forward)) co_yield path;
}

Generator<FoundPath> Solver::solvePairByBounds(const Task& task, ElementRef end, ElementRef from,
                                               ElementRef to, bool& served) {
  const auto nodes = static_cast<std::size_t>(space_.graph.nodes);
  const std::size_t mostLabels =
      std::min(tuning::kLeastGuidedLabels + nodes / tuning::kLabelWeight,
               workspace_.context().budget.left() / tuning::kBudgetPerGuidedLabel);
  workspace_.makeRoom();
  Heuristic heuristic(workspace_, *bounds_, to, request_.hops.high);
  const double least = bounds_->from(std::span(&from, 1)).front();
  if (bounds_->knowsPaths() && !request_.hops.high && least <= task.limit() &&
      !scoutAhead(workspace_, heuristic, workspace_.store().ids().of(from), justAbove(task.limit()),
                  mostLabels / 2)) {
    co_return;
  }
  Deviations deviations = deviationsFrom(from, heuristic, least);
  const double most = isPlain(task) ? bounds_->atMost(from) : kInfinity;
  served = deviations.tryFirst(std::min(task.limit(), most), mostLabels);
  workspace_.counters().visited += static_cast<std::int64_t>(deviations.effort());
  ++workspace_.counters().rounds;
  pairEffort_ += tuning::kLabelWeight * deviations.effort();
  if (!served) co_return;
  ++pairs_;
  for (FoundPath& path : list(task, end, deviations, Side::Forward)) co_yield path;
}

Generator<FoundPath> Solver::solveFromRoot(const Task& task, RefSet* ends, std::size_t effort) {
  Fem fem(workspace_, task.side, task.root, ends != nullptr ? &task.ends.value() : nullptr);
  const bool onlyCheapest = request_.count == 1 && !task.accept;
  std::optional<Heuristic> heuristic;
  Generator<FoundPath> cheapest = request_.hasRules() ? cheapestByLabels(task, ends, effort)
                                                      : cheapestByFem(task, fem, ends, effort);
  for (FoundPath& first : cheapest) {
    if (onlyCheapest) {
      co_yield first;
      continue;
    }
    // Each end's paths are listed backwards, so that one heuristic towards the root serves all.
    if (!heuristic) heuristic.emplace(workspace_, fem, task.side, task.root, request_.hops.high);
    Deviations deviations = deviationsFrom(first.end, *heuristic, first.total.value);
    for (FoundPath& path : list(task, first.end, deviations, opposite(task.side))) co_yield path;
  }
}

Generator<FoundPath> Solver::cheapestByFem(const Task& task, Fem& fem, RefSet* ends,
                                           std::size_t effort) {
  while (ends == nullptr || !ends->empty()) {
    const std::optional<Arrival> arrival = fem.nextSettled(task.limit(), effort);
    if (!arrival) break;
    if (arrival->node == task.root || (ends != nullptr && ends->erase(arrival->node) == 0)) {
      continue;
    }
    Route route;
    if (request_.wantsRoutes && isPlain(task)) {
      route = fem.state().trail(task.side, arrival->node, INT64_MAX);
    }
    FoundPath path = result(arrival->node, arrival->total, std::move(route), opposite(task.side));
    co_yield path;
  }
  if (ends != nullptr && fem.expanded() <= effort) ends->clear();  // The rest have no path.
}

/// The first label at each node is its cheapest walk, and of those the one of fewest hops. Cutting
/// a loop out of it cannot leave a valid walk, since that would have come first. So it is a path.
Generator<FoundPath> Solver::cheapestByLabels(const Task& task, RefSet* ends, std::size_t effort) {
  AdjacencyCache& cache = workspace_.store().cache();
  PathRules& ownRules = rules(task.side);
  const NodeId root = cache.ids().of(task.root);
  LabelSearch search(workspace_, task.side, ownRules);
  if (const std::optional<PathLabel> first = ownRules.start(root)) search.start(*first, {});
  absl::flat_hash_set<NodeId> reached = {root};
  while (const std::optional<LabelId> id = search.next(task.limit())) {
    const PathLabel& label = search.labels()[*id];
    if (reached.insert(label.node).second) {
      ++workspace_.counters().visited;
      const ElementRef end = cache.ids()[label.node];
      if (ends == nullptr || ends->erase(end) > 0) {
        Walk walk;
        if (request_.wantsRoutes) search.labels().appendWalk(*id, walk);
        FoundPath path = result(end, label.total, routeOf(walk, cache), task.side);
        co_yield path;
      }
    }
    if (ends != nullptr && (ends->empty() || effort-- == 0)) co_return;
  }
  if (ends != nullptr) ends->clear();  // The rest have no path.
}

Deviations Solver::deviationsFrom(const ElementRef& from, Heuristic& heuristic, double least) {
  return {workspace_, heuristic, rules(opposite(heuristic.side())),
          workspace_.store().ids().of(from), least * (1 - kRounding)};
}

Generator<FoundPath> Solver::list(const Task& task, ElementRef end, Deviations& deviations,
                                  Side side) {
  const AdjacencyCache& cache = workspace_.store().cache();
  std::optional<Total> first;
  double last = 0;
  for (std::int64_t given = 0; given < request_.count.value_or(INT64_MAX);) {
    const bool onlyTies = first && !request_.count;
    const Walk* walk = deviations.next(
        std::min(task.limit(), onlyTies ? first->value * (1 + limits::kTieTolerance) : kInfinity));
    if (walk == nullptr) break;
    const Total total = walk->back().total;
    // Integer totals tie only if they are equal.
    if (onlyTies && !first->fractional && !total.fractional && total.value != first->value) break;
    FoundPath path =
        result(end, total, request_.wantsRoutes ? routeOf(*walk, cache) : Route(), side);
    if (task.accept && !task.accept(total, path.route)) continue;
    // Rounding may put a total slightly below the one before it.
    if (total.fractional) path.total.value = std::max(last, total.value);
    last = path.total.value;
    if (!first) first = total;
    ++given;
    co_yield path;
  }
}

}  // namespace wend
