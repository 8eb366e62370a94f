#include "runtime/index/hierarchy/customization.hpp"

#include "runtime/index/base/packing.hpp"

namespace wend {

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

}  // namespace wend
