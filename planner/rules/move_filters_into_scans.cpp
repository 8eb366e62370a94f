// Lets the database do a scan's filtering, and look nodes up by a value that each row gives.
//
//   NodeScan a                   NodeScan a WHERE a.x > 1, seeking id = pair[0]
//   Filter a.x > 1         =>    Filter a.id = pair[0]
//   Filter a.id = pair[0]
//
// The filter of a seek stays, since the database may find more than Cypher's equality does.
#include "core/utility.hpp"
#include "planner/rules/rules.hpp"
#include "planner/signatures.hpp"

namespace wend {

namespace {

/// A value from the row counts most, since it joins where a constant only filters. Then an index.
int worth(const Seek& seek, const NodeScan& scan, const Graph& graph) {
  const bool indexed = !seek.property || anyOf(graph.nodeTables, [&](const ElementTable& table) {
    const Column* column = table.column(*seek.property);
    return indexFor(table, scan, seek) != nullptr ||
           (column != nullptr && graph.canProbe(table, std::span(column, 1)));
  });
  return (readsOf(seek.value).empty() ? 0 : 2) + (indexed ? 1 : 0);
}

}  // namespace

void moveFiltersIntoScans(Pipeline& steps, const Downstream& downstream) {
  for (std::size_t i = 0; i < steps.size(); ++i) {
    auto* scan = steps[i].as<NodeScan>();
    if (scan == nullptr) continue;
    // Once a filter stays behind, a later one that could fail may be counting on it as a guard.
    bool guarded = false;
    std::vector<Seek> seeks;
    for (std::size_t j = i + 1; j < endOfFilters(steps, i + 1);) {
      const Expr& condition = steps[j].as<Filter>()->condition;
      const auto seek = seekOf(condition, scan->node.slot);
      const bool own = readsOf(condition) == SlotSet{scan->node.slot} && !hasSubquery(condition);
      if (seek) seeks.push_back(*seek);
      const bool safe = !guarded || seek || condition.kind == ExprKind::HasLabels;
      if (own && safe && isDeterministic(condition) && !(seek && seek->anyOfList)) {
        scan->conditions.push_back(condition);
        steps.erase(steps.begin() + std::ptrdiff_t(j));
      } else {
        guarded = guarded || !seek;
        ++j;
      }
    }
    const auto best = std::ranges::max_element(
        seeks, {}, [&](const Seek& seek) { return worth(seek, *scan, *downstream.graph); });
    if (best != seeks.end()) scan->seek = *best;
  }
}

}  // namespace wend
