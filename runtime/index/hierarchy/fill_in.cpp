#include "runtime/index/hierarchy/fill_in.hpp"

#include <algorithm>

namespace wend {

/// It is enough that each row hands its heads on to the lowest of them, its parent. So this goes up
/// from `low` with the heads that the next row must have, until a row has them all.
std::optional<std::vector<NewArc>> fillIn(RankRows& rows, Rank low, Rank high, std::size_t most) {
  assert(low < high);
  std::vector<NewArc> added;
  std::vector<Rank> heads = {high};
  for (Rank rank = low;;) {
    RankRow& row = rows[rank];
    std::erase_if(heads, [&](Rank head) { return row.find(head) != nullptr; });
    if (heads.empty()) return added;
    for (const Rank head : heads) added.push_back({rank, head});
    if (added.size() > most) return std::nullopt;
    // The old parent has the old heads already, but a new parent does not.
    if (heads.front() < row.parent()) {
      for (const Shortcut& arc : row.arcs) heads.push_back(arc.head);
      std::ranges::sort(heads);
      rank = heads.front();
      heads.erase(heads.begin());
    } else {
      rank = row.parent();
    }
  }
}

void insertArc(RankRows& rows, NewArc arc) {
  std::vector<Shortcut>& arcs = rows[arc.low].arcs;
  arcs.insert(std::ranges::lower_bound(arcs, arc.high, {}, &Shortcut::head), {arc.high});
  std::vector<Rank>& below = rows[arc.high].below;
  below.insert(std::ranges::lower_bound(below, arc.low), arc.low);
}

}  // namespace wend
