// Segments, the SegTable of Gao et al., "Relational Approach for Shortest Path Discovery over Large
// Graphs". For each node the index has the cheapest path to every node within a threshold, and the
// edges beyond it. FEM runs on these segments in place of the edges, and so takes fewer rounds.
//
// The totals are exact because every segment is a real path, and every edge has a segment between
// its ends that costs no more.
#pragma once

#include "runtime/index/base/index_kind.hpp"

namespace wend {

const IndexKind& segmentsKind();

/// The greatest total of a segment of several edges.
inline double thresholdOf(const IndexFacts& facts) { return facts.fact("threshold").as<double>(); }

}  // namespace wend
