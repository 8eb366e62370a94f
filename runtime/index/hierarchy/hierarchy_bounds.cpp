#include "runtime/index/hierarchy/hierarchy_bounds.hpp"

#include "core/utility.hpp"

namespace wend {

void HierarchyBounds::setTarget(const ElementRef& target) {
  reader_.keepWithinBudget();
  bounds_ = {};
  const Rank rank = reader_.rows().find(std::span(&target, 1)).front();
  backward_ = rank == kNoRank ? UpwardSearch() : reader_.searchFrom(Side::Backward, rank);
  for (const UpwardLabel& label : backward_) bounds_[label.rank].total = label.total;
}

std::vector<ElementRef> HierarchyBounds::likelyPaths(std::span<const ElementRef> nodes) {
  if (backward_.empty()) return {};
  std::vector<Rank> starts = reader_.rows().find(nodes);
  reader_.readWithAncestors(starts);
  reader_.readWithAncestors({backward_.front().rank});  // The rows may have been forgotten.
  std::erase_if(starts, [&](Rank rank) {
    return rank == kNoRank || totalOf(rank) == kInfinity ||
           std::exchange(bounds_[rank].followed, true);
  });
  std::vector<Step> steps;
  std::vector<Rank> met;
  for (const Rank start : starts) follow(start, steps, met);
  unpack(std::move(steps), met);
  std::vector<ElementRef> others;
  others.reserve(met.size());
  for (const Rank rank : met) {
    if (const std::optional<ElementRef>& node = reader_.rows()[rank].node) others.push_back(*node);
  }
  return others;
}

bool HierarchyBounds::meet(Rank rank, std::vector<Rank>& met) {
  if (std::exchange(bounds_[rank].followed, true)) return false;
  met.push_back(rank);
  return true;
}

/// Goes up by the arcs that gave the totals, and then down the target's search.
void HierarchyBounds::follow(Rank start, std::vector<Step>& steps, std::vector<Rank>& met) {
  RankRows& rows = reader_.rows();
  const Side up = reader_.stored(Side::Forward);
  Rank rank = start;
  const auto gaveTotal = [&](const Shortcut& arc) {
    return arc.cost[up] + bounds_[arc.head].total == bounds_[rank].total;
  };
  while (const Shortcut* arc = findIf(rows[rank].arcs, gaveTotal)) {
    steps.push_back({rank, arc->head, arc->via[up]});
    rank = arc->head;
    if (!meet(rank, met)) return;
  }
  do {
    const auto label = std::ranges::lower_bound(backward_, rank, {}, &UpwardLabel::rank);
    if (label == backward_.end() || label->rank != rank || label->parent == kNoRank) return;
    steps.push_back({rank, label->parent, rows[label->parent].arc(rank).via[opposite(up)]});
    rank = label->parent;
  } while (meet(rank, met));
}

/// Most paths soon join one that has been followed. The half of a shortcut after such a node is
/// left alone, so the work is in step with the new nodes, and not with the paths' lengths.
void HierarchyBounds::unpack(std::vector<Step> steps, std::vector<Rank>& met) {
  RankRows& rows = reader_.rows();
  const Side up = reader_.stored(Side::Forward);
  while (!steps.empty()) {
    std::vector<Step> waiting;
    std::vector<Rank> missing;
    while (!steps.empty()) {
      const Step step = steps.back();
      steps.pop_back();
      if (step.via == kNoRank) continue;
      if (!rows.has(step.via)) {
        waiting.push_back(step);
        missing.push_back(step.via);
        continue;
      }
      RankRow& via = rows[step.via];
      if (meet(step.via, met)) steps.push_back({step.via, step.to, via.arc(step.to).via[up]});
      steps.push_back({step.from, step.via, via.arc(step.from).via[opposite(up)]});
    }
    reader_.rows().read(std::move(missing));
    steps = std::move(waiting);
  }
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
    // Most heads lie on the page of the one before.
    constexpr Rank kPageSize = Paged<Bound>::kPageSize;
    const auto& arcs = rows[pending_.back()].arcs;
    for (auto arc = arcs.begin(); arc != arcs.end();) {
      const Bound* page = bounds_.pageOf(arc->head);
      const Rank first = arc->head - arc->head % kPageSize;
      for (; arc != arcs.end() && arc->head - first < kPageSize; ++arc) {
        total = std::min(total, arc->cost[up] + page[arc->head - first].total);
      }
    }
    Bound& bound = bounds_[pending_.back()];
    bound.total = total;
    bound.known = true;
  }
  return bounds_[start].total;
}

}  // namespace wend
