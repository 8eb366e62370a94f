// Chooses between a graph's path indexes and plain expansion, by estimated cost.
#pragma once

#include <span>

#include "planner/path_index_rule.hpp"
#include "planner/strategy_choice.hpp"

namespace wend {

/// What the build of an index has found out.
struct IndexFacts {
  std::int64_t rows = 0;
  GraphStatistics graph;
  /// Whether a few hops reach very many nodes, as in a social network and not on a map.
  bool expands = false;
  /// Which types the costs have.
  bool integers = false;
  bool floats = false;
  /// If the costs are durations, their CostScale::grain(). Otherwise zero.
  std::int64_t durationGrain = 0;

  double threshold = 0;  ///< Of segments.
  /// Whether segments have no edge of zero cost after their first.
  bool stopsAtFreeEdges = false;
  std::vector<double> floors;  ///< The least cost of each weight partition.
  std::int64_t landmarks = 0;

  /// A hierarchy's nodes, how many of them are in its core, and how many a refresh put on top.
  std::int64_t ranks = 0;
  std::int64_t core = 0;
  std::int64_t added = 0;
  /// The mean number of arcs that a search up the hierarchy takes.
  double climb = 0;
};

/// An index, as it stands to one search.
struct IndexOffer {
  std::string name;
  IndexKind kind = IndexKind::Hierarchy;
  IndexFacts facts;
  Fit fit;
  /// Why it cannot be trusted or read just now, if it fits.
  std::optional<Notice> trouble;

  bool usable() const { return fit.obstacle.empty() && !trouble; }
};

/// As USING has it, in lower case.
std::string_view nameOf(IndexKind kind);

/// Adds a notice for each index that the user would expect to serve and that does not. Throws Error
/// if the options force an index or a strategy that cannot serve the search.
SearchChoice chooseWithIndexes(const CheapestPaths& search, const Workload& workload,
                               const GraphStatistics& graph, const DatabaseCosts& database,
                               const Options& options, std::span<const IndexOffer> offers,
                               std::vector<Notice>& notices);

}  // namespace wend
