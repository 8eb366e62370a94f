// Builds and repairs segments, with FEM in SQL for a batch of sources at a time. A node's rows are
// one tree, and are made and replaced whole.
//
// Only the first edge of a segment may cost nothing. Otherwise no threshold would bound a tree, and
// a region of n nodes joined by free edges would have n * n segments. The search needs no more than
// the edges to be exact, and the rest of a segment from any of its nodes still obeys the rule,
// which is what SegmentReader::mask() relies on.
#pragma once

#include "runtime/index/base/build_context.hpp"

namespace wend {

/// The index's facts have the threshold.
void buildSegments(IndexBuildContext& build);
void repairSegments(IndexBuildContext& build, const RefSet& touched);

}  // namespace wend
