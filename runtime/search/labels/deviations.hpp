// Lists the paths from a node to a target, cheapest first, by Yen's method in Lawler's form.
//
// The paths that have not been listed yet are divided into subproblems. Each follows a known walk
// up to its spur node, and there takes any arc but the excluded ones. A label search finds the
// cheapest walk of a subproblem, and the rest of the subproblem is then divided by where a path
// leaves that walk. A subproblem is searched only when its lower bound is the least of all, and the
// heuristic leads that search almost straight to the target, so a further path costs little.
//
// Yen forbids the nodes before the spur node. That would be wrong under rules, where a path may
// have to pass a node twice, as when it goes round a block to avoid a banned turn. Here a walk is a
// path unless one of its loops can be cut out, leaving a walk that obeys the rules at no greater
// total. The label search does not check that in full, so each walk that it finds is checked here.
#pragma once

#include <memory>

#include "runtime/search/labels/label_search.hpp"

namespace wend {

/// Invariant: each path that has not been listed is in exactly one subproblem, counting `listed_`,
/// and its total is at least that subproblem's bound. So a solved subproblem with the least bound
/// holds the next path, if its walk is a path at all.
class Deviations {
 public:
  /// The rules must be those of the side opposite to the heuristic's. If `from` is the target, the
  /// paths are its cycles. No path may be cheaper than `least`.
  Deviations(Workspace& workspace, Heuristic& heuristic, PathRules& rules, NodeId from,
             double least);

  /// Searches for the first path in one run, and returns whether `mostLabels` were enough. If they
  /// were not, the object is of no further use. The heuristic's reach must be infinite.
  bool tryFirst(double limit, std::size_t mostLabels);
  /// How many labels the last run made.
  std::size_t effort() const { return search_.labels().size(); }

  /// The next path if it is within the limit, or else a null pointer. Valid until the next call.
  const Walk* next(double limit);

 private:
  /// A walk, with the places at which it visits each node.
  struct IndexedWalk {
    explicit IndexedWalk(Walk walk);

    Walk labels;
    absl::flat_hash_map<NodeId, std::size_t> firstVisit;
    std::vector<std::size_t> nextVisit;  ///< Of the same node, or SIZE_MAX.
  };

  struct Subproblem {
    /// The total of its cheapest walk if it is solved, and otherwise a lower bound.
    double bound = 0;
    bool solved = false;
    /// Its paths start with this walk up to the place `spur`. Once solved, this is its cheapest.
    std::shared_ptr<const IndexedWalk> walk;
    std::size_t spur = 0;
    /// Arcs that its paths do not take at the spur node.
    std::vector<const Arc*> excluded;

    bool operator>(const Subproblem& other) const {
      return bound != other.bound ? bound > other.bound : !solved && other.solved;
    }
  };

  void push(Subproblem problem);
  Subproblem pop();
  bool permits(const Subproblem& problem, const PathLabel& from, const PathLabel& to) const;
  /// Runs the label search from the spur node, and returns the cheapest arrival within the cap.
  std::optional<LabelId> search(const Subproblem& problem, double cap, std::size_t mostLabels);
  /// Puts the subproblem back, solved or with a higher bound, unless the search gave up.
  void solve(Subproblem problem, double cap, std::size_t mostLabels);
  double widenFor(const Subproblem& problem, double limit);
  void split(const Subproblem& solved, std::size_t end);
  std::optional<std::size_t> firstInvalidPlace(const IndexedWalk& walk);
  std::optional<std::size_t> placeWhereCutHolds(const Walk& walk, std::size_t from, std::size_t to);

  Workspace& workspace_;
  Heuristic& heuristic_;
  PathRules& rules_;
  double least_;
  std::vector<Subproblem> heap_;
  /// The subproblem of the path that was listed last. It is split only if another is asked for.
  std::optional<Subproblem> listed_;
  LabelSearch search_;
  Reservation memory_;
};

}  // namespace wend
