// Lets FEM search an index's table of arcs in place of the edges.
#pragma once

#include <set>

#include "codegen/index/arc_table.hpp"
#include "runtime/index/base/index_kind.hpp"

namespace wend {

/// The index's table of arcs, for arcs between the graph's own nodes.
ArcTable arcTableOf(const Context& context, const StoredIndex& index, ArcTable::Form form);

/// The table's arcs, which join the nodes of `graph` in the tables `ends`. With a mask they stand
/// beside the graph's edges, and otherwise they replace them.
StoredArcs storedArcs(const ArcTable& table, Graph graph, const std::set<TableId>& ends,
                      bool reversed, std::optional<PerSide<RefSet>> masked = std::nullopt);
/// The same for a table from arcTableOf().
StoredArcs storedArcs(const IndexUse& use, ArcTable::Form form,
                      std::optional<PerSide<RefSet>> masked = std::nullopt);

/// A search space whose arcs are an index's.
class StoredArcSpace {
 public:
  StoredArcSpace(const IndexUse& use, StoredArcs arcs);
  StoredArcSpace(const StoredArcSpace&) = delete;
  StoredArcSpace& operator=(const StoredArcSpace&) = delete;

  SearchSpace& space() { return space_; }
  /// Whether the edge of a route stands for a stored arc.
  bool isStored(const ElementRef& edge) const {
    return arcs_.graph.edgeTables[edge.table].implicit();
  }

 private:
  StoredArcs arcs_;
  ArcSource source_;
  SearchSpace space_;
};

/// IndexKind::answer() by an ordinary search on the stored arcs.
Generator<FoundPath> searchStoredArcs(IndexUse use, StoredArcs arcs, SearchChoice choice,
                                      const PathRequest& request, std::span<const Task> tasks);

}  // namespace wend
