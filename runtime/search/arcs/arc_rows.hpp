// Decodes the rows of an arc query into arcs.
#pragma once

#include "runtime/search/arcs/adjacency_cache.hpp"
#include "runtime/search/arcs/arc_source.hpp"

namespace wend {

/// Rows that wait to become arcs. Decoding has two steps, because the two sides of a search may
/// read at the same time. add() changes nothing but this object. decode() gives ids to new nodes
/// and may use the statement's connection, so only the statement's own thread may call it.
class ArcRows {
 public:
  /// Takes a row of arcQuery().
  void add(NodeId from, const ArcSelect& select, std::span<Value> row, const NodeIds& ids);
  std::size_t size() const { return rows_.size(); }
  /// Drops the rows of nodes whose arcs the cache has by now.
  void dropKnown(const AdjacencyCache& cache, Side side);

  /// Moves the rows into `decoded`, leaving out edges that are not selected or cost infinity.
  /// Returns whether the evaluator had to decide any of them.
  bool decode(ArcSource& source, AdjacencyCache& cache, DecodedArcs& decoded);

 private:
  /// A key that is not an integer is in `keys_`, and the row has its place there.
  struct Row {
    Arc arc;
    NodeId from;
    bool decided;
    bool farIsInteger;
    std::int64_t far;
    const ArcSelect* select;
  };

  /// Gives ids to the far nodes and the edges. Returns the edges that SQL left undecided.
  std::vector<ElementRef> identify(AdjacencyCache& cache);
  void noteFirstNumber(CostScale& scale, const AdjacencyCache& cache) const;

  std::vector<Row> rows_;
  List keys_;
};

}  // namespace wend
