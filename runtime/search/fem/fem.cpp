#include "runtime/search/fem/fem.hpp"

#include "core/tuning.hpp"

namespace wend {

Fem::Fem(Workspace& workspace, const ElementRef& from, const ElementRef& to, Purpose purpose)
    : workspace_(workspace), prunes_(purpose == Purpose::Cheapest) {
  workspace.begin(prunes_ ? Workspace::Connections::OneForEachSide : Workspace::Connections::One);
  const bool passesEnds = from == to || purpose == Purpose::LowerBoundsPastEnds;
  start(Side::Forward, {{Arrival{from}}, passesEnds ? std::nullopt : std::optional(to)});
  start(Side::Backward, {{Arrival{to}}, passesEnds ? std::nullopt : std::optional(from)});
}

Fem::Fem(Workspace& workspace, PerSide<std::vector<Arrival>> roots) : workspace_(workspace) {
  workspace.begin(Workspace::Connections::OneForEachSide);
  for (const Side side : kSides) start(side, {std::move(roots[side])});
}

Fem::Fem(Workspace& workspace, Side side, const ElementRef& root,
         const std::vector<ElementRef>* ends)
    : workspace_(workspace) {
  workspace.begin(Workspace::Connections::One);
  state().watch(ends);
  start(side, {{Arrival{root}}});
}

void Fem::start(Side side, Start start) {
  const std::size_t most =
      std::clamp(workspace_.context().budget.limit() / tuning::kBudgetPerFrontierNode,
                 tuning::kLeastFrontierLimit, tuning::kMostFrontierLimit);
  state().start(side, start);
  starts_[side] = std::move(start);
  rules_[side] = FrontierRule(workspace_.choice(), most);
}

double Fem::reach() { return radius(Side::Forward) + radius(Side::Backward); }

/// The side with fewer open nodes gets further for the same work.
Side Fem::nextSide() {
  if (!twoSided()) return starts_[Side::Forward] ? Side::Forward : Side::Backward;
  if (workspace_.choice().strategy == Strategy::Dijkstra) return Side::Forward;
  return state().openCount(Side::Forward) <= state().openCount(Side::Backward) ? Side::Forward
                                                                               : Side::Backward;
}

void Fem::runSides(std::span<const Side> sides, const std::function<void(Side)>& task) {
  if (sides.size() == 1) return task(sides[0]);
  secondThread_.value()->runBoth(task);
}

void Fem::round(double goal, double ceiling) {
  workspace_.context().interrupt.check();
  if (workspace_.keepWithinBudget(starts_)) secondThread_ = nullptr;
  if (!secondThread_ && twoSided() && expanded_ >= workspace_.choice().nodesBeforeSecondThread) {
    secondThread_ = workspace_.secondThread();
  }
  // With all arcs in memory, what is left of a round is not worth the hand-over.
  if (secondThread_ && !workspace_.inTables() && workspace_.store().complete()) {
    secondThread_ = nullptr;
  }
  const Side alone = nextSide();
  // A side that lags far behind in size catches up by itself.
  const bool both = secondThread_.value_or(nullptr) != nullptr &&
                    state().openCount(opposite(alone)) < 3 * state().openCount(alone);
  const std::span<const Side> sides = both ? std::span<const Side>(kSides) : std::span(&alone, 1);

  PerSide<Round> rounds;
  PerSide<double> before;
  PerSide<std::size_t> sizes;
  for (const Side side : sides) {
    // The rest of a path costs at least the other radius, unless the other side has been there.
    const double rest = radius(opposite(side));
    before[side] = radius(side);
    rounds[side] = rules_[side].next(before[side], goal - rest);
    rounds[side].ceiling = ceiling - rest;
  }
  runSides(sides, [&](Side side) { sizes[side] = state().expand(side, rounds[side]); });
  for (const Side side : sides) {
    state().merge(side, rounds[side]);
    rules_[side].observe(sizes[side], state().openCount(side), radius(side) - before[side]);
    expanded_ += sizes[side];
    if (sizes[side] > 0) ++workspace_.counters().rounds;
  }
  if (twoSided()) {
    collectMeetings(sides);
  } else {
    collectArrivals(alone);
  }
}

void Fem::collectArrivals(Side side) {
  for (Arrival& arrival : state().frontier(side)) {
    // Already reported: the node was reopened only to expand its next weight partition.
    if (arrival.total.value < settled_) continue;
    const auto [known, added] = pending_.try_emplace(arrival.node, arrival.total.value);
    if (!added && known->second <= arrival.total.value) continue;
    known->second = arrival.total.value;
    arrivals_.push(std::move(arrival));
  }
}

/// It is enough to look at the frontiers. Of two neighbours on a cheapest path that are expanded
/// from opposite sides, the later one finds the label that the earlier one gave it. This runs after
/// both sides have merged, so it holds for two threads too, however they interleave.
void Fem::collectMeetings(std::span<const Side> sides) {
  PerSide<std::vector<Arrival>> bySide;
  const auto meet = [&](Side side) {
    bySide[side] = state().meet(side, best_ ? best_->total.value : kInfinity);
  };
  if (workspace_.inTables()) {
    runSides(sides, meet);
  } else {
    std::ranges::for_each(sides, meet);  // Too quick to be worth a hand-over.
  }
  std::vector<Arrival>& meetings = bySide[Side::Forward];
  append(meetings, bySide[Side::Backward]);
  std::ranges::sort(meetings, {}, [](const Arrival& meeting) { return meeting.total.value; });
  // Both sides may have reached a dangling key, through which there is no path.
  const Arrival* real = findIf(
      meetings, [&](const Arrival& meeting) { return workspace_.store().exists(meeting.node); });
  if (real != nullptr) best_ = *real;
}

/// With weight partitions, a cheaper path may still cross between the sides by a high-cost arc that
/// neither has expanded. Both its ends have their final totals, so one round on all arcs finds it.
void Fem::verify(double bound) {
  state().expandAllParts(Side::Forward, bound);
  ++workspace_.counters().rounds;
  const auto meetings = state().meetings(Side::Forward, bound);
  std::vector<NodeId> nodes;
  nodes.reserve(meetings.size());
  for (const auto& meeting : meetings) nodes.push_back(meeting.first);
  std::vector<double> rests;
  state().totals(Side::Backward, nodes, rests);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const double total = meetings[i].second + rests[i];
    if (!best_ || total < best_->total.value) best_ = {workspace_.store().ids()[nodes[i]], {total}};
  }
}

