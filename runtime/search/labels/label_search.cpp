#include "runtime/search/labels/label_search.hpp"

namespace wend {

LabelSearch::LabelSearch(Workspace& workspace, Side side, PathRules& rules)
    : store_(workspace.store()),
      side_(side),
      rules_(rules),
      labels_(rules, workspace.context().budget, workspace.context().interrupt) {
  workspace.pinStore();
}

void LabelSearch::start(const PathLabel& first, Scope scope) {
  assert(scope.heuristic != nullptr || scope.cap == kInfinity);
  scope_ = std::move(scope);
  leastAboveCap_ = kInfinity;
  gaveUp_ = false;
  unexpanded_ = labels_.restart(first);
  // In a search for cycles the first label is at the target, and must not dominate the returns.
  if (!isAtTarget(first)) labels_.settle(unexpanded_);
}

std::optional<LabelId> LabelSearch::next(double limit) {
  for (;;) {
    if (unexpanded_ != kNoLabel) expand(std::exchange(unexpanded_, kNoLabel));
    const std::optional<LabelId> id = labels_.pop(limit);
    if (!id) return std::nullopt;
    const PathLabel& label = labels_[*id];
    // A walk that went on from here and came back would have a loop that can be cut out.
    if (isAtTarget(label) && rules_.mayEnd(label)) return id;
    gaveUp_ = labels_.size() > scope_.mostLabels;
    if (gaveUp_) return std::nullopt;
    unexpanded_ = *id;
    if (scope_.heuristic == nullptr && rules_.mayEnd(label)) return id;
  }
}

void LabelSearch::expand(LabelId id) {
  const PathLabel from = labels_[id];
  if (!rules_.mayContinue(from)) return;
  Heuristic* heuristic = scope_.heuristic;
  if (heuristic != nullptr && !store_.cache().has(side_, from.node)) {
    heuristic->beforeReading(from.node);
  }
  const std::span<const Arc> arcs = store_.arcs(side_, from.node);
  const auto rests =
      heuristic != nullptr ? heuristic->boundsAfter(arcs) : std::span<const double>();
  for (std::size_t i = 0; i < arcs.size(); ++i) {
    const double rest = rests.empty() ? 0 : rests[i];
    // Rules only add to this, so a step that cannot even lower leastAboveCap_ needs no more work.
    const double least = from.total.value + arcs[i].cost + rest;
    if (heuristic != nullptr && least > scope_.cap && heuristic->trusted(least) >= leastAboveCap_) {
      continue;
    }
    const std::optional<PathLabel> to = rules_.extend(from, arcs[i]);
    if (!to || (scope_.permits && !scope_.permits(from, *to))) continue;
    if (heuristic != nullptr) {
      if (!heuristic->withinHops(to->node, to->hops)) continue;
      if (const double estimate = to->total.value + rest; estimate > scope_.cap) {
        leastAboveCap_ = std::min(leastAboveCap_, heuristic->trusted(estimate));
        continue;
      }
    }
    labels_.push(*to, id, rest);
    if (store_.gainsFromHints() && !isAtTarget(*to) && rules_.mayContinue(*to)) {
      store_.expect(side_, to->node);
    }
  }
}

Route routeOf(const Walk& walk, const AdjacencyCache& cache) {
  Route route;
  for (const PathLabel& label : walk) {
    route.nodes.push_back(cache.ids()[label.node]);
    if (label.arc != nullptr) route.edges.push_back(cache.edgeOf(*label.arc));
  }
  return route;
}

}  // namespace wend
