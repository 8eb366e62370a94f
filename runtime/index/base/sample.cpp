#include "runtime/index/base/sample.hpp"

#include "runtime/search/fem/fem.hpp"

namespace wend {
namespace {

std::vector<ElementRef> someNodes(Site& site) {
  constexpr std::size_t kLookedAt = 20'000;
  constexpr std::size_t kTaken = 15;
  std::vector<ElementRef> first;
  for (ElementRef& node : site.nodes()) {
    first.push_back(std::move(node));
    if (first.size() == kLookedAt) break;
  }
  std::vector<ElementRef> taken;
  for (std::size_t i = 0; i < first.size(); i += first.size() / kTaken + 1)
    taken.push_back(first[i]);
  return taken;
}

/// On a map, so many hops reach some hundred nodes.
bool expandsFrom(ArcStore& store, const ElementRef& node) {
  constexpr int kHops = 10;
  constexpr std::size_t kMany = 2000;
  std::vector<NodeId> layer = {store.ids().of(node)};
  absl::flat_hash_set<NodeId> seen(layer.begin(), layer.end());
  for (int hop = 0; hop < kHops && seen.size() < kMany; ++hop) {
    std::vector<NodeId> next;
    for (const Side side : kSides) {
      store.readAhead(side, layer);
      for (const NodeId from : layer) {
        for (const Arc& arc : store.arcs(side, from)) {
          if (seen.insert(arc.to).second) next.push_back(arc.to);
        }
      }
    }
    layer = std::move(next);
  }
  return seen.size() >= kMany;
}

double totalOfNearby(Workspace& workspace, const ElementRef& node) {
  constexpr int kHandful = 6;
  Fem fem(workspace, Side::Forward, node, nullptr);
  double total = 0;
  for (int i = 0; i <= kHandful; ++i) {
    if (const auto next = fem.nextSettled(kInfinity, SIZE_MAX)) total = next->total.value;
  }
  return total;
}

}  // namespace

Sample sampleGraph(Site& site) {
  site.context.interrupt.report({"sampling the graph"});
  // With no index on the edges, any look at them is a scan, which a large graph cannot afford.
  if (!site.source.indexed() && !site.space.store->canLoadAll()) {
    return {true, site.space.graph.meanCost};
  }
  const std::vector<Ban> none;
  Workspace workspace(site.space, {Strategy::Dijkstra, State::Memory, 1, 1}, none);
  std::vector<double> totals;
  std::size_t expanding = 0;
  const std::vector<ElementRef> nodes = someNodes(site);
  for (const ElementRef& node : nodes) {
    if (const double total = totalOfNearby(workspace, node); total > 0) totals.push_back(total);
    expanding += expandsFrom(workspace.store(), node) ? 1 : 0;
  }
  std::ranges::sort(totals);
  return {2 * expanding > nodes.size(), totals.empty() ? 0 : totals[totals.size() / 2]};
}

}  // namespace wend
