// The E step when a search keeps its state in tables: from a frontier table to a table of
// candidates.
//
//   frontier    (label..., node..., total, fractional)
//   candidates  (label..., node..., total, fractional, parent..., edge..., base)
//
// `label` is whatever else a strategy carries from a frontier row to its candidates. An undecided
// candidate has no total yet, and `base` is the total of its parent.
#pragma once

#include <vector>

#include "codegen/arc_sql.hpp"
#include "codegen/key_layout.hpp"

namespace wend {

inline Sql floatArgument(std::size_t index) { return Sql::argument(index, ColumnType::Float); }

/// What a node's label measures.
enum class Labelling {
  PathTotal,
  LastArc,  ///< As in Prim's algorithm, where a node that was expanded keeps its label.
};

/// What the statements of one search's scratch tables share. The tables go with the transaction,
/// and until then a later search with the same number finds them there.
struct Scratch {
  const Dialect& dialect;
  KeyLayout nodes;
  KeyLayout edges;
  /// Tells its tables from those of other searches on the connection.
  std::int64_t number = 0;

  Labelling labelling = Labelling::PathTotal;
  /// Where arcs are partitioned by cost, the least cost of each part.
  std::vector<double> floors;

  std::string tableName(const Sql& role) const { return table(role).render(dialect).text; }
  Sql table(const Sql& role) const { return sql("wend_{}_{}", role, Sql::number(number)); }
  SqlStatement statement(const Sql& text, std::vector<ColumnType> columns = {}) const;
  /// Statements that empty a table: the cheaper, and one that also frees its dead rows.
  SqlStatement deleteAll(const Sql& role) const;
  SqlStatement truncate(const Sql& role) const;
  /// "name type"
  Sql column(const Sql& name, ColumnType type) const;
  /// Whether a node's key can be a label, which is one integer.
  bool labelsPrevious() const;
};

/// The labels of a search with one row for each node: the parts that a frontier row expands, if
/// arcs are in parts, and then its parent as `previous`, if labelsPrevious().
SqlList frontierLabels(const Scratch& scratch);

struct ExpansionSql {
  /// Makes both tables, and an indexed copy of the arcs of any directed table that cannot be
  /// probed.
  std::vector<SqlStatement> create;
  std::vector<SqlStatement> empty;
  std::vector<SqlStatement> emptyAndShrink;
  /// One for each directed table.
  std::vector<SqlStatement> expand;
  /// Give whole rows: of the frontier, and of the candidates that are undecided.
  SqlStatement frontier;
  SqlStatement undecided;
};

/// Each of `labels` names an integer column.
ExpansionSql expansionSql(const Scratch& scratch, const std::vector<ArcSelect>& selects,
                          const SqlList& labels);

}  // namespace wend
