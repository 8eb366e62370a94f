// Finds a few nodes that cut a graph in two, as Schild and Sommer do in "On Balanced Separators in
// Road Networks": by a maximum flow between its two ends along some axis. The axes are those of a
// spectral layout, since a table need have no coordinates.
//
// METIS would serve, but it cannot be interrupted, and takes over the host's signal handlers.
#pragma once

#include <optional>
#include <vector>

#include "core/interrupt.hpp"
#include "runtime/index/hierarchy/subgraph.hpp"

namespace wend {

/// The most that findSeparator() holds while it works on the part.
std::size_t bytesToSeparate(const Subgraph& part);

/// For a connected part of two nodes or more. No piece that it leaves has more than 85% of the
/// nodes. Nothing if it would take more than `most` nodes.
std::optional<std::vector<LocalId>> findSeparator(const Subgraph& part, std::size_t most,
                                                  const Interrupt& interrupt);

}  // namespace wend
