// A graph as Database::schema() gives it.
#pragma once

#include "runtime/backend/connection.hpp"
#include "wend/schema.hpp"

namespace wend {

/// Needs an open transaction.
Schema describeGraph(Connection& connection, const Graph& graph);

}  // namespace wend
