// Answers tasks one after another, each by the least search that serves it.
//
//                       One pair                        One root, many ends
//   One path, no rules  FEM from both ends              FEM from the root
//   One path, rules     FEM, then Deviations            LabelSearch from the root
//   Several paths       FEM, then Deviations            Either of those, then Deviations for each
//   end
//
// With lower bounds from an index, a pair goes straight to Deviations and needs no FEM. A scout
// first reads what that search is likely to need.
#pragma once

#include "core/generator.hpp"
#include "runtime/search/labels/deviations.hpp"
#include "runtime/search/request/request.hpp"

namespace wend {

class Solver {
 public:
  /// The space, the request and the bounds must outlive it.
  Solver(SearchSpace& space, const SearchChoice& choice, const PathRequest& request,
         LowerBounds* bounds = nullptr);

  /// The task must outlive the generator, and only one generator may be in use.
  Generator<FoundPath> solve(const Task& task);

  /// Does beforehand all that would change a complete store, so that solve() may run in any thread.
  void prepare(std::span<const Task> tasks);
  /// Whether the request's rules allow the route, and add nothing to its total.
  bool allows(const Route& route);
  /// See Workspace::makeRoom(). No generator may be in use.
  void makeRoom() { workspace_.makeRoom(); }

 private:
  /// Whether FEM alone finds all that the task asks for.
  bool isPlain(const Task& task) const {
    return request_.count == 1 && !request_.hasRules() && !task.accept;
  }
  /// Valid for as long as the workspace keeps its store.
  PathRules& rules(Side side);
  /// `route` runs from the root of `side`.
  FoundPath result(const ElementRef& end, Total total, Route route, Side side) const;

  Generator<FoundPath> solvePair(const Task& task, ElementRef end);
  /// By A*. Leaves `served` false, and gives nothing, if the index's bounds prove too weak.
  Generator<FoundPath> solvePairByBounds(const Task& task, ElementRef end, ElementRef from,
                                         ElementRef to, bool& served);
  /// One search from the root serves the ends that it reaches within the effort, and erases them
  /// from `ends`. If that is null, it serves every node.
  Generator<FoundPath> solveFromRoot(const Task& task, RefSet* ends, std::size_t effort);
  /// Both give the cheapest path to each end, on the same terms.
  Generator<FoundPath> cheapestByFem(const Task& task, Fem& fem, RefSet* ends, std::size_t effort);
  Generator<FoundPath> cheapestByLabels(const Task& task, RefSet* ends, std::size_t effort);

  Deviations deviationsFrom(const ElementRef& from, Heuristic& heuristic, double least);
  /// Takes as many paths as the request asks for. `side` is the one that they start on.
  Generator<FoundPath> list(const Task& task, ElementRef end, Deviations& deviations, Side side);

  SearchSpace& space_;
  const PathRequest& request_;
  LowerBounds* bounds_;
  Workspace workspace_;
  PerSide<std::optional<PathRules>> rules_;
  /// The SearchSpace::storeNumber() of the ids in those rules.
  std::size_t storeOfRules_ = 0;
  /// How many nodes the searches for single pairs have expanded, and how many there were.
  std::size_t pairEffort_ = 0;
  std::size_t pairs_ = 0;
};

}  // namespace wend
