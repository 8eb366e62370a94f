// FEM: the cheapest totals, with one label for each node, in memory or in SQL. After Gao, Jin,
// Zhou, Yu, Jiang and Wang, "Relational Approach for Shortest Path Discovery over Large Graphs".
//
// A search runs in rounds. Each round chooses a Frontier among the open nodes, Expands it along
// arcs, and Merges the candidates into the visited nodes. A round takes many nodes at once, so that
// the database sees few statements. A node may be expanded before its total is final, and is then
// opened again when the total improves.
//
//   Fem           The loop, and the rules for when to stop
//   FrontierRule  Which open nodes come next. That is all that sets one strategy apart.
//   SearchState   Holds the labels, and carries out F, E and M: MemoryState or SqlState
//   Workspace     Owns one thread's states, and moves a search into tables when memory runs short
//   WalkTable     The same rounds with n labels for each node and source, for supersteps
//
// All stopping rules rest on one fact. A side's radius is its least open total. Costs are not
// negative, so no later round can give any node a total below the radius, and every node whose
// cheapest total is below it has that total and has been expanded with it. This holds whichever
// frontier is chosen, so no strategy can change an answer.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <queue>

#include "runtime/search/fem/frontier_rule.hpp"
#include "runtime/search/fem/workspace.hpp"

namespace wend {

/// One search, from one root or from two. It has its workspace until the next search begins.
class Fem {
 public:
  enum class Purpose {
    /// One cheapest path. Candidates that cannot beat the best so far are dropped.
    Cheapest,
    /// Totals for the heuristic of a label search. No candidate is dropped.
    LowerBounds,
    /// The same for paths that may pass their own ends. Otherwise each side stops at the other's
    /// root.
    LowerBoundsPastEnds,
  };

  /// From both ends of a pair.
  Fem(Workspace& workspace, const ElementRef& from, const ElementRef& to, Purpose purpose);
  /// For the cheapest path from any forward root to any backward one.
  Fem(Workspace& workspace, PerSide<std::vector<Arrival>> roots);
  /// From one root to the given nodes, or to all. They must outlive this.
  Fem(Workspace& workspace, Side side, const ElementRef& root, const std::vector<ElementRef>* ends);

  SearchState& state() { return workspace_.state(); }
  bool twoSided() const { return starts_[Side::Forward] && starts_[Side::Backward]; }
  /// The sum of the radii. Every node of a cheaper path has its final total on some side.
  double reach();
  std::size_t expanded() const { return expanded_; }

  /// For a pair: a node on a cheapest path and that path's total, if it is within the limit.
  std::optional<Arrival> cheapest(double limit);
  Route routeThrough(const ElementRef& node);

  /// For one root: the nearest node not given yet, within the limit, which must never rise. Gives
  /// nothing too once more than `effort` nodes are expanded.
  std::optional<Arrival> nextSettled(double limit, std::size_t effort);

  /// For one root and one node a round: the next node, in the order of expansion.
  std::optional<Arrival> nextExpanded();

  /// Goes on until reach() is above the total.
  void widen(double total);

 private:
  struct Farther {
    bool operator()(const Arrival& a, const Arrival& b) const {
      return a.total.value > b.total.value;
    }
  };

  void start(Side side, Start start);
  double radius(Side side) { return starts_[side] ? state().radius(side) : 0; }
  Side nextSide();
  /// Paths above `goal` are not needed yet, and paths from `ceiling` on never will be.
  void round(double goal, double ceiling);
  void runSides(std::span<const Side> sides, const std::function<void(Side)>& task);
  void collectArrivals(Side side);
  void collectMeetings(std::span<const Side> sides);
  void verify(double bound);

  Workspace& workspace_;
  bool prunes_ = true;
  PerSide<std::optional<Start>> starts_;
  PerSide<FrontierRule> rules_;
  std::size_t expanded_ = 0;
  std::optional<SecondThread*> secondThread_;

  /// The cheapest meeting so far. Its total is that of a real path.
  std::optional<Arrival> best_;
  /// Nodes that were expanded and are not given yet, with the least total of each.
  std::priority_queue<Arrival, std::vector<Arrival>, Farther> arrivals_;
  absl::flat_hash_map<ElementRef, double, RefHash> pending_;
  /// The greatest radius so far. Every node of a lesser total has been among the arrivals.
  double settled_ = 0;
};

}  // namespace wend
