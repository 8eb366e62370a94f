// Whether a path index fits a search: how their selectors and their costs stand to each other.
//
// The two are compared by what they mean, once for each edge table, since each table gives its own
// types to the properties. All that is claimed is proved. Where no proof is found the index is
// passed over, or only gives lower bounds, which costs time and never changes an answer.
//
//   terms.hpp       The normal form, in which expressions that are only spelt differently are equal
//   logic.hpp       Whether some conditions can hold together, in Cypher's three-valued logic
//   range.hpp       Bounds on a number, under such conditions
//   cost_proof.hpp  Whether one cost is a multiple of another, or at least that
//
// A proof covers each edge on which the search's expressions do not fail. An edge on which they do
// fails the query only if it is read, as in any search, and an index reads few edges.
#pragma once

#include "planner/plan.hpp"

namespace wend {

/// The edges that an index or a search takes, and what they cost.
struct RuleSignature {
  /// The expressions must have values in place of all that does not read the edge.
  RuleSignature(const Graph& graph, const EdgeChoice& choice, Expr cost);

  Direction direction;
  std::vector<TableId> tables;
  Slot edge;
  /// All must be true. None is an AND.
  std::vector<Expr> selectors;
  Expr cost;
};

/// On each edge of the search, its cost is at least the index's times a positive constant.
struct CostRatio {
  /// The constant is kept as a fraction, so that a total is divided by 1000 where the costs are,
  /// and not multiplied by a rounded 0.001.
  long double times = 1;
  long double over = 1;
  /// Whether the cost is just that multiple, and never more. The rest holds only if so.
  bool proportional = true;
  /// Whether the search's costs are floats even where the index's are integers.
  bool floats = false;
  /// How many times the index's cost its integer constants may make a number on the way.
  long double peak = 1;

  double factor() const { return static_cast<double>(times / over); }
  bool scales() const { return times != over; }
};

/// How an index's rule stands to a search's.
struct Fit {
  /// Why the index is of no use, or empty.
  std::string obstacle;
  /// Why it can give only lower bounds, or empty if it has the search's own cheapest paths. It is
  /// a noun phrase, such as "a search that takes fewer edges".
  std::string difference;
  /// Whether the search walks the index's arcs backwards.
  bool reversed = false;
  CostRatio cost;

  bool exact() const { return difference.empty(); }
};

/// What the build of an index has found its costs to be.
enum class IndexCosts { Numbers, MaybeDurations };

Fit fitOf(const Graph& graph, const RuleSignature& index, IndexCosts costs,
          const RuleSignature& search);

}  // namespace wend
