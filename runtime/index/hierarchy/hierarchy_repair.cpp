// A repair compares the edges around the touched nodes with those in the rows, and then customizes
// rows again from the lowest up. A row's costs depend only on rows below it, so each is customized
// once, and only if an edge of its own has changed or one of its lower triangles may have.
//
// A new node goes on top of the hierarchy, where it takes only an arc from each ancestor of its
// neighbours. A new edge between two nodes that have no arc gets one, together with the shortcuts
// that the invariants then ask for. Where the nodes are far apart, those would join their two
// branches of the tree. Such an edge gets a new node in its middle instead: a bridge.
#include "runtime/index/hierarchy/hierarchy_repair.hpp"

#include <set>

#include "runtime/index/hierarchy/customization.hpp"
#include "runtime/index/hierarchy/fill_in.hpp"
#include "runtime/index/hierarchy/stored_rows.hpp"

namespace wend {
namespace {

using Part = StoredRows::Part;

/// Invariant: a row is changed only when it and all its ancestors are here with their bases.
class Repair {
 public:
  /// Gives up once more than `mostAdded` nodes lie on top of the built hierarchy.
  Repair(IndexBuildContext& build, StoredRows& rows, std::int64_t mostAdded)
      : build_(build),
        rows_(rows),
        mostAdded_(mostAdded),
        facts_(HierarchyFacts::of(build.index.facts)),
        memory_(build.context.budget, "the repair of the index") {}

  /// `arcs` are all those at the touched nodes. If it fails, the rows are of no further use.
  bool run(const RefSet& touched, const std::vector<SimpleArc>& arcs) {
    std::vector<ElementRef> nodes;
    for (const SimpleArc& arc : arcs) {
      append(nodes, std::array{build_.ids()[arc.from], build_.ids()[arc.to]});
    }
    const std::size_t ends = nodes.size();
    nodes.insert(nodes.end(), touched.begin(), touched.end());
    std::vector<Rank> ranks = rows_.find(nodes);
    rows_.readWithAncestors(ranks, Part::Basis);
    closeEdgesAt({ranks.begin() + static_cast<std::ptrdiff_t>(ends), ranks.end()});
    addNodes(std::span(nodes).first(ends), ranks);
    for (std::size_t i = 0; i < arcs.size() && facts_.added <= mostAdded_; ++i) {
      addEdge(ranks[2 * i], ranks[2 * i + 1], arcs[i].cost);
    }
    if (facts_.added > mostAdded_) return false;
    storeChangedEdges();
    while (!due_.empty()) update(due_.extract(due_.begin()).value());
    facts_.saveIn(build_.index.facts);
    return true;
  }

 private:
  void readBelow(const std::vector<Rank>& ranks, Part part) {
    std::vector<Rank> below;
    for (const Rank rank : ranks) append(below, rows_[rank].below);
    rows_.read(std::move(below), part);
    memory_.set(rows_.bytes());
  }

  /// An edge that is not added again has been deleted.
  void closeEdgesAt(std::vector<Rank> ranks) {
    std::erase(ranks, kNoRank);
    readBelow(ranks, Part::Basis);
    for (const Rank rank : ranks) {
      for (const RankRow::Edge& edge : rows_[rank].edges) wanted_[{rank, edge.head}] = kImpassable;
      for (const Rank lower : rows_[rank].below) {
        const auto leadsHere = [&](const RankRow::Edge& edge) { return edge.head == rank; };
        if (anyOf(rows_[lower].edges, leadsHere)) wanted_[{lower, rank}] = kImpassable;
      }
    }
  }

