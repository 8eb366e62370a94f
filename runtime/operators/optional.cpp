// OPTIONAL MATCH. All rows go through one run of the inner steps, so that these can batch their
// work, and carry a number that tells which of them came out again.
#include "runtime/operators/operators.hpp"

namespace wend {
namespace {

/// The input rows for which nothing has been found yet.
struct Unmatched {
  struct Waiting {
    List row;
    std::size_t bytes = 0;  ///< As they were counted: the share of a shared value changes.
  };

  std::map<std::int64_t, Waiting> rows;
  Reservation memory;

  List take(std::map<std::int64_t, Waiting>::iterator place) {
    memory.set(memory.bytes() - place->second.bytes);
    return std::move(rows.extract(place).mapped().row);
  }
};

Rows numbered(Rows input, Slot origin, Unmatched& unmatched) {
  std::int64_t number = 0;
  for (const List& row : input) {
    const std::size_t bytes = approximateBytes(row);
    unmatched.memory.add(bytes);
    unmatched.rows[number] = {row, bytes};
    List copy = row;
    copy[origin] = number++;
    co_yield copy;
  }
}

}  // namespace

Rows run(Execution& execution, const Optional& step, Rows input) {
  Unmatched unmatched{{}, Reservation(execution.context.budget, "OPTIONAL MATCH")};
  // A search regroups its rows. All other steps keep them in order, so there a row that has been
  // overtaken is known to have no match.
  const bool ordered =
      !anyOf(step.inner, [](const Step& inner) { return inner.is<CheapestPaths>(); });
  Rows matches =
      runPipeline(execution, step.inner, numbered(std::move(input), step.origin, unmatched));
  for (List& row : matches) {
    const auto origin = row[step.origin].as<std::int64_t>();
    while (ordered && !unmatched.rows.empty() && unmatched.rows.begin()->first < origin) {
      List alone = unmatched.take(unmatched.rows.begin());
      co_yield alone;
    }
    const auto waiting = unmatched.rows.find(origin);
    if (waiting != unmatched.rows.end()) unmatched.take(waiting);
    co_yield row;
  }
  for (auto& entry : unmatched.rows) co_yield entry.second.row;
}

}  // namespace wend
