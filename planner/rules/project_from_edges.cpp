// Offers the database a pattern of one edge, if the query wants only properties from it. One pass
// over a large edge table then takes the place of a probe for every node, and no element is built.
// Where that cannot serve, the steps run as they stand.
//
//   NodeScan a                  NodeScan a
//   Expand (a)-[e]->(b)   =>    Expand (a)-[e]->(b)
//   Project e.km, b.name        Project e.km, b.name, in the database
#include "core/utility.hpp"
#include "planner/rules/rules.hpp"

namespace wend {

void projectFromEdges(Pipeline& steps, const Downstream& downstream) {
  const auto* scan = steps.size() > 2 ? steps[0].as<NodeScan>() : nullptr;
  const auto* expand = scan != nullptr && !scan->seek ? steps[1].as<Expand>() : nullptr;
  if (expand == nullptr || expand->hops || expand->from.slot != scan->node.slot ||
      expand->choice.direction == Direction::Either || !expand->choice.selectors.empty()) {
    return;
  }
  const std::size_t last = endOfFilters(steps, 2);
  auto* project = last < steps.size() ? steps[last].as<Project>() : nullptr;
  // Before its first row, a join may read a whole table, which a LIMIT would waste.
  if (project == nullptr || anyOf(steps, [](const Step& step) { return step.is<Limit>(); })) return;

  EdgePattern pattern{expand->from.slot, expand->to.slot, expand->choice, scan->conditions};
  pattern.choice.edge = expand->edges;
  for (const Step& filter : std::span(steps).subspan(2, last - 2)) {
    pattern.labelTests.push_back(filter.as<Filter>()->condition);
  }
  const auto isOfNode = [&](const Expr& part, ExprKind kind) {
    return part.kind == kind &&
           (part.operands[0].isVariable(pattern.near) || part.operands[0].isVariable(pattern.far));
  };
  const auto isLabelTest = [&](const Expr& test) { return isOfNode(test, ExprKind::HasLabels); };
  const auto isProperty = [&](const Assignment& item) {
    return isOfNode(item.value, ExprKind::Property) ||
           (item.value.kind == ExprKind::Property &&
            item.value.operands[0].isVariable(expand->edges.slot));
  };
  const SlotSet later = downstream.after(steps, last).reads;
  if (allOf(pattern.labelTests, isLabelTest) && allOf(project->items, isProperty) &&
      !project->items.empty() && !later.contains(pattern.near) && !later.contains(pattern.far) &&
      !later.contains(expand->edges.slot)) {
    project->pattern = std::move(pattern);
  }
}

}  // namespace wend
