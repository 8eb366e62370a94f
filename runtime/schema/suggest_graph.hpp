// Guesses which of a database's tables are edges, and which nodes they join.
#pragma once

#include "runtime/backend/connection.hpp"

namespace wend {

/// A CREATE PROPERTY GRAPH, or empty if no table looks like edges. Needs an open transaction.
std::string guessGraph(Connection& connection);

}  // namespace wend
