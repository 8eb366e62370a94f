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

/// A node's place in a part.
using Place = std::uint32_t;

/// A part of a graph, with no directions.
struct Part {
  std::vector<NodeId> nodes;
  std::vector<std::size_t> starts = {0};
  std::vector<Place> heads;

  Place size() const { return static_cast<Place>(nodes.size()); }
  std::span<const Place> neighbours(Place place) const {
    return {heads.data() + starts[place], heads.data() + starts[place + 1]};
  }
};

/// The connected parts that are left without the separator.
std::vector<Part> split(const Part& part, const std::vector<Place>& separator);

/// For a connected part of two nodes or more. No part that it leaves has more than three quarters
/// of the nodes. Nothing if it would take more than `most` nodes.
std::optional<std::vector<Place>> findSeparator(const Part& part, std::size_t most,
                                                const Interrupt& interrupt);

}  // namespace wend
