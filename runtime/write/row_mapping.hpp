// How an element lies in the columns of its table, and what that table cannot hold.
#pragma once

#include <set>

#include "codegen/dialect.hpp"

namespace wend {

/// The table for a new node, or for a new edge between two. Both throw Error if there is none.
const ElementTable& tableForNode(const Graph& graph, const std::vector<std::string>& labels);
const EdgeTable& tableForEdge(const Graph& graph, const std::string& type, const Node& start,
                              const Node& end);

/// What an UPDATE must write, and no more: a value that wend has read may lack digits of the stored
/// one, so writing it back would lose them.
struct RowChange {
  Columns columns;
  std::set<std::string> members;  ///< Of the dynamic properties.
};

/// Every method that changes an element throws Error, naming the table, if it does not fit.
class RowMapping {
 public:
  RowMapping(const Graph& graph, const Dialect& dialect, const ElementTable& table,
             const EdgeTable* edges);

  const ElementTable& table() const { return table_; }
  bool holdsEdges() const { return edges_ != nullptr; }
  /// Those that an INSERT may fill.
  const Columns& columns() const { return columns_; }
  /// Whether the column says which element the row is, or is otherwise not a property's to change.
  bool isFixed(const Column& column) const { return isKey(column) || isDerived(column); }

  /// Both say what has changed. Only an element with no row yet may change its key.
  RowChange setProperty(Element& element, const std::string& name, const Value& value,
                        bool hasRow) const;
  RowChange setLabel(Element& element, const std::string& label, bool present) const;

  /// Puts a value into each property that shows the column.
  void show(Element& element, const Column& column, const Value& value) const;
  /// The same for an edge's ends.
  void showEnds(Element& edge) const;

  /// What the column should hold, and the same as the argument of a statement.
  Value cell(const Element& element, const Column& column) const;
  Value argument(const Element& element, const Column& column) const;
  /// The argument for the dynamic properties in an UPDATE. See Dialect::patched().
  static Value patch(const Element& element, const std::set<std::string>& members);

  [[noreturn]] void refuse(const std::string& what, std::string hint = {}) const;

 private:
  bool isKey(const Column& column) const;
  bool isDerived(const Column& column) const;
  Value labelCell(const Element& element) const;
  /// The value as it will read from the column.
  Value fitted(const Value& given, const Column& column) const;

  const Graph& graph_;
  const Dialect& dialect_;
  const ElementTable& table_;
  const EdgeTable* edges_;
  Columns columns_;
};

}  // namespace wend
