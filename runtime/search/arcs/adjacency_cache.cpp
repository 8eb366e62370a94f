#include "runtime/search/arcs/adjacency_cache.hpp"

namespace wend {

EdgeId AdjacencyCache::edgeId(const ElementRef& edge) {
  if (const auto* integer = edge.key.getIf<std::int64_t>()) return {*integer, edge.table};
  return {static_cast<std::int64_t>(locators_.add(edge.key)), edge.table, true};
}

ElementRef AdjacencyCache::edgeOf(const Arc& arc) const {
  if (!arc.edgeNumbered) return {arc.edgeTable, arc.edgeNumber};
  return {arc.edgeTable, locators_.values()[static_cast<std::size_t>(arc.edgeNumber)]};
}

void AdjacencyCache::throwDeferredError(Side side, NodeId node) const {
  if (statusOf(side, node) == Status::Failed)
    std::rethrow_exception(lists_.errors[shared(side)].at(node));
}

bool AdjacencyCache::hasAnyArc(NodeId node) const {
  return anyOf(kSides, [&](Side side) {
    return !arcs(side, node).empty() || statusOf(side, node) == Status::Failed;
  });
}

void AdjacencyCache::store(Side side, std::span<const NodeId> nodes, const DecodedArcs& decoded) {
  assert(allOf(decoded.arcs, [&](const OutArc& one) { return !has(side, one.from); }));
  side = shared(side);
  intact_ = false;
  lists_.entries[side].resize(ids_.size());
  layOut(side, decoded.arcs, Orientation::AsGiven);
  for (const NodeId node : nodes) {
    Status& status = lists_.entries[side][node].status;
    if (status == Status::Unread) status = Status::Read;
  }
  assert(allOf(decoded.arcs, [&](const OutArc& one) { return has(side, one.from); }));
  for (const ArcError& failed : decoded.errors) deferError(side, failed.from, failed.error);
  intact_ = true;
}

void AdjacencyCache::storeAll(const DecodedArcs& decoded) {
  intact_ = false;
  for (const Side side : kSides) {
    if (side != shared(side)) continue;
    const bool along = (side == Side::Forward) == (direction_ == Direction::Out);
    Orientation orientation = along ? Orientation::AsGiven : Orientation::Reversed;
    if (direction_ == Direction::Either) orientation = Orientation::Both;
    lists_.entries[side].assign(ids_.size(), {.status = Status::Read});
    layOut(side, decoded.arcs, orientation);
    for (const ArcError& failed : decoded.errors) {
      if (orientation != Orientation::Reversed) deferError(side, failed.from, failed.error);
      if (orientation != Orientation::AsGiven) deferError(side, failed.to, failed.error);
    }
  }
  lists_.complete = true;
  intact_ = true;
}

/// A counting sort into one new block: the first pass sizes the lists, and the second fills them.
void AdjacencyCache::layOut(Side side, const std::vector<OutArc>& arcs, Orientation orientation) {
  std::vector<Entry>& entries = lists_.entries[side];
  const auto forEachArc = [&](const auto& visit) {
    for (const auto& [from, arc] : arcs) {
      if (orientation != Orientation::Reversed) visit(entries[from], arc, arc.to);
      // A loop that may be walked either way is still one arc.
      if (orientation == Orientation::Reversed ||
          (orientation == Orientation::Both && from != arc.to)) {
        visit(entries[arc.to], arc, from);
      }
    }
  };
  std::size_t size = 0;
  forEachArc([&](Entry& entry, const Arc& /*arc*/, NodeId /*to*/) {
    ++entry.count;
    ++size;
  });
  if (size == 0) return;
  lists_.arcCount += size;
  Arc* next = lists_.blocks.emplace_back(size).data();
  forEachArc([&](Entry& entry, const Arc& arc, NodeId to) {
    assert(arc.cost >= 0 && arc.cost != kInfinity);
    if (entry.first == nullptr) {
      entry.first = std::exchange(next, next + std::exchange(entry.count, 0));
    }
    entry.first[entry.count] = arc;
    entry.first[entry.count++].to = to;
  });
  assert(next == lists_.blocks.back().data() + size);
}

/// The error waits until the node is expanded, so that whether a query fails does not depend on how
/// far ahead arcs were read.
void AdjacencyCache::deferError(Side side, NodeId node, const std::exception_ptr& error) {
  lists_.entries[side][node].status = Status::Failed;
  lists_.errors[side].try_emplace(node, error);
}

std::size_t AdjacencyCache::Lists::bytes() const {
  constexpr std::size_t kBytesPerBlock = 48;
  return arcCount * sizeof(Arc) + blocks.size() * kBytesPerBlock +
         (entries[Side::Forward].size() + entries[Side::Backward].size()) * sizeof(Entry);
}

std::size_t AdjacencyCache::bytes() const {
  return ids_.bytes() + lists_.bytes() + locators_.values().size() * 3 * sizeof(Value);
}

}  // namespace wend
