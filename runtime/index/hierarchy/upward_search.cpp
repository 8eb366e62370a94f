#include "runtime/index/hierarchy/upward_search.hpp"

#include "core/utility.hpp"

namespace wend {
namespace {

const UpwardLabel& labelAt(const UpwardSearch& search, Rank rank) {
  const auto found = std::ranges::lower_bound(search, rank, {}, &UpwardLabel::rank);
  assert(found != search.end() && found->rank == rank);
  return *found;
}

}  // namespace

/// Every arc leads to an ancestor. So a node's total is final once the nodes below it on the way to
/// the root of the tree are expanded, and the search needs no heap.
UpwardSearch searchUpwards(RankRows& rows, Side side, Rank start, Paged<UpwardLabel>& scratch) {
  const Rank core = rows.firstOfCore();
  UpwardSearch search;
  std::vector<Rank> inCore;
  if (start >= core) inCore = {start};
  scratch[start].total = 0;
  for (Rank rank = start; rank < core; rank = rows[rank].parent()) {
    const UpwardLabel label = std::exchange(scratch[rank], {});
    if (label.total == kInfinity) continue;
    search.push_back({rank, label.parent, label.total});
    for (const Shortcut& arc : rows[rank].arcs) {
      assert(arc.head > rank);
      UpwardLabel& above = scratch[arc.head];
      const double total = label.total + arc.cost[side];
      if (total >= above.total) continue;
      if (arc.head >= core && above.total == kInfinity) inCore.push_back(arc.head);
      above.parent = rank;
      above.total = total;
    }
  }
  std::ranges::sort(inCore);
  for (const Rank rank : inCore) search.emplace_back(std::exchange(scratch[rank], {})).rank = rank;
  return search;
}

UpwardLabel meetingNode(const UpwardSearch& forward, const UpwardSearch& backward) {
  UpwardLabel best{kNoRank};
  auto other = backward.begin();
  for (auto one = forward.begin(); one != forward.end() && other != backward.end();) {
    if (one->rank == other->rank && one->total + other->total < best.total) {
      best = {one->rank, kNoRank, one->total + other->total};
    }
    ++(one->rank < other->rank ? one : other);
  }
  return best;
}

void appendSteps(RankRows& rows, const UpwardSearch& search, Side side, bool reversed, Rank top,
                 PackedPath& path) {
  const Side stored = reversed ? opposite(side) : side;
  const auto first = std::ssize(path);
  for (const UpwardLabel* label = &labelAt(search, top); label->parent != kNoRank;
       label = &labelAt(search, label->parent)) {
    path.push_back({side == Side::Forward ? label->rank : label->parent,
                    rows[label->parent].arc(label->rank).via[stored]});
  }
  if (side == Side::Forward) std::reverse(path.begin() + first, path.end());
}

/// Each round splits all shortcuts in two, so that one statement reads the rows for all of them.
/// The two halves are arcs of the node in the middle, and pass only lower nodes, so the rounds end.
void unpackPaths(RankRows& rows, bool reversed, std::vector<PackedPath>& paths,
                 const std::function<void(std::vector<Rank>)>& read) {
  const Side up = reversed ? Side::Backward : Side::Forward;
  std::vector<Rank> wanted;
  for (const PackedPath& path : paths) {
    assert(path.empty() || path.front().via == kNoRank);
    for (const PackedArc& step : path) append(wanted, std::array{step.to, step.via});
  }
  PackedPath split;
  while (std::erase(wanted, kNoRank), !wanted.empty()) {
    read(std::exchange(wanted, {}));
    for (PackedPath& path : paths) {
      split.clear();
      for (const PackedArc& step : path) {
        if (step.via == kNoRank) {
          split.push_back(step);
          continue;
        }
        RankRow& via = rows[step.via];
        const PackedArc first{step.via, via.arc(split.back().to).via[opposite(up)]};
        const PackedArc second{step.to, via.arc(step.to).via[up]};
        append(split, std::array{first, second});
        append(wanted, std::array{first.via, second.via});
      }
      std::swap(path, split);
    }
  }
}

}  // namespace wend
