#include "runtime/index/edge_finder.hpp"

#include "runtime/index/base/packing.hpp"

namespace wend {
namespace {

/// Says whether all were found.
bool fillIn(ArcStore& store, FoundPath& path, std::span<const NodeId> nodes) {
  std::vector<ElementRef>& edges = path.route.edges;
  edges.resize(nodes.size() - 1);
  path.total = {};
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const Arc* best = nullptr;
    for (const Arc& arc : store.arcs(Side::Forward, nodes[i])) {
      if (arc.to != nodes[i + 1] || (best != nullptr && best->cost <= arc.cost)) continue;
      if (isUnknown(edges[i]) || store.edgeOf(arc) == edges[i]) best = &arc;
    }
    if (best == nullptr) return false;
    edges[i] = store.edgeOf(*best);
    path.total = path.total + best->total();
  }
  return true;
}

/// Cuts out one loop, and says whether it could.
bool cutLoop(Route& route, Solver& solver) {
  for (auto from = route.nodes.begin(); from != route.nodes.end(); ++from) {
    for (auto to = from; (to = std::find(to + 1, route.nodes.end(), *from)) != route.nodes.end();) {
      const auto [first, last] = std::pair(from - route.nodes.begin(), to - route.nodes.begin());
      Route cut = route;
      cut.nodes.erase(cut.nodes.begin() + first, cut.nodes.begin() + last);
      cut.edges.erase(cut.edges.begin() + first, cut.edges.begin() + last);
      if (!solver.allows(cut)) continue;
      route = std::move(cut);
      return true;
    }
  }
  return false;
}

std::vector<NodeId> idsOf(const Route& route, NodeIds& ids) {
  std::vector<NodeId> nodes;
  nodes.reserve(route.nodes.size());
  for (const ElementRef& node : route.nodes) nodes.push_back(ids.of(node));
  return nodes;
}

}  // namespace

void findEdges(SearchSpace& space, Solver& solver, std::vector<FoundPath>& paths) {
  solver.makeRoom();
  ArcStore& store = space.store();
  std::vector<std::vector<NodeId>> nodes;
  std::vector<NodeId> tails;
  for (const FoundPath& path : paths) {
    const std::vector<NodeId>& own = nodes.emplace_back(idsOf(path.route, store.ids()));
    tails.insert(tails.end(), own.begin(), own.end() - 1);
  }
  store.readAhead(Side::Forward, std::move(tails));
  std::vector<FoundPath> whole;
  for (std::size_t i = 0; i < paths.size(); ++i) {
    FoundPath& path = paths[i];
    if (!fillIn(store, path, nodes[i])) {
      if (space.source.exists(path.end)) throwDamagedIndex();
      continue;
    }
    while (!path.route.isSimple() && cutLoop(path.route, solver)) {
      fillIn(store, path, idsOf(path.route, store.ids()));
    }
    whole.push_back(std::move(path));
  }
  paths = std::move(whole);
}

}  // namespace wend
