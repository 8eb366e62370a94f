#include "runtime/index/hierarchy/hierarchy_search.hpp"

#include <numeric>

#include "core/tuning.hpp"
#include "runtime/index/base/stored_arcs.hpp"
#include "runtime/index/hierarchy/hierarchy_reader.hpp"
#include "runtime/search/fem/fem.hpp"

namespace wend {
namespace {

using RankedNode = std::pair<ElementRef, Rank>;

class PairSearch {
 public:
  /// `core` is null if the hierarchy has none.
  PairSearch(Context& context, HierarchyReader& reader, Workspace* core, bool wantsRoutes)
      : context_(context),
        reader_(reader),
        core_(core),
        wantsRoutes_(wantsRoutes),
        memory_(context.budget, "the search") {}

  /// Leaves out the nodes that have no arcs.
  std::vector<RankedNode> withRanks(std::span<const ElementRef> nodes) {
    reader_.keepWithinBudget();
    const std::vector<Rank> ranks = reader_.rows().find(nodes);
    reader_.readWithAncestors(ranks);
    std::vector<RankedNode> ranked;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (ranks[i] != kNoRank) ranked.emplace_back(nodes[i], ranks[i]);
    }
    return ranked;
  }

  /// The nodes of `count` ranks from `first` on.
  std::vector<RankedNode> nodesOfRanks(std::size_t first, std::size_t count) {
    reader_.keepWithinBudget();
    std::vector<Rank> ranks(count);
    std::iota(ranks.begin(), ranks.end(), static_cast<Rank>(first));
    reader_.rows().read(ranks);
    std::vector<RankedNode> ranked;
    for (const Rank rank : ranks) {
      if (const auto& node = reader_.rows()[rank].node) ranked.emplace_back(*node, rank);
    }
    return ranked;
  }

  std::vector<FoundPath> pathsTo(const std::vector<RankedNode>& ends, const Task& task,
                                 const UpwardSearch& fromRoot) {
    std::vector<FoundPath> paths;
    std::vector<PackedPath> routes;
    for (const auto& [node, rank] : ends) {
      if (node == task.root) continue;
      context_.interrupt.check();
      const UpwardSearch& fromEnd = searchFromEnd(opposite(task.side), rank);
      const UpwardSearch& forward = task.side == Side::Forward ? fromRoot : fromEnd;
      const UpwardSearch& backward = task.side == Side::Forward ? fromEnd : fromRoot;
      const UpwardLabel meeting = meetingNode(forward, backward);
      double total = meeting.total;
      PackedPath across = {{meeting.rank}};
      if (core_ != nullptr) crossCore(forward, backward, task.limit(), total, across);
      if (total == kInfinity || total > task.limit()) continue;
      paths.push_back({node, {total}});
      if (wantsRoutes_) routes.push_back(reader_.pathThrough(forward, across, backward));
    }
    std::vector<double> totals;
    std::vector<std::vector<ElementRef>> unpacked = reader_.unpack(std::move(routes), &totals);
    for (std::size_t i = 0; i < unpacked.size(); ++i) {
      paths[i].route.nodes = std::move(unpacked[i]);
      // A route through the core comes without the costs of its steps there.
      if (core_ == nullptr) paths[i].total.value = totals[i];
    }
    return paths;
  }

 private:
  /// The rows of a matrix share these. All tasks have one side, so the rank is enough as a key.
  const UpwardSearch& searchFromEnd(Side side, Rank rank) {
    if (memory_.bytes() > context_.budget.limit() / 8) {
      searches_.clear();
      memory_.note(0);
    }
    UpwardSearch& search = searches_[rank];
    if (search.empty()) {
      search = reader_.searchFrom(side, rank);
      memory_.note(memory_.bytes() + (search.capacity() + 4) * sizeof(UpwardLabel));
    }
    return search;
  }

  /// Runs FEM on the core, from wherever the upward searches have entered it. If that finds a
  /// better total, it replaces `best` and `across`.
  void crossCore(const UpwardSearch& forward, const UpwardSearch& backward, double limit,
                 double& best, PackedPath& across) {
    PerSide<std::vector<Arrival>> entries;
    for (const Side side : kSides) {
      for (const UpwardLabel& label : side == Side::Forward ? forward : backward) {
        if (label.rank >= reader_.rows().firstOfCore()) {
          entries[side].push_back({{0, label.rank}, {label.total}});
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
  HierarchyReader& reader_;
  Workspace* core_;
  bool wantsRoutes_;
  absl::flat_hash_map<Rank, UpwardSearch> searches_;
  Reservation memory_;
};

}  // namespace

StoredArcs coreArcs(const IndexUse& use) {
  return storedArcs(coreTableOf(use.context().dialect(), use.index), graphOfRanks(), {0},
                    use.fit.reversed);
}

Generator<FoundPath> searchHierarchy(IndexUse use, SearchChoice choice, bool wantsRoutes,
                                     std::span<const Task> tasks) {
  const HierarchyFacts facts = HierarchyFacts::of(use.index.facts);
  HierarchyReader reader(use);
  std::unique_ptr<StoredArcSpace> coreSpace;
  std::unique_ptr<Workspace> core;
  if (facts.core > 0) {
    coreSpace = std::make_unique<StoredArcSpace>(use, coreArcs(use));
    core = std::make_unique<Workspace>(coreSpace->space(), choice);
  }
  PairSearch pairs(use.context(), reader, core.get(), wantsRoutes);
  for (std::size_t i = 0; i < tasks.size(); ++i) {
    const Task& task = tasks[i];
    // If they are read together, a pair's two ends share their statements.
    if (task.ends && task.ends->size() == 1) pairs.withRanks({{task.root, task.ends->front()}});
    const std::vector<RankedNode> root = pairs.withRanks(std::span(&task.root, 1));
    if (root.empty()) continue;
    const UpwardSearch fromRoot = reader.searchFrom(task.side, root.front().second);
    const auto all = task.ends ? task.ends->size() : static_cast<std::size_t>(facts.ranks);
    for (std::size_t first = 0; first < all; first += tuning::kHierarchyEndsAtOnce) {
      const std::size_t count = std::min(tuning::kHierarchyEndsAtOnce, all - first);
      const std::vector<RankedNode> ends =
          task.ends ? pairs.withRanks(std::span(*task.ends).subspan(first, count))
                    : pairs.nodesOfRanks(first, count);
      for (FoundPath& path : pairs.pathsTo(ends, task, fromRoot)) {
        path.task = i;
        co_yield path;
      }
    }
  }
}

}  // namespace wend
