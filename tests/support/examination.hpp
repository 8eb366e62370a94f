// Asks wend a random mixture of all that the path operator can do, and judges it by the oracle.
#pragma once

#include "tests/support/oracle.hpp"

namespace wend::test {

/// What may be asked.
struct Syllabus {
  /// Whether the graph is small enough to list all its paths.
  bool small = false;
  /// Selectors, hop bounds and several paths.
  bool stricter = true;
  bool bans = true;
  bool openEnds = true;
  /// The rules and the cost of the path index `ix`, if the question is to use it.
  std::optional<Rules> index;
  const char* cost = "e.w";
};

/// How many seeds to try. WEND_SEEDS multiplies their number, which is never 0.
unsigned seeds(unsigned usual);

/// Scales the costs to quarters if they are to be floats. Those add up exactly, so that a bound on
/// the total means the same to all.
TableForm randomForm(Dice& dice, TestGraph& graph);

/// Gives the notices that the question earned.
std::vector<Notice> examine(TestDatabase& database, Dice& dice, const TestGraph& graph,
                            const Syllabus& syllabus);

}  // namespace wend::test
