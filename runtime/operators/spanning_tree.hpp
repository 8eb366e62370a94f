// The procedure that gives a minimum spanning tree.
#pragma once

#include "runtime/operators/execution.hpp"

namespace wend {

/// Rows of edge and cost. The arguments are a node, a type and a property; the first two may be
/// null.
Generator<List> spanningTree(Execution& execution, const CallProcedure& call, List arguments);

}  // namespace wend
