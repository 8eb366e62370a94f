// An arc as a search holds it in memory.
#pragma once

#include <exception>

#include "runtime/search/arcs/node_ids.hpp"

namespace wend {

struct EdgeId {
  /// The edge's locator if that is an integer, and otherwise a number that the cache gave it.
  std::int64_t number = 0;
  TableId table = 0;
  bool numbered = false;

  bool operator==(const EdgeId&) const = default;
  template <class Hash>
  // NOLINTNEXTLINE(readability-identifier-naming): abseil fixes the name.
  friend Hash AbslHashValue(Hash hash, const EdgeId& edge) {
    return Hash::combine(std::move(hash), edge.number, edge.table, edge.numbered);
  }
};

/// One step that a search can take. The fields of its edge and its cost are laid out flat, so that
/// it takes 24 bytes.
struct Arc {
  double cost = 0;
  std::int64_t edgeNumber = 0;
  NodeId to = 0;
  TableId edgeTable = 0;
  bool edgeNumbered = false;
  bool fractional = false;

  static Arc of(EdgeId edge, NodeId to, Total cost = {}) {
    return {cost.value, edge.number, to, edge.table, edge.numbered, cost.fractional};
  }

  EdgeId edge() const { return {edgeNumber, edgeTable, edgeNumbered}; }
  Total total() const { return {cost, fractional}; }
  bool sameStep(const Arc& other) const { return to == other.to && edge() == other.edge(); }
};

/// An arc with the node that it leaves.
struct OutArc {
  NodeId from;
  Arc arc;
};

/// An edge whose selector or cost failed. The error is raised only if a search expands its node.
struct ArcError {
  NodeId from;
  NodeId to;
  std::exception_ptr error;
};

/// What has been made of some rows of edges.
struct DecodedArcs {
  std::vector<OutArc> arcs;
  std::vector<ArcError> errors;
};

}  // namespace wend
