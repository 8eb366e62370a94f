// How the keys of several tables share the columns of one scratch table.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "codegen/dialect.hpp"

namespace wend {

/// A node by its key, or an edge by its locator.
struct ElementRef {
  TableId table = 0;
  Value key;

  bool operator==(const ElementRef&) const = default;
};

/// There is a column for the table, unless there is one table only, and then typed columns that
/// each table's key fills as far as it needs. The rest hold a blank that is not null, so that the
/// columns together can be a primary key.
class KeyLayout {
 public:
  static KeyLayout ofNodes(const Graph& graph);
  static KeyLayout ofEdges(const Graph& graph);

  const std::vector<ColumnType>& types() const { return types_; }
  std::size_t size() const { return types_.size(); }

  /// prefix_0, prefix_1 ...
  SqlList names(const Sql& prefix) const;
  SqlList definitions(const Sql& prefix, const Dialect& dialect) const;
  /// The columns as a probe's key.
  ColumnRefs refs(const Sql& alias, const Sql& prefix, const Dialect& dialect) const;
  /// Placeholders for all columns, from argument `first` on.
  SqlList arguments(std::size_t first) const;

  /// All columns, given the expressions for one table's key.
  SqlList fill(TableId table, const SqlList& key) const;
  /// Conditions that `columns`, which are in this layout, hold the table's key `key`.
  SqlList match(TableId table, const ColumnRefs& key, const SqlList& columns,
                const Dialect& dialect) const;

  /// Those of `columns` that hold the table's key. The rest must meet the conditions that it adds.
  ColumnRefs keyOf(TableId table, const ColumnRefs& columns, SqlList& conditions) const;

  List encode(const ElementRef& element) const;
  /// All columns as one key of a probe.
  Value pack(const ElementRef& element) const;
  ElementRef decode(std::span<const Value> columns) const;

 private:
  template <class Tables>
  explicit KeyLayout(const Tables& tables);

  bool hasTableColumn_;
  std::vector<ColumnType> types_;
  /// For each table, the column that holds each part of its key.
  std::vector<std::vector<std::size_t>> places_;
};

}  // namespace wend
