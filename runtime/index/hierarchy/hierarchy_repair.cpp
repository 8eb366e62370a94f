// A repair sets the edges around the touched nodes anew, and then customizes rows again from the
// lowest up. A row's costs depend only on rows below it, so each is customized once, and only if an
// edge of its own has changed or one of its lower triangles may have.
//
// A new node goes on top of the hierarchy, where it takes only an arc from each ancestor of its
// neighbours. An edge between two nodes that have no arc would join their branches and all above
// them, so it gets a new node in its middle instead: a bridge.
#include <set>

#include "core/tuning.hpp"
#include "runtime/index/hierarchy/customization.hpp"
#include "runtime/index/hierarchy/hierarchy_build.hpp"
#include "runtime/index/hierarchy/stored_rows.hpp"

namespace wend {
namespace {

class Repair {
 public:
  explicit Repair(IndexBuildContext& build)
      : build_(build),
        facts_(HierarchyFacts::of(build.index.facts)),
        rows_(build.connection(), build.index, build.context.graph, StoredRows::For::Change),
        memory_(build.context.budget, "the refresh of the index") {}

  bool run(const RefSet& touched) {
    const std::vector<SimpleArc> arcs = build_.arcsAround(touched);
    std::vector<Rank> old = rows_.find(std::vector(touched.begin(), touched.end()));
    std::erase(old, kNoRank);
    clearEdges(old);
    if (!setEdges(arcs)) return false;
    while (!due_.empty()) update(due_.extract(due_.begin()).value());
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
    for (const Rank rank : ranks) append(below, rows_[rank].below);
    rows_.read(std::move(below));
    memory_.set(rows_.bytes());
  }

  void clearEdges(const std::vector<Rank>& ranks) {
    rows_.readWithAncestors(ranks);
    readBelow(ranks);
    std::vector<Rank> cleared = ranks;
    for (const Rank rank : ranks) {
      for (RankRow::Edge& edge : rows_[rank].edges) edge.cost = kImpassable;
      for (const Rank lower : rows_[rank].below) {
        auto* edge = findIf(rows_[lower].edges, [&](const auto& one) { return one.head == rank; });
        if (edge == nullptr) continue;
        edge->cost = kImpassable;
        cleared.push_back(lower);
      }
    }
    rows_.readWithAncestors(cleared);
    for (const Rank rank : cleared) change(rank);
  }

  bool setEdges(const std::vector<SimpleArc>& arcs) {
    std::vector<ElementRef> ends;
    for (const SimpleArc& arc : arcs)
      append(ends, std::array{build_.ids()[arc.from], build_.ids()[arc.to]});
    std::vector<Rank> ranks = rows_.find(ends);
    std::vector<Rank> known = ranks;
    std::erase(known, kNoRank);
    rows_.readWithAncestors(known);
    if (!addNodes(ends, ranks)) return false;
    for (std::size_t i = 0; i < arcs.size(); ++i) {
      const Rank from = ranks[2 * i];
      const Rank to = ranks[2 * i + 1];
      if (rows_[std::min(from, to)].find(std::max(from, to)) != nullptr && !bridgeOf(from, to)) {
        setEdge(from, to, arcs[i].cost);
        continue;
      }
      std::optional<Rank> bridge = bridgeOf(from, to);
      if (!bridge) bridge = addOnTop(std::nullopt, {from, to});
      if (facts_.added > tuning::kNodesAddedByRepairs) return false;
      setEdge(from, *bridge, arcs[i].cost);
      setEdge(*bridge, to, 0);
    }
    return true;
  }

  /// The ends come in pairs. Gives a rank to each that has none.
  bool addNodes(const std::vector<ElementRef>& ends, std::vector<Rank>& ranks) {
    for (std::size_t i = 0; i < ends.size() && facts_.added <= tuning::kNodesAddedByRepairs; ++i) {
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
    return facts_.added <= tuning::kNodesAddedByRepairs;
  }

  Rank addOnTop(std::optional<ElementRef> node, const std::vector<Rank>& neighbours) {
    const auto top = static_cast<Rank>(facts_.ranks++);
    ++facts_.added;
    RankRow& row = rows_.add(top);
    row.node = std::move(node);
    changed_.insert(top);
    for (Rank rank : neighbours) {
      for (; rank != top && rows_[rank].find(top) == nullptr; rank = rows_[rank].parent()) {
        rows_[rank].arcs.push_back({top});
        row.below.push_back(rank);
        changed_.insert(rank);
      }
    }
    std::ranges::sort(row.below);
    return top;
  }

  /// A bridge has edges to its two ends, and no others.
  std::optional<Rank> bridgeOf(Rank one, Rank other) {
    for (const RankRow::Edge& edge : rows_[one].edges) {
      const auto shared = [&](const RankRow::Edge& also) { return also.head == edge.head; };
      if (!rows_[edge.head].node && anyOf(rows_[other].edges, shared)) return edge.head;
    }
    return std::nullopt;
  }

  void setEdge(Rank from, Rank to, double cost) {
    const auto [low, high] = std::minmax(from, to);
    rows_[low].edge(high).cost[from < to ? Side::Forward : Side::Backward] = cost;
    change(low);
  }

  void update(Rank rank) {
    build_.context.interrupt.report({"repairing shortcuts", rank, facts_.ranks});
    RankRow& row = rows_[rank];
    if (!allOf(row.below, [&](Rank lower) { return rows_.has(lower); })) {
      due_.insert(rank);
      readBelow(due_);
      due_.erase(rank);
    }
    const std::vector<Shortcut> before = row.arcs;
    customize(rows_, rank);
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
    const Shortcut& above = rows_[low.head].arc(high.head);
    return anyOf(kSides, [&](Side side) {
      const double cost = low.cost[opposite(side)] + high.cost[side];
      return above.via[side] == via || (cost <= above.cost[side] && cost != kInfinity);
    });
  }

  Generator<List> changedRows() {
    for (const Rank rank : changed_) {
      List row = rows_.pack(rank);
      co_yield row;
    }
  }

  void save() {
    facts_.saveIn(build_.index.facts);
    const NodeTable& table = rows_.table();
    build_.remove(table.remove(), List(changed_.begin(), changed_.end()));
    build_.load(table.name, table.columns(), changedRows(), changed_.size());
  }

  IndexBuildContext& build_;
  HierarchyFacts facts_;
  StoredRows rows_;
  /// The rows whose costs have to be found again, and those to be written.
  std::set<Rank> due_;
  std::set<Rank> changed_;
  Reservation memory_;
};

}  // namespace

bool repairHierarchy(IndexBuildContext& build, const RefSet& touched) {
  return Repair(build).run(touched);
}

}  // namespace wend
