// The table in which a path index keeps arcs, a row each, to be read out of a node and into one:
//
//   (near..., far..., cost, and what the form adds)
#pragma once

#include "codegen/arc_sql.hpp"
#include "codegen/key_layout.hpp"

namespace wend {

struct ArcTable {
  enum class Form {
    Segments,    ///< via...: the node before `far`
    Partitions,  ///< part: the number of the arc's range of costs
    Core,        ///< via: the rank of the node that a shortcut skips, or -1
  };

  const Dialect& dialect;
  std::string name;
  Form form;
  KeyLayout nodes;

  std::vector<ColumnType> columns() const;
  SqlStatement create() const;
  /// Makes the index for arcs into a node, which is quicker once the rows are there.
  SqlStatement indexFarEnds() const;

  /// `along` takes the key for the near end, and otherwise for the far one.
  KeyedQuery remove(bool along) const;
  /// Gives the other end and the cost.
  KeyedQuery neighbours(bool along) const;
  /// By the columns of both ends; gives `via`.
  KeyedQuery vias() const;

  /// An edge table for the arcs between two node tables to pose as. An arc's locator is its `via`
  /// in a core, and otherwise means nothing.
  static EdgeTable poseAsEdges(TableId id, TableId from, TableId to);
  /// The directed table is one of such a table's.
  ArcSelect select(const DirectedEdgeTable& directed) const;
};

}  // namespace wend
