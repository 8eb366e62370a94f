// A graph's shape, with no directions and no costs, which is all that the order of nodes depends
// on.
#pragma once

#include <vector>

#include "runtime/index/hierarchy/packed_lists.hpp"

namespace wend {

/// A node's number within a subgraph.
using LocalId = std::uint32_t;
inline constexpr LocalId kNoLocalId = UINT32_MAX;

/// Invariant: two neighbours list each other once, and no node lists itself.
struct Subgraph {
  /// Each node's number in the whole graph.
  std::vector<std::uint32_t> nodes;
  PackedLists neighbours;

  LocalId size() const { return static_cast<LocalId>(nodes.size()); }
  std::size_t bytes() const { return nodes.size() * sizeof(nodes[0]) + neighbours.bytes(); }
};

/// The connected parts that are left without the separator. Each numbers its nodes by a
/// breadth-first search, so that neighbours lie close together in memory.
std::vector<Subgraph> split(const Subgraph& part, const std::vector<LocalId>& separator);

}  // namespace wend
