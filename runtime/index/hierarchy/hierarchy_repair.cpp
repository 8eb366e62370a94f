// A new node goes on top of the hierarchy, where it takes only an arc from each ancestor of its
// neighbours. An edge between two nodes that have no arc would join their branches and all above
// them, so it gets a new node in its middle instead: a bridge.
#include <set>

#include "runtime/index/hierarchy/hierarchy_build.hpp"
#include "runtime/index/hierarchy/stored_rows.hpp"

namespace wend {
namespace {

/// Each node on top lengthens every search, until a new build is worth its time.
constexpr std::int64_t kMostAdded = 256;

class Repair {
 public:
  explicit Repair(Site& site)
      : site_(site),
        facts_(site.index.facts),
        ranks_(site.connection(), site.index, site.context.graph, true),
        memory_(site.context.budget, "the refresh of the index") {}

  bool run(const RefSet& touched) {
    const std::vector<Link> links = site_.linksAround(touched);
    std::vector<Rank> old = ranks_.find(std::vector(touched.begin(), touched.end()));
    std::erase(old, kNoRank);
    clearEdges(old);
    if (!setEdges(links)) return false;
    while (!due_.empty()) customize(due_.extract(due_.begin()).value());
    save();
    return true;
  }

 private:
  void change(Rank rank) {
    due_.insert(rank);
    changed_.insert(rank);
  }

  void readBelow(const auto& ranks) {
    std::vector<Rank> below;
    for (const Rank rank : ranks) append(below, ranks_[rank].below);
    ranks_.read(std::move(below));
    memory_.set(ranks_.bytes());
  }

  void clearEdges(const std::vector<Rank>& ranks) {
    ranks_.readWithAncestors(ranks);
    readBelow(ranks);
    std::vector<Rank> cleared = ranks;
    for (const Rank rank : ranks) {
      for (RankRow::Edge& edge : ranks_[rank].edges) edge.cost = kImpassable;
      for (const Rank lower : ranks_[rank].below) {
        auto* edge = findIf(ranks_[lower].edges, [&](const auto& one) { return one.head == rank; });
        if (edge == nullptr) continue;
        edge->cost = kImpassable;
        cleared.push_back(lower);
      }
    }
    ranks_.readWithAncestors(cleared);
    for (const Rank rank : cleared) change(rank);
  }

  bool setEdges(const std::vector<Link>& links) {
    std::vector<ElementRef> ends;
    for (const Link& link : links)
      append(ends, std::array{site_.ids()[link.from], site_.ids()[link.to]});
    std::vector<Rank> ranks = ranks_.find(ends);
    std::vector<Rank> known = ranks;
    std::erase(known, kNoRank);
    ranks_.readWithAncestors(known);
    if (!addNodes(ends, ranks)) return false;
    for (std::size_t i = 0; i < links.size(); ++i) {
      const Rank from = ranks[2 * i];
      const Rank to = ranks[2 * i + 1];
      if (ranks_[std::min(from, to)].find(std::max(from, to)) != nullptr && !bridgeOf(from, to)) {
        setEdge(from, to, links[i].cost);
        continue;
      }
      std::optional<Rank> bridge = bridgeOf(from, to);
      if (!bridge) bridge = addOnTop(std::nullopt, {from, to});
      if (facts_.added > kMostAdded) return false;
      setEdge(from, *bridge, links[i].cost);
      setEdge(*bridge, to, 0);
    }
    return true;
  }

  /// The ends come in pairs. Gives a rank to each that has none.
  bool addNodes(const std::vector<ElementRef>& ends, std::vector<Rank>& ranks) {
    for (std::size_t i = 0; i < ends.size() && facts_.added <= kMostAdded; ++i) {
      if (ranks[i] != kNoRank) continue;
      std::vector<std::size_t> places;
      std::vector<Rank> neighbours;
      for (std::size_t j = i; j < ends.size(); ++j) {
        if (ends[j] != ends[i]) continue;
        places.push_back(j);
        if (ranks[j ^ 1U] != kNoRank) neighbours.push_back(ranks[j ^ 1U]);
      }
      const Rank rank = addOnTop(ends[i], neighbours);
      for (const std::size_t place : places) ranks[place] = rank;
    }
    return facts_.added <= kMostAdded;
  }

