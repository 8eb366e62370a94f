// When two keys are the same.
//
// A node is identified by its key as its own row spells it. An edge's end is the node that SQL's
// join finds, under the collation of the key's column. So with a NOCASE key, an edge to 'B' leads
// to the node 'b'. Every plan gets that join from KeySql::sameKey(), whichever table it starts
// from, and from there on wend handles only the nodes' own spellings, which it compares exactly.
//
// A graph of edge tables alone has no key column, so there each distinct value is a node.
#pragma once

#include <span>

#include "planner/graph.hpp"

namespace wend {

/// What holds for the join of one column of an edge's end with one column of a key.
struct EndMatch {
  /// Values that the join takes for equal also read as equal, so either may stand for the other.
  bool sameSpelling = false;
  /// Whether an index on the key can find an edge's node, and one on the end a node's edges.
  bool findsNode = false;
  bool findsEdges = false;
};

/// What the planner needs to know of a database's keys. codegen/key_sql.hpp adds their SQL.
class KeyRules {
 public:
  KeyRules() = default;
  KeyRules(const KeyRules&) = delete;
  KeyRules& operator=(const KeyRules&) = delete;
  virtual ~KeyRules() = default;

  /// The column with a type under which different values never read as one.
  virtual Column asKey(Column column) const = 0;
  /// If the key's collation folds, the end has been given that collation.
  virtual EndMatch match(const Column& end, const Column& key) const = 0;
  /// Gives one type to the ends in a graph of edge tables alone, so that a value from any of them
  /// can be looked for in any other.
  virtual void unify(std::span<Column* const> ends) const = 0;
};

}  // namespace wend
