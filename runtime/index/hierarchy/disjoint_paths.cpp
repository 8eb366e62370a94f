#include "runtime/index/hierarchy/disjoint_paths.hpp"

#include <utility>

#include "core/utility.hpp"

namespace wend {

DisjointPaths::DisjointPaths(const Subgraph& part, std::vector<LocalId> order)
    : part_(part),
      order_(std::move(order)),
      roles_(part.size(), Role::Between),
      before_(part.size(), kNoLocalId) {
  queue_.reserve(part.size());
}

void DisjointPaths::widenEnds(LocalId nodes) {
  assert(nodes >= ends_ && nodes <= part_.size() / 2);
  ends_ = nodes;
  for (LocalId i = 0; i < nodes; ++i) {
    roles_[order_[i]] = Role::Source;
    roles_[order_[order_.size() - 1 - i]] = Role::Sink;
  }
  const auto isOutside = [&](LocalId node) { return roles_[node] != Role::Source; };
  border_.clear();
  for (LocalId node = 0; node < part_.size(); ++node) {
    if (isOutside(node)) continue;
    if (anyOf(part_.neighbours[node], isOutside)) border_.push_back(node);
    if (before_[node] == kNoLocalId) continue;
    // A path now begins at its last source.
    for (LocalId earlier = std::exchange(before_[node], kStart); earlier < kStart;)
      earlier = std::exchange(before_[earlier], kNoLocalId);
  }
}

void DisjointPaths::reverse() {
  std::vector<LocalId> after(part_.size(), kNoLocalId);
  for (LocalId node = 0; node < part_.size(); ++node) {
    if (before_[node] == kNoLocalId) continue;
    if (after[node] == kNoLocalId) after[node] = kStart;
    if (before_[node] != kStart) after[before_[node]] = node;
  }
  before_ = std::move(after);
  std::ranges::reverse(order_);
  widenEnds(ends_);
}

/// A free node leads on to its own exit. A taken one leads back along its path, which may then turn
/// elsewhere.
[[gnu::always_inline]] inline void DisjointPaths::enter(LocalId node, LocalId from, LocalId tree) {
  if (visits_[node].enteredFrom != kNoLocalId) return;
  visits_[node].enteredFrom = from;
  const LocalId next = before_[node] == kNoLocalId ? node : before_[node];
  if (next == kStart || visits_[next].leftFrom != kNoLocalId) return;
  visits_[next].leftFrom = node;
  queue_.push_back({next, tree});
}

/// Searches from all sources at once. Their trees share no node, so each can add a path.
bool DisjointPaths::augment() {
  visits_.assign(part_.size(), {});
  queue_.clear();
  for (LocalId tree = 0; tree < border_.size(); ++tree) enter(border_[tree], kStart, tree);
  std::vector<std::uint8_t> served(border_.size());
  std::vector<LocalId> sinks;
  for (std::size_t next = 0; next < queue_.size();) {
    const auto [node, tree] = queue_[next++];
    if (served[tree] != 0) continue;
    if (roles_[node] == Role::Sink) {
      served[tree] = 1;
      sinks.push_back(node);
      continue;
    }
    enter(node, node, tree);
    for (const LocalId other : part_.neighbours[node]) {
      if (roles_[other] != Role::Source) enter(other, node, tree);
    }
  }
  for (const LocalId sink : sinks) addPathTo(sink);
  count_ += sinks.size();
  return !sinks.empty();
}

void DisjointPaths::addPathTo(LocalId sink) {
  for (LocalId exit = sink; exit != kStart;) {
    const LocalId entrance = visits_[exit].leftFrom;
    exit = visits_[entrance].enteredFrom;
    // A node that was entered from its own exit is free again.
    before_[entrance] = exit == entrance ? kNoLocalId : exit;
  }
}

Cut DisjointPaths::cut() const {
  Cut cut;
  for (LocalId node = 0; node < part_.size(); ++node) {
    const Visit& visit = visits_[node];
    if (visit.enteredFrom != kNoLocalId && visit.leftFrom == kNoLocalId) cut.nodes.push_back(node);
  }
  assert(cut.nodes.size() == count_);
  const std::size_t nearSide = ends_ - border_.size() + queue_.size();
  cut.balance = std::min(nearSide, part_.size() - nearSide - cut.nodes.size());
  return cut;
}

}  // namespace wend
