// Proves that a search's cost is a positive multiple of an index's, or never less than one.
//
// Both costs are read as products: a constant, and factors above and below the line. A factor that
// only the search has needs a positive lower bound. A sum needs one operand that is a multiple, and
// others that are not negative. A CASE is proved branch by branch, each under its conditions.
//
// A product may be regrouped, since that changes a float only by rounding, short of the very ends
// of its range. A quotient that may be one of integers truncates, and is a single factor. Each
// operation on a duration rounds to nanoseconds, so only its whole multiples are exact.
#pragma once

#include "planner/fit/fit.hpp"
#include "planner/fit/logic.hpp"

namespace wend {

struct CostProof {
  std::optional<CostRatio> ratio;
  /// If there is no ratio, a clause that names the part of the search's cost that is in the way.
  std::string gap;
};

/// For the edges that meet the facts. The index's cost must be valid on all of them.
CostProof proveCostRatio(Terms& terms, Logic& logic, Facts facts, IndexCosts costs, TermId search,
                         TermId index);

/// What holds of all edges, if each has one ratio or the other.
CostRatio eitherOf(const CostRatio& left, const CostRatio& right);

}  // namespace wend
