#include "runtime/index/hierarchy/stored_rows.hpp"

#include "core/utility.hpp"
#include "runtime/index/base/packing.hpp"

namespace wend {
namespace {

/// Ranks are stored as steps from the one before, which are small.
Rank stepUp(Rank from, std::uint64_t step, Rank end) {
  if (step == 0 || step >= end - from) throwDamagedIndex();
  return from + static_cast<Rank>(step);
}

Rank stepDown(Rank from, std::uint64_t step) {
  if (step > from) throwDamagedIndex();
  return step == 0 ? kNoRank : from - static_cast<Rank>(step);
}

/// Most roads cost the same both ways, and are then stored once.
void packArcs(Rank rank, const std::vector<Shortcut>& arcs, Packer& packer) {
  for (Rank last = rank; const Shortcut& arc : arcs) {
    const bool even = arc.cost[Side::Forward] == arc.cost[Side::Backward] &&
                      arc.via[Side::Forward] == arc.via[Side::Backward];
    packer.add(std::uint64_t{arc.head - std::exchange(last, arc.head)} * 2 + (even ? 1 : 0));
    for (const Side side : std::span(kSides).first(even ? 1 : 2)) {
      packer.addCost(arc.cost[side]);
      packer.add(arc.via[side] == kNoRank ? 0 : rank - arc.via[side]);
    }
  }
}

void unpackArcs(Rank rank, Rank end, Unpacker packed, std::vector<Shortcut>& arcs) {
  for (Rank last = rank; !packed.done();) {
    const std::uint64_t step = packed.number();
    Shortcut& arc = arcs.emplace_back();
    arc.head = last = stepUp(last, step / 2, end);
    for (const Side side : kSides) {
      const bool same = side == Side::Backward && step % 2 == 1;
      arc.cost[side] = same ? arc.cost[Side::Forward] : packed.cost();
      arc.via[side] = same ? arc.via[Side::Forward] : stepDown(rank, packed.number());
    }
  }
}

void packBasis(Rank rank, const RankRow& row, Packer& packer) {
  packer.add(row.edges.size());
  for (Rank last = rank; const RankRow::Edge& edge : row.edges) {
    packer.add(edge.head - std::exchange(last, edge.head));
    for (const Side side : kSides) packer.addCost(edge.cost[side]);
  }
  for (auto lower = row.below.rbegin(); lower != row.below.rend(); ++lower) {
    packer.add(rank - *lower);
    rank = *lower;
  }
}

void unpackBasis(Rank rank, Rank end, Unpacker packed, RankRow& row) {
  Rank last = rank;
  for (std::uint64_t count = packed.number(); count > 0; --count) {
    RankRow::Edge& edge = row.edges.emplace_back();
    edge.head = last = stepUp(last, packed.number(), end);
    for (const Side side : kSides) edge.cost[side] = packed.cost();
  }
  while (!packed.done()) {
    rank = row.below.emplace_back(stepDown(rank, packed.number()));
    if (rank == kNoRank) throwDamagedIndex();
  }
  std::ranges::reverse(row.below);
}

}  // namespace

Shortcut* RankRow::find(Rank head) {
  const auto found = std::ranges::lower_bound(arcs, head, {}, &Shortcut::head);
  return found != arcs.end() && found->head == head ? &*found : nullptr;
}

Shortcut& RankRow::arc(Rank head) {
  Shortcut* found = find(head);
  if (found == nullptr) throwDamagedIndex();
  return *found;
}

RankRow::Edge& RankRow::edge(Rank head) {
  const auto found = std::ranges::lower_bound(edges, head, {}, &Edge::head);
  return found != edges.end() && found->head == head ? *found : *edges.insert(found, {head});
}

Ranks::Ranks(Connection& connection, const StoredIndex& index, const Graph& graph, bool withBasis)
    : connection_(connection),
      table_{connection.dialect(), index.nodeTable(), KeyLayout::ofNodes(graph)},
      byNumber_(table_.byNumber(withBasis)),
      byNode_(table_.byNode(withBasis)),
      withBasis_(withBasis),
      stored_(static_cast<Rank>(index.facts.ranks)),
      firstOfCore_(index.facts.core > 0 ? stored_ - static_cast<Rank>(index.facts.core) : kNoRank) {
}

RankRow& Ranks::add(Rank rank) {
  bytes_ += kBytesPerRow;
  return *(rows_[rank] = &held_.emplace_back());
}

List Ranks::pack(Rank rank) {
  const RankRow& row = (*this)[rank];
  List stored = {rank};
  append(stored, row.node ? table_.nodes.encode(*row.node) : List(table_.nodes.size()));
  Packer packer;
  packArcs(rank, row.arcs, packer);
  stored.emplace_back(packer.take());
  packBasis(rank, row, packer);
  stored.emplace_back(packer.take());
  return stored;
}

Rank Ranks::unpack(const List& stored) {
  const auto rank = stored[0].as<Rank>();
  if (rank >= stored_) throwDamagedIndex();
  if (has(rank)) return rank;
  const std::size_t packed = 1 + table_.nodes.size();
  RankRow row;
  if (!stored[1].isNull()) row.node = table_.nodes.decode(std::span(stored).subspan(1));
  unpacked_.clear();
  unpackArcs(rank, stored_, Unpacker(stored[packed].as<std::string>()), unpacked_);
  row.arcs = unpacked_;
  if (withBasis_) unpackBasis(rank, stored_, Unpacker(stored[packed + 1].as<std::string>()), row);
  arcs_ += row.arcs.size();
  bytes_ += row.arcs.size() * kBytesPerArc;
  if (row.node && byKey_.try_emplace(*row.node, rank).second) {
    bytes_ += 2 * approximateBytes(row.node->key);
  }
  add(rank) = std::move(row);
  return rank;
}

std::vector<Rank> Ranks::find(std::span<const ElementRef> nodes) {
  std::vector<const ElementRef*> missing;
  List keys;
  for (const ElementRef& node : nodes) {
    if (!byKey_.try_emplace(node, kNoRank).second) continue;
    missing.push_back(&node);
    keys.push_back(table_.nodes.pack(node));
    bytes_ += 2 * approximateBytes(node.key);
  }
  try {
    connection_.probe(byNode_, keys,
                      [&](std::size_t i, const List& row) { byKey_[*missing[i]] = unpack(row); });
  } catch (...) {
    byKey_.clear();
    throw;
  }
  std::vector<Rank> ranks;
  ranks.reserve(nodes.size());
  for (const ElementRef& node : nodes) ranks.push_back(byKey_[node]);
  return ranks;
}

std::size_t Ranks::read(std::vector<Rank> ranks) {
  std::erase_if(ranks, [&](Rank rank) { return has(rank); });
  if (ranks.empty()) return 0;
  std::ranges::sort(ranks);
  ranks.erase(std::unique(ranks.begin(), ranks.end()), ranks.end());
  const std::size_t before = arcs_;
  connection_.probe(byNumber_, List(ranks.begin(), ranks.end()),
                    [&](std::size_t /*key*/, const List& row) { unpack(row); });
  if (!allOf(ranks, [&](Rank rank) { return has(rank); })) throwDamagedIndex();
  return arcs_ - before;
}

/// A row names many of its ancestors at once, so this takes few statements.
std::size_t Ranks::readWithAncestors(const std::vector<Rank>& ranks) {
  std::vector<Rank> next;
  const auto want = [&](Rank rank) {
    if (rank < firstOfCore_ && !std::exchange(anchored_[rank], true)) next.push_back(rank);
  };
  std::size_t arcs = 0;
  try {
    std::ranges::for_each(ranks, want);
    while (!next.empty()) {
      arcs += read(next);
      for (const Rank rank : std::exchange(next, {})) {
        for (const Shortcut& arc : (*this)[rank].arcs) want(arc.head);
      }
    }
  } catch (...) {
    anchored_ = {};
    throw;
  }
  return arcs;
}

/// Of equal ways the one through the lowest node wins, and so none has a loop.
void Ranks::customize(Rank rank) {
  RankRow& row = (*this)[rank];
  for (Shortcut& arc : row.arcs) arc = {arc.head};
  for (const RankRow::Edge& edge : row.edges) row.arc(edge.head).cost = edge.cost;
  for (const Rank via : row.below) {
    RankRow& lower = (*this)[via];
    const Shortcut& toSelf = lower.arc(rank);
    auto arc = row.arcs.begin();
    for (const Shortcut& toHead : std::span(&toSelf + 1, std::to_address(lower.arcs.cend()))) {
      while (arc != row.arcs.end() && arc->head != toHead.head) ++arc;
      if (arc == row.arcs.end()) throwDamagedIndex();
      for (const Side side : kSides) {
        const double cost = toSelf.cost[opposite(side)] + toHead.cost[side];
        if (cost >= arc->cost[side]) continue;
        arc->cost[side] = cost;
        arc->via[side] = via;
      }
    }
  }
}

}  // namespace wend
