// Builds the SegTable of Gao et al.: for each node, the cheapest path to every node within a
// threshold, and the edges beyond it. A node's rows are one tree, and are made and replaced whole.
#pragma once

#include "runtime/index/site.hpp"

namespace wend {

/// The index's facts have the threshold.
void buildSegments(Site& site);
void repairSegments(Site& site, const RefSet& touched);

}  // namespace wend
