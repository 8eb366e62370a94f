// The PostgreSQL back end.
#pragma once

#include "runtime/backend/connection.hpp"

namespace wend {

std::unique_ptr<Connection> openPostgres(const std::string& uri, bool readOnly,
                                         const Interrupt& interrupt);

/// What the methods of the same names give; they need no more than a connection's public face.
std::optional<TableInfo> describePostgresTable(Connection& connection, const TableName& name);
std::vector<std::string> takenPostgresNames(Connection& connection, const std::string& schema);
double estimatePostgresRows(Connection& connection, const TableInfo& table);

}  // namespace wend
