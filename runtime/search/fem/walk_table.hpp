// The state of supersteps: the n cheapest walks from each source to each node.
#pragma once

#include <memory>
#include <span>

#include "runtime/search/fem/workspace.hpp"

namespace wend {

/// A walk, which knows its last arc and the walk that it extends, and no more.
struct WalkEnd {
  std::size_t source = 0;
  std::int64_t walk = 0;
  Arrival arrival;
};

class WalkTable {
 public:
  WalkTable() = default;
  WalkTable(const WalkTable&) = delete;
  WalkTable& operator=(const WalkTable&) = delete;
  virtual ~WalkTable() = default;

  /// Forgets all but the empty walk of each source.
  virtual void start(std::span<const ElementRef> sources) = 0;
  /// From now on, walks from the source must cost less.
  virtual void setCeiling(std::size_t source, double total) = 0;
  /// The least total of a walk that is not expanded yet, or infinity.
  virtual double radius() const = 0;
  /// One superstep: expands, and gives, the walks up to the limit that are among the n cheapest.
  /// The rest are postponed.
  virtual std::vector<WalkEnd> advance(double limit) = 0;
  /// From the walk's end back to its source.
  virtual Route trail(std::int64_t walk) = 0;
};

std::unique_ptr<WalkTable> walksInMemory(SearchSpace& space, Side side, std::size_t count);
std::unique_ptr<WalkTable> walksInTables(SearchSpace& space, Side side, std::size_t count);

}  // namespace wend
