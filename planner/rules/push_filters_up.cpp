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
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const auto* filter = steps[i].as<Filter>();
    if (filter == nullptr || !isDeterministic(filter->condition)) continue;
    const SlotSet reads = readsOf(filter->condition);
    std::size_t place = i;
    while (place > 0 && steps[place - 1].is<Filter, NodeScan, Expand, CheapestPaths, BuildPath>() &&
           !overlap(writesOf(steps[place - 1]), reads)) {
      --place;
    }
    // Filters that end up together keep their order: the first may guard the second.
    place = std::min(i, endOfFilters(steps, place));
    const auto at = [&](std::size_t index) { return steps.begin() + std::ptrdiff_t(index); };
    std::rotate(at(place), at(i), at(i + 1));
  }
}

}  // namespace wend
