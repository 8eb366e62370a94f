// Takes nodes of few neighbours out of a graph, and joins the neighbours of each to one another.
#pragma once

#include "core/interrupt.hpp"
#include "runtime/index/hierarchy/subgraph.hpp"
#include "runtime/store/budget.hpp"

namespace wend {

/// Invariant: each node of the graph is either in eliminated() or in rest().
class Elimination {
 public:
  Elimination(Subgraph graph, Budget& budget, const Interrupt& interrupt);

  /// Goes on while enough of the nodes have at most so many neighbours. No round takes two
  /// neighbours, which keeps the hierarchy low.
  void eliminateUpTo(std::size_t degree);

  /// By their numbers in the whole graph, in the order in which they went.
  const std::vector<std::uint32_t>& eliminated() const { return eliminated_; }
  const Subgraph& rest() const { return rest_; }

 private:
  /// Returns how many nodes it took.
  std::size_t runRound(std::size_t degree);

  const Interrupt& interrupt_;
  Subgraph rest_;
  std::vector<std::uint32_t> eliminated_;
  Reservation memory_;
};

}  // namespace wend
