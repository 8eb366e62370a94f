// Statements that change the rows behind a graph.
#pragma once

#include "codegen/keyed_query.hpp"

namespace wend {

/// Takes a value for each column of each row. With `readBack`, gives each row's elementColumns().
SqlStatement insertElements(const Dialect& dialect, const ElementTable& table,
                            const Columns& columns, std::size_t rows, bool readBack);

/// Takes a value for each column, and then the locator. That for the dynamic properties is a patch:
/// see Dialect::patched().
SqlStatement updateElement(const Dialect& dialect, const ElementTable& table,
                           const Columns& columns, bool readBack);

/// To be probed with locators.
KeyedQuery deleteElements(const Dialect& dialect, const ElementTable& table);

/// The highest value of an integer column, or 0. With `everUsed`, SQLite's record of keys that were
/// deleted since counts too.
SqlStatement highestKey(const Dialect& dialect, const TableName& table, const Column& key,
                        bool everUsed);

/// Takes a count, and draws so many values from the column's sequence. They are null if it has
/// none.
SqlStatement nextKeys(const Dialect& dialect, const TableName& table, const Column& key);

/// The graph that a first CREATE makes.
struct DefaultGraphSql {
  explicit DefaultGraphSql(const Dialect& dialect);

  static constexpr std::string_view kName = "default";
  static const std::string& definition();
  std::vector<SqlStatement> create;
  std::vector<SqlStatement> drop;
};

}  // namespace wend
