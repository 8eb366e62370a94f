// Labels: the search for paths that need more than one label for each node.
//
// FEM keeps only the cheapest way to each node. That is not enough once it matters how a node was
// reached: under a ban or a hop limit, a costlier way may be the only one that can go on. So a
// label here is a walk's node and total together with the state of each PathRule, and a node keeps
// every label that no other dominates.
//
// There is one loop, LabelSearch::next(). It is Dijkstra's algorithm on the product of the graph
// and the rules, or A* if it has a Heuristic. It knows no particular rule, and has two users:
//
//   Solver      runs it from a root to every node, for the cheapest path to each under the rules.
//   Deviations  runs it towards one target once for each subproblem of Yen's method, for the n
//               cheapest paths, for ties, and for cycles.
//
// To add a rule, see path_rule.hpp and rules.cpp.
#pragma once

#include <functional>

#include "runtime/search/labels/heuristic.hpp"
#include "runtime/search/labels/label_queue.hpp"

namespace wend {

class LabelSearch {
 public:
  /// What limits one run of the search, beside the rules.
  struct Scope {
    /// Leads the search to its target. With none, the search goes to every node.
    Heuristic* heuristic = nullptr;
    /// Steps whose estimate is above the cap are not taken. It needs a heuristic.
    double cap = kInfinity;
    /// The search gives up once it has made more labels.
    std::size_t mostLabels = SIZE_MAX;
    /// If set, says which of the steps that the rules allow may be taken.
    std::function<bool(const PathLabel& from, const PathLabel& to)> permits;
  };

  /// Walks start on `side`, for which the rules were made. Pins the workspace's arcs.
  LabelSearch(Workspace& workspace, Side side, PathRules& rules);

  /// Begins a run, for walks that continue `first` by one arc or more.
  void start(const PathLabel& first, Scope scope);
  /// The next label at which a path may end, in the order of totals, if that is within the limit.
  /// With a heuristic, these are labels at its target only, and no walk goes on from them.
  std::optional<LabelId> next(double limit = kInfinity);

  const LabelQueue& labels() const { return labels_; }
  bool gaveUp() const { return gaveUp_; }
  /// A lower bound on the total of any path that the cap has cut off. Infinite if there is none.
  double leastAboveCap() const { return leastAboveCap_; }

 private:
  void expand(LabelId id);
  bool isAtTarget(const PathLabel& label) const {
    return scope_.heuristic != nullptr && label.node == scope_.heuristic->target();
  }

  ArcStore& store_;
  Side side_;
  PathRules& rules_;
  Scope scope_;
  LabelQueue labels_;
  /// The label that was settled last. It is expanded only when another result is asked for, so that
  /// no arc is read in vain.
  LabelId unexpanded_ = kNoLabel;
  double leastAboveCap_ = kInfinity;
  bool gaveUp_ = false;
};

Route routeOf(const Walk& walk, const AdjacencyCache& cache);

}  // namespace wend
