// The FEM loop that finds segments. It grows a tree from each of many sources at once, all in one
// table of visited nodes, where a source goes by its place in the batch.
#pragma once

#include "codegen/expansion_sql.hpp"
#include "codegen/index/arc_table.hpp"

namespace wend {

/// Each comment gives a statement's arguments, and then its rows.
struct SegmentSql {
  SqlList labels;
  std::vector<SqlStatement> create;
  std::vector<SqlStatement> clear;
  /// Takes a row of place and node for each source.
  std::string sources;
  std::vector<ColumnType> sourceColumns;
  SqlStatement seed;
  SqlStatement choose;    ///< threshold
  SqlStatement close;     ///< threshold
  SqlStatement dropFree;  ///< Removes the candidates whose last edge adds nothing.
  SqlStatement merge;     ///< ceiling, which totals must stay below
  SqlStatement types;     ///< Whether a total is a float, once for each answer that occurs.
  SqlStatement store;     ///< Copies the trees into the index.
};

SegmentSql segmentSql(const Scratch& scratch, const ArcTable& segments);

}  // namespace wend
