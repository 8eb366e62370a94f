// Which tables and columns a path index depends on.
#pragma once

#include <map>

#include "planner/path_index_rule.hpp"

namespace wend {

/// One of the graph's tables.
struct Watch {
  /// Columns that point to a node.
  struct Pointer {
    Columns columns;
    TableId nodeTable = 0;
    /// The columns of the node table that they equal, or none if they are its key already.
    Columns referenced;
  };

  const TableInfo* table = nullptr;
  std::vector<Pointer> pointers;
  /// An update that changes none of these does not count.
  Columns columns;
  /// The column of each property that the index reads, where the table has one.
  std::map<std::string, std::string> properties;
  /// The key of an edge table, if the index reads the edges' ids.
  Columns idColumns;

  /// Those of all the pointers, in order.
  Columns keyColumns() const;
};

/// The tables on which the rule's arcs depend. A watch's number is its place in this list.
std::vector<Watch> watchesOf(const Graph& graph, const IndexRule& rule);

}  // namespace wend
