// Checks the values that come from the embedding program.
#pragma once

#include "planner/graph.hpp"

namespace wend {

/// A node or relationship from an earlier result stands for its row, which only its own graph has.
/// Throws Error if the value holds one of another graph.
void requireFrom(const Graph& graph, const Value& value);

}  // namespace wend
