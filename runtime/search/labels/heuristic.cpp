#include "runtime/search/labels/heuristic.hpp"

namespace wend {
namespace {

constexpr std::size_t kBytesPerEntry = 32;

}  // namespace

HopBall::HopBall(Workspace& workspace, Side side, NodeId root, std::int64_t mostHops)
    : store_(workspace.store()),
      side_(side),
      mostHops_(mostHops),
      hops_{{root, 0}},
      layer_{root},
      memory_(workspace.context().budget, "the search") {}

void HopBall::grow(std::size_t effort) {
  while (!complete() && hops_.size() <= effort) {
    ++depth_;
    for (const NodeId node : std::exchange(layer_, {})) {
      for (const Arc& arc : store_.arcs(side_, node)) {
        if (!hops_.try_emplace(arc.to, depth_).second) continue;
        layer_.push_back(arc.to);
        if (depth_ < mostHops_) store_.expect(side_, arc.to);
      }
    }
    memory_.set(hops_.size() * kBytesPerEntry);
  }
}

std::int64_t HopBall::leastHops(NodeId node) const {
  const auto found = hops_.find(node);
  if (found != hops_.end()) return found->second;
  return complete() ? INT64_MAX : depth_ + 1;
}

Guide::Guide(Workspace& workspace, Fem& fem, Side side, const ElementRef& root,
             std::optional<std::int64_t> mostHops)
    : Guide(workspace, &fem, side, root, mostHops) {}

Guide::Guide(Workspace& workspace, const ElementRef& root, std::optional<std::int64_t> mostHops)
    : Guide(workspace, nullptr, Side::Backward, root, mostHops) {
  workspace.bounds()->aim(root);
  reach_ = kInfinity;
}

Guide::Guide(Workspace& workspace, Fem* fem, Side side, const ElementRef& root,
             std::optional<std::int64_t> mostHops)
    : workspace_(workspace),
      fem_(fem),
      side_(side),
      root_(workspace.store().ids().of(root)),
      mostHops_(mostHops),
      memory_(workspace.context().budget, "the search") {
  workspace.pinStore();
  if (!mostHops) return;
  // A tight bound is dealt with here and now, before any search by cost has wandered off.
  constexpr std::size_t kFirstEffort = 500;
  ball_.emplace(workspace, side, root_, *mostHops);
  growBall(kFirstEffort);
}

void Guide::growBall(std::size_t effort) {
  ball_.value().grow(effort);
  if (!ball_->complete()) return;
  inBall_ = true;
  spread({{root_, 0}}, kInfinity);
  reach_ = kInfinity;
}

void Guide::widen(double total) {
  if (hopsBind_ && reach_ < total) growBall(fem_->expanded());
  if (reach_ >= total) return;
  fem_->widen(total * (1 + 2 * kRounding));
  const bool exhausted = fem_->reach() == kInfinity;
  if (!fem_->twoSided() || fem_->state().radius(side_) == kInfinity) {
    corridor_.clear();
    reach_ = std::max(total, fem_->reach() * (1 - 2 * kRounding));
    return;
  }
  reach_ = exhausted ? kInfinity : total;
  const double limit = reach_ * (1 + kRounding);
  spread(fem_->state().meetings(side_, limit), limit);
}

void Guide::scout(const ElementRef& from) {
  ArcStore& store = workspace_.store();
  std::vector<NodeId> path;
  for (const ElementRef& node : workspace_.bounds()->likelyPath(from)) {
    path.push_back(store.ids().of(node));
  }
  store.readAhead(opposite(side_), path);
  std::vector<Arc> arcs;
  for (const NodeId node : path) append(arcs, store.knownArcs(opposite(side_), node));
  boundsBeyond(arcs);
}

/// Dijkstra's algorithm, kept to the ball or to the corridor.
void Guide::spread(const Seeds& seeds, double limit) {
  ArcStore& store = workspace_.store();
  std::priority_queue<OpenList::Entry, std::vector<OpenList::Entry>, std::greater<>> queue;
  corridor_ = {seeds.begin(), seeds.end()};
  for (const auto& [node, total] : seeds) {
    queue.push({total, node});
    store.expect(side_, node);
  }
  while (!queue.empty()) {
    workspace_.context().interrupt.check();
    const auto [total, node] = queue.top();
    queue.pop();
    if (total > corridor_[node] || (inBall_ && !inTime(node, 1))) continue;
    const std::span<const Arc> arcs = store.arcs(side_, node);
    if (!inBall_) totalsBeyond(opposite(side_), arcs);
    for (std::size_t i = 0; i < arcs.size(); ++i) {
      const double next = total + arcs[i].cost;
      if (!inBall_ && (totals_[i] == kInfinity || next + totals_[i] > limit)) continue;
      double& known = corridor_.try_emplace(arcs[i].to, kInfinity).first->second;
      if (next >= known) continue;
      known = next;
      queue.push({next, arcs[i].to});
      store.expect(side_, arcs[i].to);
    }
    memory_.set(corridor_.size() * kBytesPerEntry);
  }
}

void Guide::totalsBeyond(Side side, std::span<const Arc> arcs) {
  heads_.clear();
  for (const Arc& arc : arcs) heads_.push_back(arc.to);
  fem_->state().totals(side, heads_, totals_);
}

void Guide::boundsBeyond(std::span<const Arc> arcs) {
  const NodeIds& ids = workspace_.store().ids();
  // The newest nodes came with the last arcs read, and so are worth adding to a round trip.
  constexpr std::size_t kMostAhead = 2048;
  const bool ahead = workspace_.context().dialect().traits().probesByArray;
  const std::size_t first =
      ahead && ids.size() - bounds_.size() <= kMostAhead ? bounds_.size() : ids.size();
  bounds_.resize(ids.size(), NAN);
  heads_.clear();
  for (std::size_t node = first; node < ids.size(); ++node) {
    heads_.push_back(static_cast<NodeId>(node));
  }
  for (const Arc& arc : arcs) {
    if (arc.to >= first || !std::isnan(bounds_[arc.to])) continue;
    heads_.push_back(arc.to);
    bounds_[arc.to] = 0;
  }
  if (!heads_.empty()) {
    std::vector<ElementRef> nodes;
    nodes.reserve(heads_.size());
    for (const NodeId node : heads_) nodes.push_back(ids[node]);
    const std::vector<double> found = workspace_.bounds()->from(nodes);
    for (std::size_t i = 0; i < heads_.size(); ++i) bounds_[heads_[i]] = found[i];
  }
  totals_.clear();
  for (const Arc& arc : arcs) totals_.push_back(bounds_[arc.to]);
}

std::span<const double> Guide::beyond(std::span<const Arc> arcs) {
  if (inBall_) {
    totals_.assign(arcs.size(), kInfinity);
  } else if (fem_ == nullptr) {
    boundsBeyond(arcs);
  } else {
    totalsBeyond(side_, arcs);
  }
  for (std::size_t i = 0; !corridor_.empty() && i < arcs.size(); ++i) {
    const auto found = corridor_.find(arcs[i].to);
    if (found != corridor_.end()) totals_[i] = std::min(totals_[i], found->second);
  }
  return totals_;
}

bool Guide::inTime(NodeId node, std::int64_t hops) {
  if (!ball_ || ball_->leastHops(node) <= mostHops_.value() - hops) return true;
  hopsBind_ = true;
  return false;
}

}  // namespace wend
