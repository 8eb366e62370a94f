// The way into a search on the edges themselves, with no path index.
#pragma once

#include "runtime/search/arcs/kept_arcs.hpp"
#include "runtime/search/bulk.hpp"

namespace wend {

/// Runs all searches of one selector and cost, which share the arcs that they read. It starts from
/// the arcs that earlier statements have kept, and leaves its own to later ones.
class EdgeSearch {
 public:
  /// The source, the counters and `kept` must outlive this. `kept` is filled when first needed.
  EdgeSearch(ArcSource& source, const GraphStatistics& graph, SearchCounters& counters,
             std::int64_t firstScratch, std::optional<KeptArcs>& kept)
      : space_(source, graph, counters, firstScratch), kept_(kept) {}
  EdgeSearch(const EdgeSearch&) = delete;
  EdgeSearch& operator=(const EdgeSearch&) = delete;
  ~EdgeSearch() {
    if (keepsArcs_ && kept_) kept_->keep(space_.store());
  }

  const GraphStatistics& statistics() const { return space_.graph; }

  /// The space for a search that is about to run. A search on an index reads edges through it too.
  SearchSpace& spaceFor(const SearchChoice& choice) {
    if (!keepsArcs_ && choice.state != State::Sql) {
      if (!kept_) kept_.emplace(space_.source.context());
      kept_->restore(space_.store());
      keepsArcs_ = true;
    }
    return space_;
  }

  /// See runTasks().
  Generator<FoundPath> run(const SearchChoice& choice, const PathRequest& request,
                           std::span<const Task> tasks) {
    return runTasks(spaceFor(choice), choice, request, tasks);
  }

 private:
  SearchSpace space_;
  std::optional<KeptArcs>& kept_;
  bool keepsArcs_ = false;
};

}  // namespace wend
