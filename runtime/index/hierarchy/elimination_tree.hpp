// The ends of the arcs that contracting a graph in a given order makes. This is what the literature
// on sparse matrices calls symbolic factorization.
#pragma once

#include <limits>
#include <optional>

#include "core/interrupt.hpp"
#include "runtime/index/hierarchy/paged.hpp"
#include "runtime/index/hierarchy/subgraph.hpp"

namespace wend {

/// Invariants: `nodes` lists each node once. The two ends of each edge are a row and one of its
/// heads, and so are any two heads of one row, unless both are in the core.
struct NodeOrder {
  /// By rank. A node comes right after those below it, so that rows read together lie together.
  std::vector<std::uint32_t> nodes;
  /// For each rank below the core, the higher ranks that it has arcs to, in order.
  PackedLists heads;

  Rank firstOfCore() const { return heads.size(); }
  /// The node's parent in the elimination tree, or firstOfCore() if it has none below the core.
  Rank parentOf(Rank rank) const {
    return heads[rank].empty() ? firstOfCore() : std::min(heads[rank].front(), firstOfCore());
  }
  std::size_t bytes() const { return nodes.size() * sizeof(nodes[0]) + heads.bytes(); }
};

struct ContractionAllowance {
  std::size_t arcs = PackedLists::kMostItems;
  /// Pairs of arcs from one node, each of which takes a step when costs are found.
  double triangles = std::numeric_limits<double>::infinity();
};

/// What contract() holds for each node while it works, beside the arcs.
inline constexpr std::size_t kContractionBytesPerNode = 7 * sizeof(Rank);

/// Contracts the first `contracted` of the nodes of a whole graph, and leaves the others as the
/// core. The result has the same arcs as the given order, but is in postorder. Nothing if the
/// allowance runs out.
std::optional<NodeOrder> contract(const Subgraph& graph, std::vector<std::uint32_t> nodes,
                                  Rank contracted, ContractionAllowance allowance,
                                  const Interrupt& interrupt);

/// The inverse of NodeOrder::nodes.
std::vector<Rank> ranksOf(const std::vector<std::uint32_t>& nodes);

}  // namespace wend
