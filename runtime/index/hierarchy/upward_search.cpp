#include "runtime/index/hierarchy/upward_search.hpp"

#include <absl/container/flat_hash_map.h>

#include "core/utility.hpp"

namespace wend {
namespace {

const UpwardLabel& labelAt(const UpwardSearch& search, Rank rank) {
  const auto found = std::ranges::lower_bound(search, rank, {}, &UpwardLabel::rank);
  assert(found != search.end() && found->rank == rank);
  return *found;
}

/// Relaxes the arcs of one row. This loop is most of a search, and most heads lie on the page of
/// the one before.
void relax(const RankRow& row, Side side, const UpwardLabel& label, Paged<UpwardLabel>& scratch) {
  constexpr Rank kPageSize = Paged<UpwardLabel>::kPageSize;
  const Rank rank = label.rank;
  const double base = label.total;
  const Shortcut* const end = row.arcs.data() + row.arcs.size();
  for (const Shortcut* arc = row.arcs.data(); arc != end;) {
    assert(arc->head > rank);
    UpwardLabel* const page = scratch.pageOf(arc->head);
    const Rank first = arc->head - arc->head % kPageSize;
    for (; arc != end && arc->head - first < kPageSize; ++arc) {
      UpwardLabel& above = page[arc->head - first];
      const double total = base + arc->cost[side];
      if (total >= above.total) continue;
      above.parent = rank;
      above.total = total;
    }
  }
}

/// Adds the edges of a step to `path`, as far as the rows are there. The ranks of those that are
/// not go to `missing`. The two halves of a shortcut are arcs of the node in its middle, and pass
/// only lower nodes, so this ends.
void appendUnpacked(const RowSupply& rows, Side up, PackedArc step, PackedPath& path,
                    PackedPath& stack, std::vector<Rank>& missing) {
  for (;;) {
    RankRow* via = step.via == kNoRank ? nullptr : rows.atHand(step.via);
    if (via != nullptr) {
      const Shortcut& first = via->arc(path.back().to);
      const Shortcut& second = via->arc(step.to);
      stack.push_back({step.to, second.via[up], second.cost[up]});
      step = {step.via, first.via[opposite(up)], first.cost[opposite(up)]};
      continue;
    }
    if (step.via != kNoRank) missing.push_back(step.via);
    path.push_back(step);
    if (stack.empty()) return;
    step = stack.back();
    stack.pop_back();
  }
}

}  // namespace

/// Every arc leads to an ancestor. So a node's total is final once the nodes below it on the way to
/// the root of the tree are expanded, and the search needs no heap.
UpwardSearch searchUpwards(RankRows& rows, Side side, Rank start, Paged<UpwardLabel>& scratch) {
  const Rank core = rows.firstOfCore();
  UpwardSearch search;
  std::vector<Rank> inCore;
  if (start >= core) inCore = {start};
  try {
    scratch[start].total = 0;
    for (Rank rank = start; rank < core; rank = rows[rank].parent()) {
      const UpwardLabel label = std::exchange(scratch[rank], {});
      if (label.total == kInfinity) continue;
      const RankRow& row = rows[rank];
      relax(row, side, search.emplace_back(UpwardLabel{rank, label.parent, label.total}), scratch);
      for (auto arc = row.arcs.rbegin(); arc != row.arcs.rend() && arc->head >= core; ++arc) {
        inCore.push_back(arc->head);
      }
    }
    std::ranges::sort(inCore);
    for (const Rank rank : inCore) {
      const UpwardLabel label = std::exchange(scratch[rank], {});
      if (label.total != kInfinity) search.push_back({rank, label.parent, label.total});
    }
  } catch (...) {
    scratch = {};
    throw;
  }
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
    const Shortcut& arc = rows[label->parent].arc(label->rank);
    path.push_back(
        {side == Side::Forward ? label->rank : label->parent, arc.via[stored], arc.cost[stored]});
  }
  if (side == Side::Forward) std::reverse(path.begin() + first, path.end());
}

/// Each round unpacks all paths as far as it can, so that one statement reads the rows for all.
void unpackPaths(const RowSupply& rows, bool reversed, std::vector<PackedPath>& paths) {
  const Side up = reversed ? Side::Backward : Side::Forward;
  std::vector<Rank> missing;
  for (const PackedPath& path : paths) {
    assert(path.empty() || path.front().via == kNoRank);
    for (const PackedArc& step : path) {
      if (rows.atHand(step.to) == nullptr) missing.push_back(step.to);
    }
  }
  PackedPath longer;
  PackedPath stack;
  const auto isShortcut = [](const PackedArc& step) { return step.via != kNoRank; };
  for (;;) {
    for (PackedPath& path : paths) {
      longer.clear();
      for (auto step = path.begin();; ++step) {
        const auto shortcut = std::find_if(step, path.end(), isShortcut);
        longer.insert(longer.end(), step, shortcut);
        step = shortcut;
        if (step == path.end()) break;
        appendUnpacked(rows, up, *step, longer, stack, missing);
      }
      std::swap(path, longer);
    }
    if (missing.empty()) return;
    rows.read(std::exchange(missing, {}));
  }
}

void cutLoops(PackedPath& path) {
  // The path is a cheapest one, so a loop is free, or so cheap that rounding has hidden it.
  double total = 0;
  for (const PackedArc& step : path) total += step.cost;
  const auto isFree = [&](const PackedArc& step) { return step.cost <= total * kRounding; };
  const auto bothFree = [&](const PackedArc& a, const PackedArc& b) {
    return isFree(a) && isFree(b);
  };
  if (path.empty() || std::adjacent_find(path.begin() + 1, path.end(), bothFree) == path.end()) {
    return;
  }
  absl::flat_hash_map<Rank, std::size_t> lastVisit;
  for (std::size_t i = 0; i < path.size(); ++i) lastVisit[path[i].to] = i;
  std::size_t length = 0;
  for (std::size_t i = 0; i < path.size(); i = lastVisit[path[i].to] + 1) path[length++] = path[i];
  path.resize(length);
}

}  // namespace wend
