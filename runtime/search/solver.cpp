#include "runtime/search/solver.hpp"

#include "core/limits.hpp"

namespace wend {

Solver::Solver(SearchSpace& space, const SearchChoice& choice, const Demand& demand)
    : demand_(demand), graph_(space.graph), workspace_(space, choice, demand.bans) {}

void Solver::prepare(std::span<const Task> tasks) {
  NodeIds& ids = workspace_.store().ids();
  for (const Side side : kSides) workspace_.bans(side);
  for (const Task& task : tasks) {
    ids.of(task.root);
    if (!task.ends) continue;
    for (const ElementRef& end : *task.ends) ids.of(end);
  }
}

bool Solver::allows(const Route& route) {
  if (std::ssize(route.edges) > demand_.hops.high.value_or(INT64_MAX)) return false;
  if (demand_.bans.empty()) return true;
  ArcStore& store = workspace_.store();
  BanAutomaton& bans = workspace_.bans(Side::Forward);
  auto state = bans.start(store.ids().of(route.nodes.front()));
  for (std::size_t i = 0; state && i < route.edges.size(); ++i) {
    state = bans.next(*state,
                      Arc::of(store.edgeId(route.edges[i]), store.ids().of(route.nodes[i + 1])));
  }
  return state.has_value();
}

Found Solver::found(const ElementRef& end, Total total, Route route, Side side) const {
  if (side == Side::Backward) route.reverse();
  return {end, total, demand_.wantsRoutes ? std::move(route) : Route()};
}

Generator<Found> Solver::solve(const Task& task) {
  if (!task.ends) {
    for (Found& path : pair(task, task.root)) co_yield path;
    for (Found& path : fan(task, nullptr, SIZE_MAX)) co_yield path;
    co_return;
  }
  const std::vector<ElementRef>& all = *task.ends;
  Ends ends(all.begin(), all.end());
  // One search from the root may cost far less than one for each pair, or far more. So it gets as
  // much effort as those are expected to take, and they mop up. A limit keeps it small anyway.
  const bool limited = task.cutoff != nullptr || task.bound != kInfinity;
  for (const ElementRef& end : {task.root, all.front()}) {
    const bool alone = end == task.root || ends.size() == 1 || (pairs_ == 0 && !limited);
    if (!alone || ends.erase(end) == 0) continue;
    for (Found& path : pair(task, end)) co_yield path;
  }
  if (ends.size() > 1) {
    std::size_t effort =
        limited || pairs_ == 0 ? SIZE_MAX : ends.size() * (pairEffort_ / pairs_ + 1);
    // Where it cannot hope to cover the graph, it is only a try in case the ends lie together.
    if (static_cast<double>(effort) < graph_.nodes / 2) effort /= 4;
    for (Found& path : fan(task, &ends, effort)) co_yield path;
  }
  for (const ElementRef& end : all) {
    if (!ends.contains(end)) continue;
    for (Found& path : pair(task, end)) co_yield path;
  }
}

Generator<Found> Solver::pair(const Task& task, ElementRef end) {
  const ElementRef& from = task.side == Side::Forward ? task.root : end;
  const ElementRef& to = task.side == Side::Forward ? end : task.root;
  const bool cycle = from == to;
  if (cycle && demand_.hops.low == 0) {
    const Route empty{{from}};
    if (!allows(empty) || (task.accept && !task.accept({}, empty))) co_return;
    Found path = found(end, {}, empty, Side::Forward);
    co_yield path;
    co_return;
  }
  if (workspace_.bounds() != nullptr && !cycle) {
    bool served = false;
    for (Found& path : pairByBounds(task, end, from, to, served)) co_yield path;
    if (served) co_return;
  }
  const bool plain = isPlain(task) && !cycle;
  Fem fem(workspace_, from, to, plain ? Fem::Purpose::Cheapest : Fem::Purpose::Guidance);
  std::optional<Guide> guide;
  if (demand_.hops.high) guide.emplace(workspace_, fem, Side::Backward, to, demand_.hops.high);
  Arrival best;
  if (!guide || guide->reach() != kInfinity) {
    std::optional<Arrival> cheapest = fem.cheapest(task.limit() * (plain ? 1 : 1 + kRounding));
    pairEffort_ += fem.expanded();
    ++pairs_;
    if (!cheapest) co_return;
    best = std::move(*cheapest);
  }
  if (plain) {
    Found path{end, best.total, demand_.wantsRoutes ? fem.routeThrough(best.node) : Route()};
    co_yield path;
    co_return;
  }
  if (!guide) guide.emplace(workspace_, fem, Side::Backward, to, std::nullopt);
  Deviations deviations = deviate(*guide, from, best.total.value);
  for (Found& path : list(task, end, deviations, Side::Forward)) co_yield path;
}

Generator<Found> Solver::pairByBounds(const Task& task, ElementRef end, ElementRef from,
                                      ElementRef to, bool& served) {
  // A label costs about as much as so many nodes of a plain search, in time and in bytes.
  constexpr std::size_t kLabelWeight = 4;
  constexpr std::size_t kBytesPerLabel = 4096;
  constexpr std::size_t kLeastEffort = 5000;
  const std::size_t effort =
      std::min(kLeastEffort + static_cast<std::size_t>(graph_.nodes) / kLabelWeight,
               workspace_.context().budget.left() / kBytesPerLabel);
  workspace_.makeRoom();
  LowerBounds& bounds = *workspace_.bounds();
  Guide guide(workspace_, to, demand_.hops.high);
  if (!demand_.hops.high && task.limit() == kInfinity) guide.scout(from);
  Deviations deviations = deviate(guide, from, bounds.from(std::span(&from, 1)).front());
  const double most = isPlain(task) ? bounds.atMost(from) : kInfinity;
  served = deviations.tryFirst(std::min(task.limit(), most), effort);
  workspace_.counters().visited += static_cast<std::int64_t>(deviations.effort());
  ++workspace_.counters().rounds;
  pairEffort_ += kLabelWeight * deviations.effort();
  if (!served) co_return;
  ++pairs_;
  for (Found& path : list(task, end, deviations, Side::Forward)) co_yield path;
}

Generator<Found> Solver::fan(const Task& task, Ends* ends, std::size_t effort) {
  Fem fem(workspace_, task.side, task.root, ends != nullptr ? &task.ends.value() : nullptr);
  const bool firstIsAll = demand_.count == 1 && !task.accept;
  std::optional<Guide> guide;
  Generator<Found> firsts = demand_.constrained() ? settleConstrained(task, ends, effort)
                                                  : settle(task, fem, ends, effort);
  for (Found& first : firsts) {
    if (firstIsAll) {
      co_yield first;
      continue;
    }
    if (!guide) guide.emplace(workspace_, fem, task.side, task.root, demand_.hops.high);
    Deviations deviations = deviate(*guide, first.end, first.total.value);
    for (Found& path : list(task, first.end, deviations, opposite(task.side))) co_yield path;
  }
}

Generator<Found> Solver::settle(const Task& task, Fem& fem, Ends* ends, std::size_t effort) {
  while (ends == nullptr || !ends->empty()) {
    const std::optional<Arrival> arrival = fem.nextSettled(task.limit(), effort);
    if (!arrival) break;
    if (arrival->node == task.root || (ends != nullptr && ends->erase(arrival->node) == 0))
      continue;
    Route route;
    if (demand_.wantsRoutes && isPlain(task)) {
      route = fem.state().trail(task.side, arrival->node, INT64_MAX);
    }
    Found path = found(arrival->node, arrival->total, std::move(route), opposite(task.side));
    co_yield path;
  }
  if (ends != nullptr && fem.expanded() <= effort) ends->clear();  // The rest have no path.
}

Generator<Found> Solver::settleConstrained(const Task& task, Ends* ends, std::size_t effort) {
  workspace_.pinStore();
  ArcStore& store = workspace_.store();
  BanAutomaton& bans = workspace_.bans(task.side);
  const std::int64_t mostHops = demand_.hops.high.value_or(INT64_MAX);
  const NodeId root = store.ids().of(task.root);
  LabelQueue labels(workspace_.context(), demand_.hops.high.has_value());
  if (const auto state = bans.start(root))
    labels.push({nullptr, root, *state}, LabelQueue::kNone, 0);
  absl::flat_hash_set<NodeId> reached = {root};
  while (const auto label = labels.pop(justAbove(task.limit()))) {
    const Stage stage = labels[*label];
    if (reached.insert(stage.node).second) {
      ++workspace_.counters().visited;
      const ElementRef end = store.ids()[stage.node];
      if (ends == nullptr || ends->erase(end) > 0) {
        Walk walk;
        if (demand_.wantsRoutes) labels.appendWalk(*label, walk);
        Found path = found(end, stage.total, routeOf(walk, store), task.side);
        co_yield path;
      }
    }
    if (ends != nullptr && (ends->empty() || effort-- == 0)) co_return;
    if (stage.hops == mostHops) continue;
    for (const Arc& arc : store.arcs(task.side, stage.node)) {
      const std::optional<Stage> next = stage.then(arc, bans);
      if (!next) continue;
      labels.push(*next, *label, 0);
      if (next->hops < mostHops) store.expect(task.side, arc.to);
    }
  }
  if (ends != nullptr) ends->clear();
}

Deviations Solver::deviate(Guide& guide, const ElementRef& from, double least) {
  return {workspace_, guide, workspace_.store().ids().of(from), least * (1 - kRounding),
          demand_.hops.high.has_value()};
}

Generator<Found> Solver::list(const Task& task, ElementRef end, Deviations& deviations, Side side) {
  ArcStore& store = workspace_.store();
  std::optional<Total> first;
  double last = 0;
  for (std::int64_t given = 0; given < demand_.count.value_or(INT64_MAX);) {
    const bool onlyTies = first && !demand_.count;
    const Walk* walk = deviations.next(
        std::min(task.limit(), onlyTies ? first->value * (1 + limits::kTieTolerance) : kInfinity));
    if (walk == nullptr) break;
    Total total = walk->back().total;
    if (onlyTies && !first->fractional && !total.fractional && total.value != first->value) break;
    Found path = found(end, total, demand_.wantsRoutes ? routeOf(*walk, store) : Route(), side);
    if (task.accept && !task.accept(total, path.route)) continue;
    // Rounding may put a path a hair below the one before it.
    if (total.fractional) path.total.value = std::max(last, total.value);
    last = path.total.value;
    if (!first) first = total;
    ++given;
    co_yield path;
  }
}

}  // namespace wend
