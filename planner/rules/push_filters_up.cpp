// Tests a condition before the scans, expansions and searches that it does not need.
//
//   NodeScan a                NodeScan a
//   Expand (a)-->(b)    =>    Filter a.x > 1
//   Filter a.x > 1            Expand (a)-->(b)
#include <algorithm>

#include "planner/rules/rules.hpp"
#include "planner/signatures.hpp"

namespace wend {

void pushFiltersUp(Pipeline& steps, const Downstream& /*downstream*/) {
  // For each step that a filter may pass, what it writes. This is kept in the order of `steps`.
  std::vector<std::optional<SlotSet>> writes;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const bool passable = steps[i].is<Filter, NodeScan, Expand, CheapestPaths, BuildPath>();
    writes.push_back(passable ? std::optional(writesOf(steps[i])) : std::nullopt);
    const auto* filter = steps[i].as<Filter>();
    if (filter == nullptr || !isDeterministic(filter->condition)) continue;
    const SlotSet reads = readsOf(filter->condition);
    const auto passes = [&](const auto& written) { return written && !overlap(*written, reads); };
    std::size_t place = i;
    while (place > 0 && passes(writes[place - 1])) --place;
    // Filters that end up together keep their order: the first may guard the second.
    const auto to = std::ptrdiff_t(std::min(i, endOfFilters(steps, place)));
    const auto from = std::ptrdiff_t(i);
    std::rotate(steps.begin() + to, steps.begin() + from, steps.begin() + from + 1);
    std::rotate(writes.begin() + to, writes.begin() + from, writes.end());
  }
}

}  // namespace wend
