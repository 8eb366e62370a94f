// Bounds on the value of a term, for the edges that meet some facts.
#pragma once

#include <limits>

#include "planner/fit/logic.hpp"

namespace wend {

/// It holds wherever the term is a number other than NaN. Of a duration it tells only the sign.
struct Range {
  double low = -std::numeric_limits<double>::infinity();
  double high = std::numeric_limits<double>::infinity();
};

/// The facts grow and shrink as a proof goes into the branches of a choice and comes back.
class Assumptions {
 public:
  /// With `numbers`, every term that is asked about is a number if the cost is valid.
  Assumptions(Terms& terms, Logic& logic, Facts facts, bool numbers)
      : terms_(terms), logic_(logic), facts_(std::move(facts)), numbers_(numbers) {}

  /// Calls `visit` with each branch of the choice that an edge may take, while its condition is
  /// assumed. Stops and returns false as soon as `visit` does.
  bool forBranches(const Term& choice, const std::function<bool(TermId)>& visit);
  /// Whether the facts say that one number is never less than the other.
  bool neverLess(TermId left, TermId right);
  Range rangeOf(TermId id);

 private:
  Range rangeByForm(const Term& term);
  Range rangeOfCall(const Term& call);

  Terms& terms_;
  Logic& logic_;
  Facts facts_;
  bool numbers_;
};

}  // namespace wend
