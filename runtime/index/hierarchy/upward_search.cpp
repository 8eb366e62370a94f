#include "runtime/index/hierarchy/upward_search.hpp"

namespace wend {
namespace {

/// By the name of each hierarchy that was searched, its stamp and its rows.
struct KeptRows {
  std::map<std::pair<std::string, std::string>, std::pair<std::string, std::shared_ptr<Ranks>>>
      byName;
};

const Rung& rungOf(const Climb& climb, Rank rank) {
  return *std::ranges::lower_bound(climb, rank, {}, &Rung::rank);
}

}  // namespace

Rung summitOf(const Climb& up, const Climb& down) {
  Rung summit{kNoRank};
  for (auto one = up.begin(), other = down.begin(); one != up.end() && other != down.end();) {
    if (one->rank == other->rank && one->total + other->total < summit.total) {
      summit = {one->rank, kNoRank, one->total + other->total};
    }
    ++(one->rank < other->rank ? one : other);
  }
  return summit;
}

Hierarchy::Hierarchy(Context& context, const StoredIndex& index, bool reversed,
                     SearchCounters& counters)
    : context_(context),
      index_(index),
      reversed_(reversed),
      counters_(counters),
      memory_(context.budget, "the search") {
  keepWithinBudget();
}

void Hierarchy::keepWithinBudget() {
  constexpr std::size_t kMostKept = std::size_t{128} << 20U;
  auto& kept = context_.connection.attached<KeptRows>().byName;
  std::size_t bytes = 0;
  for (const auto& entry : kept) bytes += entry.second.second ? entry.second.second->bytes() : 0;
  if (bytes > std::min(kMostKept, context_.budget.limit() / 4)) kept.clear();
  auto& [stamp, ranks] = kept[{index_.graph, index_.name}];
  if (!ranks || stamp != index_.stamp) {
    ranks = std::make_shared<Ranks>(context_.connection, index_, context_.graph, false);
    stamp = index_.stamp;
  }
  ranks_ = ranks;
  memory_.note(ranks_->bytes() + rungs_.bytes());
}

void Hierarchy::count(std::size_t arcs) {
  if (arcs == 0) return;
  counters_.arcs += static_cast<std::int64_t>(arcs);
  context_.interrupt.check();
  memory_.set(ranks_->bytes() + rungs_.bytes());
}

void Hierarchy::readWithAncestors(const std::vector<Rank>& ranks) {
  count(ranks_->readWithAncestors(ranks));
}

Climb Hierarchy::climb(Side side, Rank start) {
  readWithAncestors({start});
  const Side way = stored(side);
  const Rank core = ranks_->firstOfCore();
  Climb climb;
  std::vector<Rank> inCore;
  if (start >= core) inCore = {start};
  rungs_[start].total = 0;
  for (Rank rank = start; rank < core; rank = ranks()[rank].parent()) {
    const Rung rung = std::exchange(rungs_[rank], {});
    if (rung.total == kInfinity) continue;
    climb.push_back({rank, rung.parent, rung.total});
    for (const Shortcut& arc : ranks()[rank].arcs) {
      Rung& above = rungs_[arc.head];
      const double total = rung.total + arc.cost[way];
      if (total >= above.total) continue;
      if (arc.head >= core && above.total == kInfinity) inCore.push_back(arc.head);
      above.parent = rank;
      above.total = total;
    }
  }
  std::ranges::sort(inCore);
  for (const Rank rank : inCore) climb.emplace_back(std::exchange(rungs_[rank], {})).rank = rank;
  ++counters_.rounds;
  counters_.visited += std::ssize(climb);
  return climb;
}

void Hierarchy::appendLegs(Side side, const Climb& climb, Rank top, std::vector<Leg>& legs) {
  readWithAncestors({climb.front().rank});
  const auto first = std::ssize(legs);
  for (const Rung* rung = &rungOf(climb, top); rung->parent != kNoRank;
       rung = &rungOf(climb, rung->parent)) {
    legs.push_back({side == Side::Forward ? rung->rank : rung->parent,
                    ranks()[rung->parent].arc(rung->rank).via[stored(side)]});
  }
  if (side == Side::Forward) std::reverse(legs.begin() + first, legs.end());
}

/// Each round halves all shortcuts, with one statement for the rows that it needs.
std::vector<std::vector<ElementRef>> Hierarchy::unpack(std::vector<std::vector<Leg>> paths) {
  std::vector<Rank> wanted;
  for (const std::vector<Leg>& legs : paths) {
    for (const Leg& leg : legs) append(wanted, std::array{leg.to, leg.via});
  }
  std::vector<Leg> halved;
  while (std::erase(wanted, kNoRank), !wanted.empty()) {
    count(ranks_->read(std::exchange(wanted, {})));
    for (std::vector<Leg>& legs : paths) {
      halved.clear();
      for (const Leg& leg : legs) {
        if (leg.via == kNoRank) {
          halved.push_back(leg);
          continue;
        }
        RankRow& via = ranks()[leg.via];
        const Leg down{leg.via, via.arc(halved.back().to).via[stored(Side::Backward)]};
        const Leg up{leg.to, via.arc(leg.to).via[stored(Side::Forward)]};
        append(halved, std::array{down, up});
        append(wanted, std::array{down.via, up.via});
      }
      std::swap(legs, halved);
    }
  }
  std::vector<std::vector<ElementRef>> result;
  for (const std::vector<Leg>& legs : paths) {
    std::vector<ElementRef>& nodes = result.emplace_back();
    nodes.reserve(legs.size());
    for (const Leg& leg : legs) {
      if (const std::optional<ElementRef>& node = ranks()[leg.to].node) nodes.push_back(*node);
    }
  }
  return result;
}

void HierarchyBounds::aim(const ElementRef& target) {
  hierarchy_.keepWithinBudget();
  bounds_ = {};
  const Rank rank = hierarchy_.ranks().find(std::span(&target, 1)).front();
  down_ = rank == kNoRank ? Climb() : hierarchy_.climb(Side::Backward, rank);
  for (const Rung& rung : down_) bounds_[rung.rank].total = rung.total;
}

std::vector<ElementRef> HierarchyBounds::likelyPath(const ElementRef& node) {
  const Rank rank = hierarchy_.ranks().find(std::span(&node, 1)).front();
  if (rank == kNoRank) return {};
  const Climb up = hierarchy_.climb(Side::Forward, rank);
  const Rank top = summitOf(up, down_).rank;
  if (top == kNoRank) return {};
  std::vector<Leg> legs = {{rank}};
  hierarchy_.appendLegs(Side::Forward, up, top, legs);
  hierarchy_.appendLegs(Side::Backward, down_, top, legs);
  return hierarchy_.unpack({legs}).front();
}

std::vector<double> HierarchyBounds::from(std::span<const ElementRef> nodes) {
  hierarchy_.keepWithinBudget();
  const std::vector<Rank> ranks = hierarchy_.ranks().find(nodes);
  hierarchy_.readWithAncestors(ranks);
  std::vector<double> totals;
  totals.reserve(ranks.size());
  for (const Rank rank : ranks) totals.push_back(rank == kNoRank ? kInfinity : from(rank));
  return totals;
}

double HierarchyBounds::from(Rank start) {
  Ranks& ranks = hierarchy_.ranks();
  const Side up = hierarchy_.stored(Side::Forward);
  for (Rank rank = start; rank != kNoRank && !bounds_[rank].known; rank = ranks[rank].parent()) {
    pending_.push_back(rank);
  }
  for (; !pending_.empty(); pending_.pop_back()) {
    double total = bounds_[pending_.back()].total;
    for (const Shortcut& arc : ranks[pending_.back()].arcs) {
      total = std::min(total, arc.cost[up] + bounds_[arc.head].total);
    }
    bounds_[pending_.back()] = {total, true};
  }
  return bounds_[start].total;
}

}  // namespace wend
