#include "runtime/search/labels/rules.hpp"

#include "runtime/search/labels/ban_automaton.hpp"
#include "runtime/search/labels/hop_limit.hpp"

namespace wend {

PathRules rulesOf(const PathRequest& request, Side side, AdjacencyCache& cache) {
  PathRules rules;
  if (request.hops.high) rules.add(std::make_unique<HopLimit>(*request.hops.high));
  if (!request.bans.empty()) rules.add(std::make_unique<BanAutomaton>(request.bans, side, cache));
  assert(rules.empty() != request.hasRules());
  return rules;
}

bool isFreeUnder(PathRules& rules, const Route& route, AdjacencyCache& cache) {
  if (rules.empty()) return true;
  std::optional<PathLabel> label = rules.start(cache.ids().of(route.nodes.front()));
  for (std::size_t i = 0; label && i < route.edges.size(); ++i) {
    // These arcs cost nothing, so the total is the sum of the extra costs.
    const Arc arc = Arc::of(cache.edgeId(route.edges[i]), cache.ids().of(route.nodes[i + 1]));
    label = rules.extend(*label, arc);
  }
  return label && label->total.value == 0 && rules.mayEnd(*label);
}

}  // namespace wend
