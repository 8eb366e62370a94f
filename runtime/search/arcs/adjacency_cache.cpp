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
    std::rethrow_exception(errors_[shared(side)].at(node));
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
  entries_[side].resize(ids_.size());
  layOut(side, decoded.arcs, Orientation::AsGiven);
  for (const NodeId node : nodes) {
    Status& status = entries_[side][node].status;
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
    entries_[side].assign(ids_.size(), {.status = Status::Read});
    layOut(side, decoded.arcs, orientation);
    for (const ArcError& failed : decoded.errors) {
      if (orientation != Orientation::Reversed) deferError(side, failed.from, failed.error);
      if (orientation != Orientation::AsGiven) deferError(side, failed.to, failed.error);
    }
  }
  complete_ = true;
  intact_ = true;
}

/// A counting sort into one new block: the first pass sizes the lists, and the second fills them.
void AdjacencyCache::layOut(Side side, const std::vector<OutArc>& arcs, Orientation orientation) {
  std::vector<Entry>& entries = entries_[side];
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
  arcCount_ += size;
  Arc* next = blocks_.emplace_back(size).data();
  forEachArc([&](Entry& entry, const Arc& arc, NodeId to) {
    assert(arc.cost >= 0 && arc.cost != kInfinity);
    if (entry.first == nullptr) {
      entry.first = std::exchange(next, next + std::exchange(entry.count, 0));
    }
    entry.first[entry.count] = arc;
    entry.first[entry.count++].to = to;
  });
  assert(next == blocks_.back().data() + size);
}

/// The error waits until the node is expanded, so that whether a query fails does not depend on how
/// far ahead arcs were read.
void AdjacencyCache::deferError(Side side, NodeId node, const std::exception_ptr& error) {
  entries_[side][node].status = Status::Failed;
  errors_[side].try_emplace(node, error);
}

std::size_t AdjacencyCache::bytes() const {
  constexpr std::size_t kBytesPerBlock = 48;
  return ids_.bytes() + arcCount_ * sizeof(Arc) + blocks_.size() * kBytesPerBlock +
         (entries_[Side::Forward].size() + entries_[Side::Backward].size()) * sizeof(Entry) +
         locators_.values().size() * 3 * sizeof(Value);
}

}  // namespace wend
