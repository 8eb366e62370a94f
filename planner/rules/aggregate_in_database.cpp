// Offers the database a whole pattern with its grouping, so that only the groups travel. If SQL
// cannot say exactly the same, the steps run as they stand.
//
//   NodeScan a                    NodeScan a
//   Expand (a)-->(b)        =>    Expand (a)-->(b)
//   Aggregate count(*) by a.x     Aggregate count(*) by a.x, in the database
#include <algorithm>

#include "planner/rules/rules.hpp"

namespace wend {

void aggregateInDatabase(Pipeline& steps, const Downstream& /*downstream*/) {
  if (steps.empty() || !steps.front().is<NodeScan>()) return;
  const auto end = std::find_if_not(steps.begin() + 1, steps.end(), [](const Step& step) {
    return step.is<Filter>() || (step.is<Expand>() && !step.as<Expand>()->hops);
  });
  if (end != steps.end() && end->is<Aggregate>())
    end->as<Aggregate>()->pattern = Pipeline(steps.begin(), end);
}

}  // namespace wend
