// The table in which a path index keeps a row for each node, with numbers packed into text:
//
//   (number, node..., packed, basis)
//
// Searches read `packed`. `basis` is what only a refresh needs.
#pragma once

#include "codegen/key_layout.hpp"
#include "codegen/keyed_query.hpp"

namespace wend {

struct NodeTable {
  const Dialect& dialect;
  std::string name;
  KeyLayout nodes;

  std::vector<ColumnType> columns() const;
  SqlStatement create() const;
  /// Makes the index by key, which is quicker once the rows are there.
  SqlStatement indexKeys() const;

  /// Both give the table's columns, and `basis` only if asked to.
  KeyedQuery byNumber(bool withBasis) const;
  KeyedQuery byNode(bool withBasis) const;
  /// By number.
  KeyedQuery remove() const;
};

/// A probe that deletes its rows, and gives one for each. The key is qualified by the table's name.
KeyedQuery keyedDelete(const Dialect& dialect, const std::string& table, const ColumnRefs& key);

}  // namespace wend
