// What a path index can tell a search that the index cannot answer by itself.
#pragma once

#include <span>
#include <vector>

#include "runtime/search/request/route.hpp"

namespace wend {

/// Taking edges or paths away lowers no total, and neither does raising a cost. So the bounds of an
/// index hold under any stricter selector and under any rules.
class LowerBounds {
 public:
  LowerBounds() = default;
  LowerBounds(const LowerBounds&) = delete;
  LowerBounds& operator=(const LowerBounds&) = delete;
  virtual ~LowerBounds() = default;

  /// Must come before the other methods.
  virtual void setTarget(const ElementRef& target) = 0;
  /// For each node, a lower bound on the total from it to the target. The nodes must differ.
  virtual std::vector<double> from(std::span<const ElementRef> nodes) = 0;
  /// Whether each bound is the total of a path that likelyPaths() can give.
  virtual bool knowsPaths() const { return false; }
  /// The other nodes on the paths that these nodes' bounds come from, in any order. It leaves out
  /// those that it has given or been given for this target.
  virtual std::vector<ElementRef> likelyPaths(std::span<const ElementRef> /*nodes*/) { return {}; }
  /// An upper bound on the cheapest total from the node to the target, with no rules.
  virtual double atMost(const ElementRef& /*node*/) { return kInfinity; }
};

}  // namespace wend
