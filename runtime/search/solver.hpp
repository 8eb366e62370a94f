// Answers tasks one after another, each by the least search that serves it.
#pragma once

#include "core/generator.hpp"
#include "runtime/search/labels/deviations.hpp"
#include "runtime/search/request/request.hpp"

namespace wend {

class Solver {
 public:
  /// The space and the demand must outlive it.
  Solver(SearchSpace& space, const SearchChoice& choice, const Demand& demand);

  /// The task must outlive the generator, and only one generator may be in use.
  Generator<Found> solve(const Task& task);

  /// Does beforehand all that would change a complete store, so that solve() may run in any thread.
  void prepare(std::span<const Task> tasks);
  bool allows(const Route& route);
  /// See Workspace::makeRoom(). No generator may be in use.
  void makeRoom() { workspace_.makeRoom(); }

 private:
  using Ends = RefSet;

  bool isPlain(const Task& task) const {
    return demand_.count == 1 && !demand_.constrained() && !task.accept;
  }
  /// `route` runs from the root of `side`.
  Found found(const ElementRef& end, Total total, Route route, Side side) const;

  Generator<Found> pair(const Task& task, ElementRef end);
  /// By A*. Leaves `served` false, and gives nothing, if the index's bounds prove too weak.
  Generator<Found> pairByBounds(const Task& task, ElementRef end, ElementRef from, ElementRef to,
                                bool& served);
  /// One search from the root serves the ends that it reaches within the effort, and erases them.
  /// With no ends it serves every node.
  Generator<Found> fan(const Task& task, Ends* ends, std::size_t effort);
  Generator<Found> settle(const Task& task, Fem& fem, Ends* ends, std::size_t effort);
  Generator<Found> settleConstrained(const Task& task, Ends* ends, std::size_t effort);
  Deviations deviate(Guide& guide, const ElementRef& from, double least);
  /// `side` is the one that the walks start on.
  Generator<Found> list(const Task& task, ElementRef end, Deviations& deviations, Side side);

  const Demand& demand_;
  GraphStatistics graph_;
  Workspace workspace_;
  /// How many nodes the searches for single pairs have expanded, and how many there were.
  std::size_t pairEffort_ = 0;
  std::size_t pairs_ = 0;
};

}  // namespace wend
