#include "runtime/index/hierarchy/rank_rows.hpp"

#include "runtime/index/base/packing.hpp"

namespace wend {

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

}  // namespace wend
