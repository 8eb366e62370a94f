// What SQLite's pragmas list of a table.
//
// They are run as statements, and not as table-valued functions such as pragma_table_xinfo(). Once
// one of those has been used, SQLite can crash on its next use after sqlite3_deserialize().
#pragma once

#include "runtime/backend/connection.hpp"

namespace wend {

struct DeclaredColumn {
  std::string name;
  std::string type;
  bool notNull = false;
  std::optional<std::string> defaultText;
  /// From 1, or 0 if it is no part of the primary key.
  std::int64_t placeInKey = 0;
  bool generated = false;
};

struct DeclaredIndex {
  struct Part {
    std::optional<std::string> column;  ///< Nothing for an expression.
    std::string collation;
  };
  std::string name;
  bool unique = false;
  bool servesPrimaryKey = false;
  bool partial = false;
  std::vector<Part> parts;
};

/// Without the hidden columns of a virtual table.
std::vector<DeclaredColumn> declaredColumns(Connection& connection, const std::string& table);
/// In the order of their names.
std::vector<DeclaredIndex> declaredIndexes(Connection& connection, const std::string& table);

/// The first columns of the rows of PRAGMA name(argument).
std::vector<List> pragmaRows(Connection& connection, const Sql& name, const std::string& argument,
                             std::size_t columns);

}  // namespace wend
