// Chooses how to run a path search, from what a sample says of the graph.
#pragma once

#include <cstddef>
#include <string>

#include "core/options.hpp"
#include "planner/plan.hpp"

namespace wend {

/// Estimates for the edges that one search may take.
struct GraphStatistics {
  double nodes = 0;
  double arcs = 0;
  double meanCost = 1;
  /// The share of sampled costs that differ from all before them: near 0 if most tie.
  double distinctCosts = 1;
};

/// What the database charges, in microseconds. Only the proportions matter.
struct DatabaseCosts {
  double statement = 0;   ///< To send a statement and get its first row.
  double arc = 0;         ///< To read one arc by its node.
  double scannedArc = 0;  ///< To read one arc in a scan of all.
};

/// What the operator is asked for at once.
struct Workload {
  /// Whether each root has a single other end, and can meet a second search coming from there.
  bool singlePairs = true;
  /// How many different other ends there are for each root.
  double endsPerRoot = 1;
};

/// What a long search should take.
struct Effort {
  double rounds = 0;
  double arcs = 0;

  double milliseconds(const DatabaseCosts& database, State state) const;
};

/// How many edges the paths of a long search have.
double depthOf(const GraphStatistics& graph);

struct SearchChoice {
  Strategy strategy = Strategy::Window;
  /// Auto starts in memory, and moves to tables if the budget runs out.
  State state = State::Auto;
  /// The width of the first window.
  double window = 0;
  /// How many rounds' progress a window spans. More make fewer rounds, and repeat more work.
  double stride = 1;
  /// The size of frontier from which a round's own cost no longer matters.
  double batch = 0;
  /// For `segments`, the greatest cost of a segment of several edges.
  double threshold = 0;
  /// For `restricted-bfs`, the least cost of each part of the arcs.
  std::vector<double> floors;
  bool twoThreads = false;
  std::size_t nodesBeforeSecondThread = 0;
  Effort effort;
  std::string reason;
  /// The path index that the search uses, or empty.
  std::string index;
  /// Whether the index only gives lower bounds to a search on the edges.
  bool onlyBounds = false;
};

/// Chooses among the strategies that need no index. Throws Error if the options force a strategy
/// that cannot serve the search.
SearchChoice chooseSearch(const CheapestPaths& search, const Workload& workload,
                          const GraphStatistics& graph, const DatabaseCosts& database,
                          const Options& options);

}  // namespace wend
