#include "runtime/index/base/sample.hpp"

#include "core/tuning.hpp"
#include "runtime/search/fem/fem.hpp"

namespace wend {
namespace {

std::vector<ElementRef> someNodes(IndexBuildContext& build) {
  std::vector<ElementRef> first;
  for (ElementRef& node : build.nodes()) {
    first.push_back(std::move(node));
    if (first.size() == tuning::kNodesListedForSample) break;
  }
  std::vector<ElementRef> taken;
  for (std::size_t i = 0; i < first.size(); i += first.size() / tuning::kSampledNodes + 1)
    taken.push_back(first[i]);
  return taken;
}

bool expandsFrom(ArcStore& store, const ElementRef& node) {
  std::vector<NodeId> layer = {store.ids().of(node)};
  absl::flat_hash_set<NodeId> seen(layer.begin(), layer.end());
  for (int hop = 0; hop < tuning::kExpansionHops && seen.size() < tuning::kExpansionNodes; ++hop) {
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
  return seen.size() >= tuning::kExpansionNodes;
}

double totalOfNearby(Workspace& workspace, const ElementRef& node) {
  Fem fem(workspace, Side::Forward, node, nullptr);
  double total = 0;
  for (int i = 0; i <= tuning::kNearbyNodes; ++i) {
    if (const auto next = fem.nextSettled(kInfinity, SIZE_MAX)) total = next->total.value;
  }
  return total;
}

}  // namespace

GraphSample sampleGraph(IndexBuildContext& build) {
  build.context.interrupt.report({"sampling the graph"});
  // With no index on the edges, any look at them is a scan, which a large graph cannot afford.
  if (!build.source.indexed() && !build.space.store().canLoadAll()) {
    return {.expands = true, .nearby = build.space.graph.meanCost};
  }
  Workspace workspace(build.space, {.strategy = Strategy::Dijkstra, .state = State::Memory});
  std::vector<double> totals;
  std::size_t expanding = 0;
  const std::vector<ElementRef> nodes = someNodes(build);
  for (const ElementRef& node : nodes) {
    if (const double total = totalOfNearby(workspace, node); total > 0) totals.push_back(total);
    expanding += expandsFrom(workspace.store(), node) ? 1 : 0;
  }
  std::ranges::sort(totals);
  return {2 * expanding > nodes.size(), totals.empty() ? 0 : totals[totals.size() / 2]};
}

}  // namespace wend
