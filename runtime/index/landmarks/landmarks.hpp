// Landmarks, after Goldberg and Harrelson, "Computing the Shortest Path: A* Search Meets Graph
// Theory". Each node's row has its totals from and to a few distant nodes, the landmarks. For a
// landmark L, a node v and a target t, the triangle inequality gives two lower bounds:
//
//   total(v, t) >= total(L, t) - total(L, v)      total(v, t) >= total(v, L) - total(t, L)
//
// The index gives bounds only, and no paths. It has no repair, since one changed edge can move most
// of its totals.
#pragma once

#include "runtime/index/base/index_kind.hpp"

namespace wend {

const IndexKind& landmarksKind();

}  // namespace wend
