// Weight partitions, after Gao, Zhou, Yu and Wang, "Shortest Path Computing in Relational DBMSs": a
// copy of the arcs in which those of each node are grouped by ranges of cost. FEM expands a node's
// higher-cost arcs in later rounds, and often never needs to. See Fem::verify() for why that is
// exact.
#pragma once

#include "runtime/index/base/index_kind.hpp"

namespace wend {

const IndexKind& partitionsKind();

}  // namespace wend
