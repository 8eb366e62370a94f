#include "runtime/index/base/stored_arcs.hpp"

#include "runtime/search/bulk.hpp"

namespace wend {
namespace {

GraphStatistics statisticsOfStored(const IndexUse& use) {
  GraphStatistics graph = use.graph;
  graph.arcs = static_cast<double>(use.index.facts.rows);
  return graph;
}

}  // namespace

ArcTable arcTableOf(const Context& context, const StoredIndex& index, ArcTable::Form form) {
  return {context.dialect(), index.arcTable(), form, KeyLayout::ofNodes(context.graph)};
}

StoredArcs storedArcs(const ArcTable& table, Graph graph, const std::set<TableId>& ends,
                      bool reversed, std::optional<PerSide<RefSet>> masked) {
  StoredArcs stored{std::move(graph), {}, std::move(masked)};
  std::vector<EdgeTable>& tables = stored.graph.edgeTables;
  if (!stored.masked) tables.clear();
  for (const TableId from : ends) {
    for (const TableId to : ends) {
      tables.push_back(ArcTable::poseAsEdges(static_cast<TableId>(tables.size()), from, to));
    }
  }
  for (const EdgeTable& edges : tables) {
    if (!edges.implicit()) continue;
    for (const Side side : kSides) {
      stored.selects[side].push_back(table.select({&edges, (side == Side::Forward) != reversed}));
    }
  }
  return stored;
}

StoredArcs storedArcs(const IndexUse& use, ArcTable::Form form,
                      std::optional<PerSide<RefSet>> masked) {
  return storedArcs(arcTableOf(use.context(), use.index, form), use.source.graph(),
                    nodeTablesOf(use.source), use.fit.reversed, std::move(masked));
}

/// Scratch tables have columns for the keys of edges, so a masked search, which has more tables of
/// edges, cannot share them with one that is not.
StoredArcSpace::StoredArcSpace(const IndexUse& use, StoredArcs arcs)
    : arcs_(std::move(arcs)),
      source_(ArcSource::over(arcs_, use.source)),
      space_(source_, statisticsOfStored(use), use.counters,
             use.firstScratch + (arcs_.masked ? SearchSpace::kScratchNumbers : 0)) {}

Generator<FoundPath> searchStoredArcs(IndexUse use, StoredArcs arcs, SearchChoice choice,
                                      const PathRequest& request, std::span<const Task> tasks) {
  StoredArcSpace stored(use, std::move(arcs));
  for (FoundPath& path : runTasks(stored.space(), choice, request, tasks)) {
    for (ElementRef& edge : path.route.edges) {
      if (stored.isStored(edge)) edge = unknownEdge();
    }
    co_yield path;
  }
}

}  // namespace wend
