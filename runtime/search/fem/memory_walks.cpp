#include <absl/container/flat_hash_set.h>

#include "runtime/search/fem/walk_table.hpp"

namespace wend {
namespace {

/// Invariant: each list of `lists_` is sorted by total, and holds the at most `count_` walks from
/// its source to its node that are not displaced.
class MemoryWalks final : public WalkTable {
 public:
  MemoryWalks(SearchSpace& space, Side side, std::size_t count)
      : context_(space.source.context()),
        store_(space.store()),
        counters_(space.counters),
        side_(side),
        count_(count),
        memory_(context_.budget, "the search") {}

  void start(std::span<const ElementRef> sources) override {
    walks_.clear();
    lists_.clear();
    open_ = {};
    ceilings_.assign(sources.size(), kInfinity);
    for (std::uint32_t i = 0; i < sources.size(); ++i) offer({i, store_.ids().of(sources[i])});
  }

  void setCeiling(std::size_t source, double total) override { ceilings_[source] = total; }
  double radius() const override { return open_.least(); }

  std::vector<WalkEnd> advance(double limit) override {
    std::vector<std::uint32_t> frontier;
    absl::flat_hash_set<NodeId> nodes;
    open_.take(limit, SIZE_MAX, [&](const OpenList::Entry& entry) {
      const WalkLabel& walk = walks_[entry.node];
      if (walk.displaced || walk.total.value >= ceilings_[walk.source]) return false;
      frontier.push_back(entry.node);
      nodes.insert(walk.node);
      return true;
    });
    store_.probe(side_, std::vector(nodes.begin(), nodes.end()), context_.connection);
    store_.finishProbe(side_);
    std::vector<WalkEnd> ends;
    for (const std::uint32_t number : frontier) {
      const WalkLabel walk = walks_[number];
      if (walk.displaced) continue;
      ends.push_back({walk.source, number, {store_.ids()[walk.node], walk.total}});
      for (const Arc& arc : store_.arcs(side_, walk.node)) {
        offer({walk.source, arc.to, walk.total + arc.total(), &arc, number});
      }
    }
    memory_.set(walks_.size() * (sizeof(WalkLabel) + sizeof(OpenList::Entry)) + lists_.size() * 80);
    return ends;
  }

  Route trail(std::int64_t number) override {
    Route route;
    for (const WalkLabel* walk = &walks_[static_cast<std::size_t>(number)];;
         walk = &walks_[walk->previous]) {
      route.nodes.push_back(store_.ids()[walk->node]);
      if (walk->arc == nullptr) return route;
      route.edges.push_back(store_.edgeOf(*walk->arc));
    }
  }

 private:
  struct WalkLabel {
    std::uint32_t source = 0;
    NodeId node = 0;
    Total total;
    const Arc* arc = nullptr;
    std::uint32_t previous = 0;
    bool displaced = false;
  };

  /// Candidates are combined as they come: one that is not among the n cheapest is never stored.
  void offer(const WalkLabel& walk) {
    const double total = walk.total.value;
    if (total >= ceilings_[walk.source]) return;
    auto& list = lists_[std::uint64_t{walk.source} << 32U | walk.node];
    if (list.empty()) ++counters_.visited;
    assert(list.size() <= count_);
    if (list.size() == count_) {
      if (total >= list.back().total) return;
      walks_[list.back().node].displaced = true;
      list.pop_back();
    }
    const OpenList::Entry entry{total, static_cast<std::uint32_t>(walks_.size())};
    list.insert(std::ranges::upper_bound(list, total, {}, &OpenList::Entry::total), entry);
    walks_.push_back(walk);
    open_.push(entry);
  }

  Context& context_;
  ArcStore& store_;
  SearchCounters& counters_;
  Side side_;
  std::size_t count_;
  std::vector<WalkLabel> walks_;
  /// By source and node. Here and in `open_`, an entry's `node` is the number of a walk.
  absl::flat_hash_map<std::uint64_t, std::vector<OpenList::Entry>> lists_;
  OpenList open_;
  std::vector<double> ceilings_;
  Reservation memory_;
};

}  // namespace

std::unique_ptr<WalkTable> walksInMemory(SearchSpace& space, Side side, std::size_t count) {
  return std::make_unique<MemoryWalks>(space, side, count);
}

}  // namespace wend