  Rank addOnTop(std::optional<ElementRef> node, const std::vector<Rank>& neighbours) {
    const auto top = static_cast<Rank>(facts_.ranks++);
    ++facts_.added;
    RankRow& row = ranks_.add(top);
    row.node = std::move(node);
    changed_.insert(top);
    for (Rank rank : neighbours) {
      for (; rank != top && ranks_[rank].find(top) == nullptr; rank = ranks_[rank].parent()) {
        ranks_[rank].arcs.push_back({top});
        row.below.push_back(rank);
        changed_.insert(rank);
      }
    }
    std::ranges::sort(row.below);
    return top;
  }

  /// A bridge has edges to its two ends, and no others.
  std::optional<Rank> bridgeOf(Rank one, Rank other) {
    for (const RankRow::Edge& edge : ranks_[one].edges) {
      const auto shared = [&](const RankRow::Edge& also) { return also.head == edge.head; };
      if (!ranks_[edge.head].node && anyOf(ranks_[other].edges, shared)) return edge.head;
    }
    return std::nullopt;
  }

  void setEdge(Rank from, Rank to, double cost) {
    const auto [low, high] = std::minmax(from, to);
    ranks_[low].edge(high).cost[from < to ? Side::Forward : Side::Backward] = cost;
    change(low);
  }

  void customize(Rank rank) {
    site_.context.interrupt.report({"repairing shortcuts", rank, facts_.ranks});
    RankRow& row = ranks_[rank];
    if (!allOf(row.below, [&](Rank lower) { return ranks_.has(lower); })) {
      due_.insert(rank);
      readBelow(due_);
      due_.erase(rank);
    }
    const std::vector<Shortcut> before = row.arcs;
    ranks_.customize(rank);
    if (row.arcs == before) return;
    changed_.insert(rank);
    for (std::size_t low = 0; low < row.arcs.size(); ++low) {
      const Rank head = row.arcs[low].head;
      bool due = due_.contains(head);
      for (std::size_t high = low + 1; !due && high < row.arcs.size(); ++high) {
        const bool same = row.arcs[low] == before[low] && row.arcs[high] == before[high];
        due = !same && matters(rank, row.arcs[low], row.arcs[high]);
      }
      if (due) due_.insert(head);
    }
  }

  /// Whether the way between two heads through the node was the best, or may be now.
  bool matters(Rank via, const Shortcut& low, const Shortcut& high) {
    const Shortcut& above = ranks_[low.head].arc(high.head);
    return anyOf(kSides, [&](Side side) {
      const double cost = low.cost[opposite(side)] + high.cost[side];
      return above.via[side] == via || (cost <= above.cost[side] && cost != kInfinity);
    });
  }

  Generator<List> changedRows() {
    for (const Rank rank : changed_) {
      List row = ranks_.pack(rank);
      co_yield row;
    }
  }

  void save() {
    const NodeTable& table = ranks_.table();
    site_.remove(table.remove(), List(changed_.begin(), changed_.end()));
    site_.load(table.name, table.columns(), changedRows(), changed_.size());
  }

  Site& site_;
  IndexFacts& facts_;
  Ranks ranks_;
  /// The rows whose costs have to be found again, and those to be written.
  std::set<Rank> due_;
  std::set<Rank> changed_;
  Reservation memory_;
};

}  // namespace

bool repairHierarchy(Site& site, const RefSet& touched) {
  return site.index.facts.core == 0 && Repair(site).run(touched);
}

}  // namespace wend
