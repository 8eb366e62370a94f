// Weight partitions, after Gao, Zhou, Yu and Wang, "Shortest Path Computing in Relational DBMSs": a
// copy of the arcs in which those of each node are grouped by ranges of cost.
#pragma once

#include "runtime/index/base/build_context.hpp"

namespace wend {

/// With no count, it takes as many parts as leave a node about an arc in each.
void buildPartitions(Site& site, std::optional<std::size_t> count);
void repairPartitions(Site& site, const RefSet& touched);

}  // namespace wend
