// The rewrites of a plan, one a file. None changes the rows that the plan gives.
#pragma once

#include "planner/plan.hpp"
#include "planner/slots.hpp"

namespace wend {

/// Runs the rules in order: all of them, or with `optionalRules` off only those that a plan needs.
void rewrite(Branch& query, const Graph& graph, bool optionalRules);

/// What lies beyond the end of a pipeline that a rule works on.
struct Downstream {
  const Graph* graph = nullptr;
  SlotSet reads;
  /// Whether the result would be the same if the pipeline gave each distinct row only once.
  bool ignoresDuplicates = false;

  /// The same, as seen from just after steps[index].
  Downstream after(const Pipeline& steps, std::size_t index) const;
};

/// The end of the run of filters that starts at steps[first].
std::size_t endOfFilters(const Pipeline& steps, std::size_t first);

void pushFiltersUp(Pipeline& steps, const Downstream& downstream);
void dropUnusedPaths(Pipeline& steps, const Downstream& downstream);
void narrowPaths(Pipeline& steps, const Downstream& downstream);
void searchForReachability(Pipeline& steps, const Downstream& downstream);
void boundTotals(Pipeline& steps, const Downstream& downstream);
void keepTopRows(Pipeline& steps, const Downstream& downstream);
void bindPathEnds(Pipeline& steps, const Downstream& downstream);
void moveFiltersIntoScans(Pipeline& steps, const Downstream& downstream);

void aggregateInDatabase(Pipeline& steps, const Downstream& downstream);
void projectFromEdges(Pipeline& steps, const Downstream& downstream);

/// For a whole statement only.
void streamCreations(Plan& plan);

/// Changes nothing, but gives a notice where CHEAPEST would do what the query does by hand.
void suggestCheapest(const Pipeline& steps, std::vector<Notice>& notices);

}  // namespace wend
