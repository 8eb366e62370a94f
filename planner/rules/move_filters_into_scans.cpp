// Lets the database do a scan's filtering, and look nodes up by a value that each row gives.
//
//   NodeScan a                   NodeScan a WHERE a.x > 1, seeking id = pair[0]
//   Filter a.x > 1         =>    Filter a.id = pair[0]
//   Filter a.id = pair[0]
//
// The filter of a seek stays, since the database may find more than Cypher's equality does.
#include "planner/rules/rules.hpp"
#include "planner/signatures.hpp"

namespace wend {

void moveFiltersIntoScans(Pipeline& steps, const Downstream& /*downstream*/) {
  for (std::size_t i = 0; i < steps.size(); ++i) {
    auto* scan = steps[i].as<NodeScan>();
    if (scan == nullptr) continue;
    // Once a filter stays behind, a later one that could fail may be counting on it as a guard.
    bool guarded = false;
    for (std::size_t j = i + 1; j < endOfFilters(steps, i + 1);) {
      const Expr& condition = steps[j].as<Filter>()->condition;
      const auto seek = seekOf(condition, scan->node.slot);
      const bool own = readsOf(condition) == SlotSet{scan->node.slot};
      if (seek && (!scan->seek || (readsOf(scan->seek->value).empty() && !own))) scan->seek = seek;
      const bool safe = !guarded || seek || condition.kind == ExprKind::HasLabels;
      if (own && safe && isDeterministic(condition) && !(seek && seek->anyOfList)) {
        scan->conditions.push_back(condition);
        steps.erase(steps.begin() + std::ptrdiff_t(j));
      } else {
        guarded = guarded || !seek;
        ++j;
      }
    }
  }
}

}  // namespace wend
