// From the paths that a search finds to the values that they put into rows.
#pragma once

#include "planner/plan.hpp"
#include "runtime/search/arcs/arc_source.hpp"
#include "runtime/search/request/request.hpp"

namespace wend {

struct Answer {
  /// As in FoundPath.
  std::size_t task = 0;
  ElementRef end;

  Value total;
  Value openEnd;
  Value edges;
  Value path;

  void write(const CheapestPaths& search, List& row) const;
};

/// Reads the nodes and edges of all the paths at once. A path to a dangling key gives
/// nothing.
std::vector<Answer> answersOf(ArcSource& source, const CheapestPaths& search,
                              std::span<const FoundPath> paths);

/// The same in batches that grow with the number given, so that a LIMIT wastes few.
Generator<Answer> answersOf(ArcSource& source, const CheapestPaths& search,
                            Generator<FoundPath> paths);

}  // namespace wend
