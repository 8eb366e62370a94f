// Where a search keeps its visited nodes, and how it carries out F, E and M on them.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "runtime/search/arcs/node_ids.hpp"

namespace wend {

/// How a side begins.
struct Start {
  /// Each with the total that it starts at.
  std::vector<Arrival> roots;
  /// A node that no path goes on from: the root of the other side.
  std::optional<ElementRef> stop;
};

/// Which open nodes make a round's frontier, and which candidates are worth a label.
struct Round {
  double limit = 0;      ///< The greatest total in the frontier.
  std::size_t most = 1;  ///< Its greatest size.
  double ceiling = 0;    ///< Candidates must cost less.
};

/// Each side labels nodes with the least total found from its root. A node is open from when its
/// label improves until it is expanded. Where arcs are partitioned by cost, a node expands one part
/// a round, and counts towards the radius with the least cost of the next part added.
class SearchState {
 public:
  SearchState() = default;
  SearchState(const SearchState&) = delete;
  SearchState& operator=(const SearchState&) = delete;
  virtual ~SearchState() = default;

  /// Forgets the side's last search.
  virtual void start(Side side, const Start& start) = 0;
  /// No open node has a lesser total, so every label below it is final. Infinite once none is open.
  virtual double radius(Side side) const = 0;
  /// Roughly how many nodes are open.
  virtual std::size_t openCount(Side side) const = 0;

  /// Tries to let both sides expand() and meet() at once, and says whether they may.
  virtual bool allowTwoThreads() = 0;
  /// F, and as much of E and M as needs nothing but the side's own connection. Gives the size of
  /// the frontier.
  virtual std::size_t expand(Side side, const Round& round) = 0;
  /// The rest of the round.
  virtual void merge(Side side, const Round& round) = 0;

  /// A last round, in which the nodes within the radius expand all their parts.
  virtual void expandAllParts(Side side, double ceiling) = 0;

  /// The nodes of the last frontier whose two totals add up to less than the bound, with that sum.
  virtual std::vector<Arrival> meet(Side side, double below) = 0;
  /// The nodes of the last frontier. It may leave out those that are not among `watch()`'s.
  virtual std::vector<Arrival> frontier(Side side) = 0;
  virtual void watch(const std::vector<ElementRef>* /*nodes*/) {}

  /// From a labelled node towards the root, by at most so many edges.
  virtual Route trail(Side side, const ElementRef& node, std::int64_t edges) = 0;
  /// Each node's total, or infinity.
  virtual void totals(Side side, std::span<const NodeId> nodes, std::vector<double>& totals) = 0;
  /// The nodes whose two totals add up to `limit` or less, each with its total on this side.
  virtual std::vector<std::pair<NodeId, double>> meetings(Side side, double limit) = 0;
};

}  // namespace wend
