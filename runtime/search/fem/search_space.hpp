// What all searches under one selector and cost share, on whichever thread they run.
#pragma once

#include <memory>

#include "runtime/search/arcs/arc_store.hpp"
#include "runtime/search/fem/scratch_home.hpp"

namespace wend {

class SearchSpace {
 public:
  /// A space may use the scratch tables of this many numbers: one for each side, and a spare one.
  static constexpr std::int64_t kScratchNumbers = 3;

  /// The source and the counters must outlive this.
  SearchSpace(ArcSource& arcs, const GraphStatistics& statistics, SearchCounters& shared,
              std::int64_t scratch)
      : source(arcs), graph(statistics), counters(shared), firstScratch(scratch), home(arcs) {
    replaceStore();
  }

  ArcSource& source;
  const GraphStatistics graph;
  SearchCounters& counters;
  const std::int64_t firstScratch;
  ScratchHome home;

  std::int64_t spareScratch() const { return firstScratch + kScratchNumbers - 1; }

  ArcStore& store() const { return *store_; }
  /// Starts an empty store, and returns the old one. Node ids and arcs of the old store mean
  /// nothing in the new one.
  std::unique_ptr<ArcStore> replaceStore() {
    ++storeNumber_;
    return std::exchange(store_, std::make_unique<ArcStore>(source, graph, counters));
  }
  /// Changes whenever the store is replaced.
  std::size_t storeNumber() const { return storeNumber_; }

 private:
  std::unique_ptr<ArcStore> store_;
  std::size_t storeNumber_ = 0;
};

}  // namespace wend
