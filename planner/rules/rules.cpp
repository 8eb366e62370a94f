#include "planner/rules/rules.hpp"

#include <array>

#include "core/utility.hpp"
#include "planner/signatures.hpp"

namespace wend {
namespace {

struct Rule {
  void (*apply)(Pipeline&, const Downstream&);
  bool required = false;
};

constexpr std::array<Rule, 10> kRules = {{
    {pushFiltersUp},
    {dropUnusedPaths},
    {searchForReachability},
    {boundTotals},
    {keepTopRows},
    {bindPathEnds, true},
    {moveFiltersIntoScans},
    {aggregateInDatabase},
    {projectFromEdges},
    {narrowPaths},
}};

bool ignoresDuplicates(const Assignment& aggregate) {
  const Expr& call = aggregate.value;
  return isDeterministic(call) && (call.distinct || isCallOf(call, "min") || isCallOf(call, "max"));
}

bool isRandom(const Step& step) {
  if (const auto* filter = step.as<Filter>()) return !isDeterministic(filter->condition);
  const auto* project = step.as<Project>();
  return project != nullptr &&
         anyOf(project->items, [](const Assignment& item) { return !isDeterministic(item.value); });
}

/// Moves the point of view from after the step to before it.
void stepBack(Downstream& seen, const Step& step) {
  seen.reads.merge(readsOf(step));
  if (const auto* aggregate = step.as<Aggregate>()) {
    seen.ignoresDuplicates = allOf(aggregate->aggregates, ignoresDuplicates);
  } else if (step.is<Distinct, Skip, Limit, Update, CallSubquery, CallProcedure>() ||
             isRandom(step)) {
    seen.ignoresDuplicates = step.is<Distinct>();
  }
}

void apply(const Rule& rule, Pipeline& steps, const Downstream& downstream) {
  if (anyOf(steps, [](const Step& step) { return step.is<Optional>(); })) {
    Downstream seen = downstream;
    for (std::size_t i = steps.size(); i-- > 0;) {
      if (auto* optional = steps[i].as<Optional>()) apply(rule, optional->inner, seen);
      stepBack(seen, steps[i]);
    }
  }
  rule.apply(steps, downstream);
}

}  // namespace

Downstream Downstream::after(const Pipeline& steps, std::size_t index) const {
  Downstream seen = *this;
  for (std::size_t i = steps.size() - 1; i > index; --i) stepBack(seen, steps[i]);
  return seen;
}

std::size_t endOfFilters(const Pipeline& steps, std::size_t first) {
  while (first < steps.size() && steps[first].is<Filter>()) ++first;
  return first;
}

void rewrite(Branch& query, const Graph& graph, bool optionalRules) {
  Downstream downstream{&graph};
  for (const Variable& column : query.columns) downstream.reads.insert(column.slot);
  for (const Rule& rule : kRules) {
    if (optionalRules || rule.required) apply(rule, query.steps, downstream);
  }
}

}  // namespace wend
