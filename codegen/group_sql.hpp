// A pattern of fixed length and its grouping, as one SELECT.
#pragma once

#include "codegen/dialect.hpp"
#include "planner/plan.hpp"

namespace wend {

/// Its rows hold the keys, the aggregates, and the number of matches for which SQL's answer may not
/// be Cypher's. If there is any such, all rows are void.
struct GroupQuery {
  struct Key {
    /// For a node, its table, of whose key the row holds every column.
    const ElementTable* nodes = nullptr;
    bool stored = false;  ///< A dynamic property, as core/stored.hpp describes.
    TextOrigin origin = TextOrigin::Plain;
  };

  SqlStatement statement;
  std::vector<Key> keys;
  /// The index by which the first node is found, if any. It must have no irregular rows.
  const PropertyIndex* index = nullptr;
  const ElementTable* indexedTable = nullptr;
};

/// Nothing unless SQL can say all of it, and one table serves each of the pattern's variables.
std::optional<GroupQuery> groupQuery(const Dialect& dialect, const Graph& graph,
                                     const Aggregate& step);

}  // namespace wend
