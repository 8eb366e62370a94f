// Chooses between a graph's path indexes and plain expansion, by estimated cost.
#pragma once

#include <functional>
#include <span>

#include "planner/fit/fit.hpp"
#include "planner/strategy_choice.hpp"

namespace wend {

/// What an index can do for a search that it fits. The planner knows no kind of index, only these.
struct IndexAbilities {
  /// What EXPLAIN and the option `strategy` call a search that uses it.
  Strategy strategy = Strategy::Dijkstra;
  /// Whether it finds each pair's cheapest path by itself, and whether it does so under AVOID.
  bool answers = false;
  bool takesBans = false;
  /// Whether it gives lower bounds for any search that it cannot answer.
  bool givesBounds = false;
  /// Whether its searches stay in memory, whatever the option `state` says.
  bool inMemory = false;
  /// Why it gives no bounds, if others of its kind do. It completes the sentence "it ...".
  std::string_view handicap;
  /// For the members of SearchChoice with the same names.
  double threshold = 0;
  std::vector<double> floors;
};

/// A search whose effort an index is asked to estimate.
struct IndexWork {
  bool onlyBounds = false;
  double endsPerRoot = 1;
  /// How the search would run with no index, with costs in the index's units.
  const SearchChoice& plain;
};

/// An index, as it relates to one search.
struct IndexOffer {
  std::string name;
  /// As the index's build found it, but with costs in the search's units.
  GraphStatistics graph;
  IndexAbilities abilities;
  std::function<Effort(const IndexWork&)> effort;
  Fit fit;
  /// Why it cannot be trusted or read just now, if it fits.
  std::optional<Notice> trouble;

  bool usable() const { return fit.obstacle.empty() && !trouble; }
};

/// Adds a notice for each index that the user would expect to serve and that does not. Throws Error
/// if the options force an index or a strategy that cannot serve the search.
SearchChoice chooseWithIndexes(const CheapestPaths& search, const Workload& workload,
                               const GraphStatistics& graph, const DatabaseCosts& database,
                               const Options& options, std::span<const IndexOffer> offers,
                               std::vector<Notice>& notices);

}  // namespace wend
