#include "runtime/index/hierarchy/customization.hpp"

#include "runtime/index/base/packing.hpp"

namespace wend {

std::vector<CoreArc> layOutRows(RankRows& rows, std::vector<std::vector<Rank>> heads,
                                const std::vector<NodeId>& nodes,
                                const std::vector<SimpleArc>& edges) {
  std::vector<Rank> rankOf(nodes.size());
  for (Rank rank = 0; rank < rankOf.size(); ++rank) {
    rankOf[nodes[rank]] = rank;
    rows.add(rank);
  }
  for (Rank rank = 0; rank < heads.size(); ++rank) {
    assert(std::ranges::is_sorted(heads[rank]));
    rows[rank].arcs.reserve(heads[rank].size());
    for (const Rank head : std::exchange(heads[rank], {})) {
      assert(head > rank);
      rows[rank].arcs.push_back({head});
      if (head < rows.firstOfCore()) rows[head].below.push_back(rank);
    }
  }
  std::vector<CoreArc> core;
  for (const SimpleArc& edge : edges) {
    const Rank from = rankOf[edge.from];
    const Rank to = rankOf[edge.to];
    const auto [low, high] = std::minmax(from, to);
    if (low >= rows.firstOfCore()) {
      core.push_back({from, to, edge.cost, kNoRank});
    } else {
      rows[low].edge(high).cost[from < to ? Side::Forward : Side::Backward] = edge.cost;
    }
  }
  return core;
}

/// A way between the node and a head that passes only lower nodes is an edge, or has a highest
/// inner node. That node has arcs to both ends, and their costs cover the two halves of the way. So
/// it is enough to try the edge and each of these lower triangles.
///
/// Of equal ways, the edge or the one through the lowest node wins. A way with a loop would have an
/// equal one through a lower node, so no shortcut has a loop, even where edges cost nothing.
void customize(RankRows& rows, Rank rank) {
  RankRow& row = rows[rank];
  assert(std::ranges::is_sorted(row.below));
  for (Shortcut& arc : row.arcs) arc = {arc.head};
  for (const RankRow::Edge& edge : row.edges) row.arc(edge.head).cost = edge.cost;
  for (const Rank via : row.below) {
    RankRow& lower = rows[via];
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

void addCoreShortcuts(RankRows& rows, std::vector<CoreArc>& core, Budget& budget) {
  Reservation memory(budget, "the build of the index");
  for (Rank via = 0; via < rows.firstOfCore(); ++via) {
    for (const Shortcut& in : rows[via].arcs) {
      for (const Shortcut& out : rows[via].arcs) {
        if (std::min(in.head, out.head) < rows.firstOfCore() || &in == &out) continue;
        const double cost = in.cost[Side::Backward] + out.cost[Side::Forward];
        if (cost != kInfinity) core.push_back({in.head, out.head, cost, via});
      }
    }
    memory.set(core.capacity() * sizeof(CoreArc));
  }
  std::ranges::sort(core, {}, [](const CoreArc& arc) {
    return std::tuple(arc.from, arc.to, arc.cost, arc.via != kNoRank, arc.via);
  });
  const auto parallel = [](const CoreArc& a, const CoreArc& b) {
    return a.from == b.from && a.to == b.to;
  };
  core.erase(std::unique(core.begin(), core.end(), parallel), core.end());
}

}  // namespace wend
