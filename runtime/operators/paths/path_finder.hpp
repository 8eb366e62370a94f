// Chooses for each search between the edges and a path index, and hands it to one or the other.
#pragma once

#include "runtime/index/base/index_kind.hpp"
#include "runtime/index/graph_indexes.hpp"
#include "runtime/search/edge_search.hpp"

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

/// Serves one selector and cost.
class PathFinder {
 public:
  PathFinder(FinderBase& base, ArcSource source);

  ArcSource& source() { return source_; }
  const GraphStatistics& statistics() const { return statistics_; }
  /// Adds to the statement's notices.
  SearchChoice choose(const CheapestPaths& search, const Workload& workload);
  /// See runTasks().
  Generator<FoundPath> run(const SearchChoice& choice, const PathRequest& request,
                           std::span<const Task> tasks);
  /// What the search would read of the chosen index.
  IndexReads explainIndex(const SearchChoice& choice);

 private:
  EdgeSearch& edges();
  IndexUse useOf(const SearchChoice& choice);

  FinderBase& base_;
  ArcSource source_;
  std::vector<IndexOffer> offers_;
  GraphStatistics statistics_;
  std::optional<EdgeSearch> edges_;
};

}  // namespace wend
