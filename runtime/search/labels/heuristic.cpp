#include "runtime/search/labels/heuristic.hpp"

#include "core/tuning.hpp"

namespace wend {

Heuristic::Heuristic(Workspace& workspace, Fem& fem, Side side, const ElementRef& target,
                     std::optional<std::int64_t> mostHops)
    : Heuristic(workspace, side, target, mostHops) {
  fem_ = &fem;
}

Heuristic::Heuristic(Workspace& workspace, LowerBounds& index, const ElementRef& target,
                     std::optional<std::int64_t> mostHops)
    : Heuristic(workspace, Side::Backward, target, mostHops) {
  index_ = &index;
  index.setTarget(target);
  reach_ = kInfinity;
}

Heuristic::Heuristic(Workspace& workspace, Side side, const ElementRef& target,
                     std::optional<std::int64_t> mostHops)
    : workspace_(workspace),
      side_(side),
      target_(workspace.store().ids().of(target)),
      memory_(workspace.context().budget, "the search") {
  workspace.pinStore();
  if (!mostHops) return;
  ball_.emplace(workspace, side, target_, *mostHops);
  growBall(tuning::kFirstHopEffort);
}

/// Every path within the hop limit lies in the complete ball, so totals inside it bound them all.
void Heuristic::growBall(std::size_t effort) {
  ball_.value().grow(effort);
  if (!ball_->complete()) return;
  regionIsBall_ = true;
  searchRegion({{target_, 0}}, kInfinity);
  reach_ = kInfinity;
}

/// A search from the target alone has exact totals for all nodes within its radius, which is
/// enough.
///
/// A search from both ends is widened until its radii add up to more than `total`. Each node v of a
/// path within `total` is then inside one radius or the other. Inside the target's, v has its exact
/// total already. Otherwise follow the cheapest way from v to the target. Its nodes are on paths
/// within `total` too, so they are inside the other radius, and have been expanded from that side,
/// until the first that is inside the target's. That one has labels from both sides, and so is a
/// meeting. Searching on from the meetings, through nodes whose two totals stay within `total`,
/// therefore reaches v by its cheapest way. That region is a thin corridor along the cheapest
/// paths.
void Heuristic::widen(double total) {
  // The ball may grow as large as the search by cost has, so neither wastes more than the other.
  if (hopLimitBinds_ && reach_ < total) growBall(fem_->expanded());
  if (reach_ >= total) return;
  fem_->widen(total * (1 + 2 * kRounding));
  if (!fem_->twoSided() || fem_->state().radius(side_) == kInfinity) {
    region_.clear();
    reach_ = std::max(total, fem_->reach() * (1 - 2 * kRounding));
    return;
  }
  reach_ = fem_->reach() == kInfinity ? kInfinity : total;
  const double limit = reach_ * (1 + kRounding);
  searchRegion(fem_->state().meetings(side_, limit), limit);
}

/// Dijkstra's algorithm, kept to the ball or to the corridor. It finds no paths and obeys no rules,
/// so it keeps one total for each node and no labels.
void Heuristic::searchRegion(const Seeds& seeds, double limit) {
  constexpr std::size_t kBytesPerRegionNode = 32;
  ArcStore& store = workspace_.store();
  std::priority_queue<OpenList::Entry, std::vector<OpenList::Entry>, std::greater<>> queue;
  region_ = {seeds.begin(), seeds.end()};
  for (const auto& [node, total] : seeds) {
    queue.push({total, node});
    store.expect(side_, node);
  }
  while (!queue.empty()) {
    workspace_.context().interrupt.check();
    const auto [total, node] = queue.top();
    queue.pop();
    if (total > region_[node] || (regionIsBall_ && !withinHops(node, 1))) continue;
    const std::span<const Arc> arcs = store.arcs(side_, node);
    if (!regionIsBall_) askSearch(opposite(side_), arcs);
    for (std::size_t i = 0; i < arcs.size(); ++i) {
      const double next = total + arcs[i].cost;
      if (!regionIsBall_ && (totals_[i] == kInfinity || next + totals_[i] > limit)) continue;
      double& known = region_.try_emplace(arcs[i].to, kInfinity).first->second;
      if (next >= known) continue;
      known = next;
      queue.push({next, arcs[i].to});
      store.expect(side_, arcs[i].to);
    }
    memory_.set(region_.size() * kBytesPerRegionNode);
  }
}

std::vector<NodeId> Heuristic::likelyPaths(std::span<const NodeId> nodes) {
  assert(index_ != nullptr);
  NodeIds& ids = workspace_.store().ids();
  std::vector<ElementRef> starts;
  starts.reserve(nodes.size());
  for (const NodeId node : nodes) starts.push_back(ids[node]);
  std::vector<NodeId> others;
  for (const ElementRef& node : index_->likelyPaths(starts)) others.push_back(ids.of(node));
  return others;
}

void Heuristic::beforeReading(NodeId node) {
  if (index_ == nullptr) return;
  ++workspace_.counters().rounds;
  ArcStore& store = workspace_.store();
  if (!store.gainsFromHints() || !index_->knowsPaths()) return;
  for (const NodeId next : likelyPaths(std::span(&node, 1))) store.expect(opposite(side_), next);
}

void Heuristic::askSearch(Side side, std::span<const Arc> arcs) {
  heads_.clear();
  for (const Arc& arc : arcs) heads_.push_back(arc.to);
  fem_->state().totals(side, heads_, totals_);
}

void Heuristic::askIndex(std::span<const Arc> arcs) {
  const NodeIds& ids = workspace_.store().ids();
  // The newest nodes came with the last arcs read, and so are worth adding to a round trip.
  const bool readsAhead = workspace_.context().dialect().traits().hasRoundTrips &&
                          ids.size() - indexBounds_.size() <= tuning::kBoundsReadAhead;
  const std::size_t firstNew = readsAhead ? indexBounds_.size() : ids.size();
  indexBounds_.resize(ids.size(), NAN);
  heads_.clear();
  for (std::size_t node = firstNew; node < ids.size(); ++node) {
    heads_.push_back(static_cast<NodeId>(node));
  }
  for (const Arc& arc : arcs) {
    if (arc.to >= firstNew || !std::isnan(indexBounds_[arc.to])) continue;
    heads_.push_back(arc.to);
    indexBounds_[arc.to] = 0;  // So that a parallel arc does not add the node again.
  }
  if (!heads_.empty()) {
    std::vector<ElementRef> nodes;
    nodes.reserve(heads_.size());
    for (const NodeId node : heads_) nodes.push_back(ids[node]);
    const std::vector<double> found = index_->from(nodes);
    for (std::size_t i = 0; i < heads_.size(); ++i) indexBounds_[heads_[i]] = found[i];
  }
  totals_.clear();
  for (const Arc& arc : arcs) totals_.push_back(indexBounds_[arc.to]);
}

std::span<const double> Heuristic::boundsAfter(std::span<const Arc> arcs) {
  if (regionIsBall_) {
    totals_.assign(arcs.size(), kInfinity);
  } else if (index_ != nullptr) {
    askIndex(arcs);
  } else {
    askSearch(side_, arcs);
  }
  for (std::size_t i = 0; !region_.empty() && i < arcs.size(); ++i) {
    const auto found = region_.find(arcs[i].to);
    if (found != region_.end()) totals_[i] = std::min(totals_[i], found->second);
  }
  return totals_;
}

}  // namespace wend