  /// The ends come in pairs. Gives a rank to each that has none.
  void addNodes(std::span<const ElementRef> ends, std::vector<Rank>& ranks) {
    for (std::size_t i = 0; i < ends.size() && facts_.added <= mostAdded_; ++i) {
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
  }

  void addEdge(Rank from, Rank to, double cost) {
    std::optional<Rank> bridge = bridgeOf(from, to);
    if (!bridge && join(from, to)) return setCost(from, to, cost);
    if (!bridge) bridge = addOnTop(std::nullopt, {from, to});
    setCost(from, *bridge, cost);
    setCost(*bridge, to, 0);
  }

  /// Says whether the two now have an arc.
  bool join(Rank one, Rank other) {
    const auto arcs =
        fillIn(rows_, std::min(one, other), std::max(one, other), tuning::kShortcutsForNewEdge);
    if (arcs) addArcs(*arcs);
    return arcs.has_value();
  }

  Rank addOnTop(std::optional<ElementRef> node, const std::vector<Rank>& neighbours) {
    const auto top = static_cast<Rank>(facts_.ranks++);
    ++facts_.added;
    rows_.addNew(top, std::move(node));
    for (const Rank rank : neighbours) addArcs(fillIn(rows_, rank, top, SIZE_MAX).value());
    memory_.set(rows_.bytes());
    return top;
  }

  /// They start out impassable. Each new lower triangle has a new arc, so none is missed when the
  /// costs of those move up.
  void addArcs(const std::vector<NewArc>& arcs) {
    for (const auto& [low, high] : arcs) {
      rows_.markRepaired(low);
      rows_.markRepaired(high);
      rows_.countNewArc();
      insertArc(rows_, {low, high});
    }
  }

  /// A bridge has edges to its two ends, and no others.
  std::optional<Rank> bridgeOf(Rank one, Rank other) {
    for (const RankRow::Edge& edge : rows_[one].edges) {
      const auto shared = [&](const RankRow::Edge& also) { return also.head == edge.head; };
      if (!rows_[edge.head].node && anyOf(rows_[other].edges, shared)) return edge.head;
    }
    return std::nullopt;
  }

  /// The other direction keeps its cost, unless closeEdgesAt() has closed it.
  void setCost(Rank from, Rank to, double cost) {
    const auto [low, high] = std::minmax(from, to);
    const auto entry = wanted_.try_emplace({low, high}, rows_[low].edge(high).cost).first;
    entry->second[from < to ? Side::Forward : Side::Backward] = cost;
  }

  void storeChangedEdges() {
    std::erase_if(wanted_, [&](const auto& entry) {
      return rows_[entry.first.first].edge(entry.first.second).cost.items == entry.second.items;
    });
    for (const auto& entry : wanted_) schedule(entry.first.first);
    rows_.readWithAncestors({due_.begin(), due_.end()}, Part::Basis);
    for (const auto& [ends, cost] : wanted_) {
      rows_[ends.first].edge(ends.second).cost = cost;
      rows_.markRepaired(ends.first);
    }
  }

  void schedule(Rank rank) {
    if (due_.insert(rank).second) unprepared_.push_back(rank);
  }

  void update(Rank rank) {
    build_.context.interrupt.report({"repairing shortcuts", rank, facts_.ranks});
    RankRow& row = rows_[rank];
    if (!allOf(row.below, [&](Rank lower) { return rows_.has(lower); })) {
      readBelow(std::exchange(unprepared_, {}), Part::Arcs);
    }
    const std::vector<Shortcut> before = row.arcs;
    customize(rows_, rank);
    if (row.arcs == before) return;
    rows_.markRepaired(rank);
    for (std::size_t low = 0; low < row.arcs.size(); ++low) {
      const Rank head = row.arcs[low].head;
      bool due = due_.contains(head);
      for (std::size_t high = low + 1; !due && high < row.arcs.size(); ++high) {
        const bool same = row.arcs[low] == before[low] && row.arcs[high] == before[high];
        due = !same && matters(rank, row.arcs[low], row.arcs[high]);
      }
      if (due) schedule(head);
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

  IndexBuildContext& build_;
  StoredRows& rows_;
  std::int64_t mostAdded_;
  HierarchyFacts facts_;
  /// What the edges at the touched nodes cost now, by their lower and their higher end.
  std::map<std::pair<Rank, Rank>, PerSide<double>> wanted_;
  /// The rows whose costs have to be found again.
  std::set<Rank> due_;
  /// Those that have become due since lower rows were last read. One statement reads for them all.
  std::vector<Rank> unprepared_;
  Reservation memory_;
};

Generator<List> repairedRows(StoredRows& rows) {
  const std::vector<Rank> ranks = rows.repaired();
  for (const Rank rank : ranks) {
    List row = rows.pack(rank);
    co_yield row;
  }
}

}  // namespace

bool refreshHierarchy(IndexBuildContext& build, const RefSet& touched) {
  StoredRows rows(build.connection(), build.index, build.context.graph);
  Repair repair(build, rows, tuning::kNodesAddedByRepairs);
  if (!repair.run(touched, build.arcsAround(touched))) return false;
  const std::vector<Rank> ranks = rows.repaired();
  build.remove(rows.table().remove(), List(ranks.begin(), ranks.end()));
  build.load(rows.table().name, rows.table().columns(), repairedRows(rows), ranks.size());
  if (HierarchyFacts::of(build.index.facts).hasBlocks) {
    replaceInBlocks(build, repairedRows(rows), ranks);
  }
  return true;
}

bool repairKeptRows(IndexBuildContext& build, const RefSet& touched,
                    std::shared_ptr<KeptRows>& kept) {
  const std::vector<SimpleArc> arcs = build.arcsAround(touched);
  // The rows are out of `kept` while they are half repaired, and stay out if that fails.
  std::shared_ptr<StoredRows> rows = rowsIn(kept, build.context, build.index);
  kept.reset();
  if (!Repair(build, *rows, tuning::kNodesAddedInMemory).run(touched, arcs)) return false;
  kept = std::move(rows);
  return true;
}

}  // namespace wend
