#include "runtime/index/hierarchy/hierarchy_search.hpp"

#include <numeric>

#include "runtime/search/fem/fem.hpp"

namespace wend {
namespace {

/// A node and its rank.
using End = std::pair<ElementRef, Rank>;

class Joiner {
 public:
  Joiner(Context& context, Hierarchy& hierarchy, Workspace* core, bool wantsRoutes)
      : context_(context),
        hierarchy_(hierarchy),
        core_(core),
        wantsRoutes_(wantsRoutes),
        memory_(context.budget, "the search") {}

  /// Leaves out those with no arcs.
  std::vector<End> endsAmong(std::span<const ElementRef> nodes) {
    hierarchy_.keepWithinBudget();
    const std::vector<Rank> ranks = hierarchy_.ranks().find(nodes);
    hierarchy_.readWithAncestors(ranks);
    std::vector<End> ends;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (ranks[i] != kNoRank) ends.emplace_back(nodes[i], ranks[i]);
    }
    return ends;
  }

  std::vector<End> endsFrom(std::size_t first, std::size_t count) {
    hierarchy_.keepWithinBudget();
    std::vector<Rank> ranks(count);
    std::iota(ranks.begin(), ranks.end(), static_cast<Rank>(first));
    hierarchy_.ranks().read(ranks);
    std::vector<End> ends;
    for (const Rank rank : ranks) {
      if (const auto& node = hierarchy_.ranks()[rank].node) ends.emplace_back(*node, rank);
    }
    return ends;
  }

  std::vector<Found> join(const Task& task, const Climb& root, const std::vector<End>& ends) {
    std::vector<Found> paths;
    std::vector<std::vector<Leg>> routes;
    for (const auto& [node, rank] : ends) {
      if (node == task.root) continue;
      context_.interrupt.check();
      PerSide<const Climb*> climbs;
      climbs[task.side] = &root;
      climbs[opposite(task.side)] = &climbFrom(opposite(task.side), rank);
      std::vector<Leg> legs;
      const double total =
          cheapest(*climbs[Side::Forward], *climbs[Side::Backward], task.limit(), legs);
      if (total == kInfinity || total > task.limit()) continue;
      paths.push_back({node, {total}});
      if (wantsRoutes_) routes.push_back(std::move(legs));
    }
    for (std::size_t i = 0;
         std::vector<ElementRef> & nodes : hierarchy_.unpack(std::move(routes))) {
      paths[i++].route.nodes = std::move(nodes);
    }
    return paths;
  }

 private:
  /// The rows of a matrix share these.
  const Climb& climbFrom(Side side, Rank rank) {
    if (memory_.bytes() > context_.budget.limit() / 8) {
      climbs_.clear();
      memory_.note(0);
    }
    Climb& climb = climbs_[rank];
    if (climb.empty()) {
      climb = hierarchy_.climb(side, rank);
      memory_.note(memory_.bytes() + (climb.capacity() + 4) * sizeof(Rung));
    }
    return climb;
  }

  double cheapest(const Climb& up, const Climb& down, double limit, std::vector<Leg>& legs) {
    const Rung summit = summitOf(up, down);
    double best = summit.total;
    std::vector<Leg> across = {{summit.rank}};
    if (core_ != nullptr) crossCore(up, down, limit, best, across);
    if (!wantsRoutes_ || best == kInfinity) return best;
    legs = {{up.front().rank}};
    hierarchy_.appendLegs(Side::Forward, up, across.front().to, legs);
    append(legs, std::span(across).subspan(1));
    hierarchy_.appendLegs(Side::Backward, down, across.back().to, legs);
    return best;
  }

  /// Searches the core plainly, from wherever the climbs have entered it, for a better total.
  void crossCore(const Climb& up, const Climb& down, double limit, double& best,
                 std::vector<Leg>& across) {
    PerSide<std::vector<Arrival>> entries;
    for (const Side side : kSides) {
      for (const Rung& rung : side == Side::Forward ? up : down) {
        if (rung.rank >= hierarchy_.ranks().firstOfCore()) {
          entries[side].push_back({{0, rung.rank}, {rung.total}});
        }
      }
      if (entries[side].empty()) return;
    }
    Fem fem(*core_, std::move(entries));
    const std::optional<Arrival> meeting = fem.cheapest(std::min(limit, best));
    if (!meeting || meeting->total.value >= best) return;
    best = meeting->total.value;
    if (!wantsRoutes_) return;
    const Route route = fem.routeThrough(meeting->node);
    across.clear();
    for (std::size_t i = 0; i < route.nodes.size(); ++i) {
      const std::int64_t via = i == 0 ? -1 : route.edges[i - 1].key.as<std::int64_t>();
      across.push_back({route.nodes[i].key.as<Rank>(), via < 0 ? kNoRank : static_cast<Rank>(via)});
    }
  }

  Context& context_;
  Hierarchy& hierarchy_;
  Workspace* core_;
  bool wantsRoutes_;
  absl::flat_hash_map<Rank, Climb> climbs_;
  Reservation memory_;
};

}  // namespace

Generator<Found> searchHierarchy(Context& context, Hierarchy& hierarchy, const IndexFacts& facts,
                                 Workspace* core, bool wantsRoutes, std::span<const Task> tasks) {
  constexpr std::size_t kEndsAtOnce = 128;
  Joiner joiner(context, hierarchy, core, wantsRoutes);
  for (std::size_t i = 0; i < tasks.size(); ++i) {
    const Task& task = tasks[i];
    // Read together, a pair's ends share their statements.
    if (task.ends && task.ends->size() == 1) joiner.endsAmong({{task.root, task.ends->front()}});
    const std::vector<End> root = joiner.endsAmong(std::span(&task.root, 1));
    if (root.empty()) continue;
    const Climb climb = hierarchy.climb(task.side, root.front().second);
    const auto all = task.ends ? task.ends->size() : static_cast<std::size_t>(facts.ranks);
    for (std::size_t first = 0; first < all; first += kEndsAtOnce) {
      const std::size_t count = std::min(kEndsAtOnce, all - first);
      const std::vector<End> ends =
          task.ends ? joiner.endsAmong(std::span(*task.ends).subspan(first, count))
                    : joiner.endsFrom(first, count);
      for (Found& path : joiner.join(task, climb, ends)) {
        path.task = i;
        co_yield path;
      }
    }
  }
}

}  // namespace wend