/// Once the radii add up to the best total, each node of a cheaper path would lie inside one radius
/// or the other, and the two sides would have met on that path already.
std::optional<Arrival> Fem::cheapest(double limit) {
  const auto bound = [&] {
    return std::min(justAbove(limit), best_ ? best_->total.value : kInfinity);
  };
  while (reach() < bound()) round(bound(), prunes_ ? bound() : kInfinity);
  if (!workspace_.choice().floors.empty()) verify(bound());
  assert(twoSided());
  return best_ && best_->total.value <= limit ? best_ : std::nullopt;
}

/// The two halves may share a node, if they are joined by edges of no cost. extend() cuts that
/// loop.
Route Fem::routeThrough(const ElementRef& node) {
  Route route = state().trail(Side::Forward, node, INT64_MAX);
  route.reverse();
  route.extend(state().trail(Side::Backward, node, INT64_MAX));
  return route;
}

std::optional<Arrival> Fem::nextSettled(double limit, std::size_t effort) {
  assert(!twoSided());
  for (;;) {
    settled_ = std::max(settled_, reach());
    while (!arrivals_.empty() && arrivals_.top().total.value < settled_) {
      Arrival nearest = arrivals_.top();
      arrivals_.pop();
      if (nearest.total.value > limit) return std::nullopt;
      if (pending_.erase(nearest.node) > 0) return nearest;
    }
    if (reach() > limit || reach() == kInfinity || expanded_ > effort) return std::nullopt;
    round(limit, justAbove(limit));
  }
}

std::optional<Arrival> Fem::nextExpanded() {
  while (arrivals_.empty() && reach() != kInfinity) round(kInfinity, kInfinity);
  if (arrivals_.empty()) return std::nullopt;
  pending_.clear();
  return std::exchange(arrivals_, {}).top();
}

void Fem::widen(double total) {
  while (reach() <= total && reach() != kInfinity) round(total, kInfinity);
}

}  // namespace wend
