// The SQL indexes behind CREATE INDEX and CREATE CONSTRAINT. A query can use one only if it repeats
// the index's own expressions, so both get them here. An empty alias gives those of the index.
#pragma once

#include "codegen/dialect.hpp"

namespace wend {

/// Nothing if the table has no such property, or none that an index can hold.
std::optional<ColumnRef> indexedProperty(const Dialect& dialect, const ElementTable& table,
                                         const std::string& property, const Sql& alias);

/// The condition that a row has the label, unless all have.
SqlList indexedRows(const Dialect& dialect, const ElementTable& table, const std::string& label,
                    const Sql& alias);

/// The keys under which an index holds the dynamic properties that equal the value. Empty if it
/// could be under others too.
List memberKeys(const Dialect& dialect, const Value& value);

SqlStatement createPropertyIndex(const Dialect& dialect, const ElementTable& table,
                                 const PropertyIndex& index,
                                 const std::vector<std::string>& properties);
/// An index reads JSON by SQL's own functions, so that any program can keep it up to date. Those
/// miss a label or a name that is written with escapes, and a member that hides a column. Such a
/// row is *irregular*, and while a table has one, look-ups do without the index. A second SQL index
/// lists the irregular rows, and so is empty as a rule.
struct IrregularRowsSql {
  std::string indexName;
  SqlStatement createIndex;
  SqlStatement findAny;  ///< Gives a row if there is one.
};

/// Nothing if no row of the table could be irregular.
std::optional<IrregularRowsSql> irregularRowsSql(const Dialect& dialect, const ElementTable& table,
                                                 const PropertyIndex& index);
std::string irregularRowsIndexOf(const PropertyIndex& index);

SqlStatement dropPropertyIndex(const Dialect& dialect, const TableName& index);

/// The table that says what each of these indexes is for.
struct IndexRegistrySql {
  explicit IndexRegistrySql(const Dialect& dialect);

  static constexpr std::string_view kTable = "wend_property_indexes";
  SqlStatement create;
  /// Rows of SQL name, schema, format, graph, the table's alias, name, whether it is unique,
  /// whether it is on edges, label, and the properties as JSON.
  SqlStatement list;
  SqlStatement add;     ///< Takes the same.
  SqlStatement remove;  ///< Takes a SQL name.
};

}  // namespace wend
