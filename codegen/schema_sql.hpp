// Statements that make and keep lasting tables: wend's catalog, and what an import creates.
#pragma once

#include <string>
#include <vector>

#include "codegen/dialect.hpp"

namespace wend {

/// The table in which a database keeps each graph as the statement that declared it.
inline constexpr std::string_view kGraphsTable = "wend_graphs";

struct CatalogSql {
  SqlStatement create;
  SqlStatement list;    ///< Rows of name, format, definition, and whether an import made it.
  SqlStatement add;     ///< Takes the same four.
  SqlStatement remove;  ///< Takes a name.
};

CatalogSql catalogSql(const Dialect& dialect);

SqlStatement createTable(const Dialect& dialect, const std::string& table, const Columns& columns,
                         const Column& primaryKey);
SqlStatement dropTable(const Dialect& dialect, const std::string& table);
/// Takes one argument for each column.
SqlStatement insertRow(const Dialect& dialect, const std::string& table,
                       const std::vector<ColumnType>& columns);

/// An index on `key` from which `covered` can be read too.
SqlStatement createIndex(const Dialect& dialect, const std::string& name, const std::string& table,
                         const Column& key, const Columns& covered);
SqlStatement addForeignKey(const Dialect& dialect, const std::string& table, const Column& column,
                           const std::string& target, const Column& key);
SqlStatement analyze(const Dialect& dialect, const std::string& table);

}  // namespace wend
