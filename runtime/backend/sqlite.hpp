// The SQLite back end.
#pragma once

#include "runtime/backend/connection.hpp"

struct sqlite3;

namespace wend {

std::unique_ptr<Connection> openSqlite(const std::string& path, const OpenOptions& options,
                                       const Interrupt& interrupt);

/// Reads through a connection that another program owns, even from within one of its statements.
/// It changes none of its settings, leaves its transactions alone, and refuses to write.
std::unique_ptr<Connection> borrowSqlite(sqlite3* handle, const Interrupt& interrupt);

/// Gives the name of a column's collation, which SQL cannot ask for.
using CollationLookup =
    std::function<std::string(const std::string& table, const std::string& column)>;

/// Finds out what kinds of value the indexed columns without an affinity hold. That changes with
/// the rows, so unlike the rest of a description it may not be kept.
void inspectUntypedColumns(Connection& connection, TableInfo& table);

/// What the methods of the same names give; they need no more than a connection's public face.
std::optional<TableInfo> describeSqliteTable(Connection& connection, const TableName& name,
                                             const CollationLookup& collationOf);
std::vector<std::string> takenSqliteNames(Connection& connection);
double estimateSqliteRows(Connection& connection, const TableInfo& table);

}  // namespace wend
