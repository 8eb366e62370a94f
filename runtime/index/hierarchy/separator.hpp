// Finds a few nodes that cut a graph in two, as Schild and Sommer do in "On Balanced Separators in
// Road Networks": by a maximum flow between its two ends along some axis. The axes come from hop
// counts, since a table need have no coordinates.
//
// METIS would serve, but it cannot be interrupted, and takes over the host's signal handlers.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/interrupt.hpp"
#include "runtime/search/arcs/node_ids.hpp"

namespace wend {

/// A node's number within a subgraph.
using LocalId = std::uint32_t;

/// A part of a graph, with no directions, as adjacency arrays.
struct Subgraph {
  std::vector<NodeId> nodes;
  std::vector<std::size_t> starts = {0};
  std::vector<LocalId> heads;

  LocalId size() const { return static_cast<LocalId>(nodes.size()); }
  std::span<const LocalId> neighbours(LocalId place) const {
    return {heads.data() + starts[place], heads.data() + starts[place + 1]};
  }
};

/// The connected parts that are left without the separator.
std::vector<Subgraph> split(const Subgraph& part, const std::vector<LocalId>& separator);

/// For a connected part of two nodes or more. No part that it leaves has more than three quarters
/// of the nodes. Nothing if it would take more than `most` nodes.
std::optional<std::vector<LocalId>> findSeparator(const Subgraph& part, std::size_t most,
                                                  const Interrupt& interrupt);

}  // namespace wend
