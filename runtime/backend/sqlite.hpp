// The SQLite back end.
#pragma once

#include "runtime/backend/connection.hpp"

namespace wend {

std::unique_ptr<Connection> openSqlite(const std::string& path, const OpenOptions& options,
                                       const Interrupt& interrupt);

/// What the methods of the same names give; they need no more than a connection's public face.
std::optional<TableInfo> describeSqliteTable(Connection& connection, const TableName& name);
std::vector<std::string> takenSqliteNames(Connection& connection);
double estimateSqliteRows(Connection& connection, const TableInfo& table);

}  // namespace wend
