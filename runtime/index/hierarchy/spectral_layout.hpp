// Lays a graph out in the plane so that neighbours lie close together, by the two lowest
// eigenvectors of its Laplacian that are not constant.
//
// Counts of hops are thrown off by a few long edges, such as ferries or motorways, which bring
// distant regions within a few hops of each other. The eigenvectors weigh all edges together, so
// regions that few edges join stay apart.
#pragma once

#include <array>
#include <vector>

#include "core/interrupt.hpp"
#include "runtime/index/hierarchy/subgraph.hpp"

namespace wend {

using PlanePoint = std::array<float, 2>;

/// A point for each node of a connected graph. The eigenvectors are only approximated.
std::vector<PlanePoint> spectralLayout(const Subgraph& graph, const Interrupt& interrupt);

}  // namespace wend
