// Runs the searches of one selector and cost, each on the best index or on none.
#pragma once

#include "runtime/index/graph_indexes.hpp"
#include "runtime/search/arcs/kept_arcs.hpp"
#include "runtime/search/bulk.hpp"

namespace wend {

/// What all path finders of one operator share.
struct FinderBase {
  FinderBase(Context& context, SearchCounters& shared);

  SearchCounters& counters;
  GraphIndexes indexes;
  std::int64_t firstScratch;
  std::optional<GraphStatistics> graph;
  std::optional<KeptArcs> kept;
};

class PathFinder {
 public:
  PathFinder(FinderBase& base, Elements& elements, ArcSource source);
  PathFinder(const PathFinder&) = delete;
  PathFinder& operator=(const PathFinder&) = delete;
  ~PathFinder();

  ArcSource& source() { return source_; }
  const GraphStatistics& statistics() const { return space_.graph; }
  /// Adds to the statement's notices.
  SearchChoice choose(const CheapestPaths& search, const Workload& workload);
  /// As runTasks().
  Generator<Found> run(const SearchChoice& choice, const Demand& demand,
                       std::span<const Task> tasks);

  /// For EXPLAIN: calls back with the arcs that the loop would search, if any, and gives the other
  /// statements that would read the index.
  std::vector<SqlStatement> show(const SearchChoice& choice,
                                 const std::function<void(const ArcSource&)>& searched);

 private:
  /// An index as a search uses it.
  struct Use {
    const StoredIndex& index;
    const Fit& fit;
    std::int64_t firstScratch;
  };

  Use useOf(const SearchChoice& choice) const;
  /// Goes on without the index if that needs more memory than the budget leaves.
  Generator<Found> runWithinBudget(SearchChoice choice, const Demand& demand,
                                   std::span<const Task> tasks);
  Generator<Found> runWithBounds(Use use, SearchChoice choice, const Demand& demand,
                                 std::span<const Task> tasks);
  Generator<Found> runOnIndex(Use use, SearchChoice choice, const Demand& demand,
                              std::span<const Task> tasks);
  /// Gives routes, if they are wanted, whose edges may be unknown and may be segments.
  Generator<Found> searchIndex(Use use, SearchChoice choice, Demand demand,
                               std::span<const Task> tasks);

  FinderBase& base_;
  Elements& elements_;
  ArcSource source_;
  std::vector<IndexOffer> offers_;
  SearchSpace space_;
  bool keepsArcs_ = false;
};

}  // namespace wend
