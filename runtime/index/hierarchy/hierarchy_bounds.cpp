#include "runtime/index/hierarchy/hierarchy_bounds.hpp"

namespace wend {

void HierarchyBounds::setTarget(const ElementRef& target) {
  reader_.keepWithinBudget();
  bounds_ = {};
  const Rank rank = reader_.rows().find(std::span(&target, 1)).front();
  backward_ = rank == kNoRank ? UpwardSearch() : reader_.searchFrom(Side::Backward, rank);
  for (const UpwardLabel& label : backward_) bounds_[label.rank].total = label.total;
}

std::vector<ElementRef> HierarchyBounds::likelyPath(const ElementRef& node) {
  const Rank rank = reader_.rows().find(std::span(&node, 1)).front();
  if (rank == kNoRank) return {};
  const UpwardSearch forward = reader_.searchFrom(Side::Forward, rank);
  const Rank meeting = meetingNode(forward, backward_).rank;
  if (meeting == kNoRank) return {};
  return reader_.unpack({reader_.pathThrough(forward, {{meeting}}, backward_)}).front();
}

std::vector<double> HierarchyBounds::from(std::span<const ElementRef> nodes) {
  reader_.keepWithinBudget();
  const std::vector<Rank> ranks = reader_.rows().find(nodes);
  reader_.readWithAncestors(ranks);
  std::vector<double> totals;
  totals.reserve(ranks.size());
  for (const Rank rank : ranks) totals.push_back(rank == kNoRank ? kInfinity : totalOf(rank));
  return totals;
}

/// Goes up to the first ancestor whose total is known, and works the totals out on the way back.
double HierarchyBounds::totalOf(Rank start) {
  RankRows& rows = reader_.rows();
  const Side up = reader_.stored(Side::Forward);
  for (Rank rank = start; rank != kNoRank && !bounds_[rank].known; rank = rows[rank].parent()) {
    pending_.push_back(rank);
  }
  for (; !pending_.empty(); pending_.pop_back()) {
    double total = bounds_[pending_.back()].total;
    for (const Shortcut& arc : rows[pending_.back()].arcs) {
      total = std::min(total, arc.cost[up] + bounds_[arc.head].total);
    }
    bounds_[pending_.back()] = {total, true};
  }
  return bounds_[start].total;
}

}  // namespace wend
