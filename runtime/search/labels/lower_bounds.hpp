// What a path index can tell a search that it cannot answer by itself.
#pragma once

#include <span>
#include <vector>

#include "runtime/search/request/route.hpp"

namespace wend {

/// Taking edges or paths away makes no total less, so bounds for a graph hold for all its parts.
class LowerBounds {
 public:
  LowerBounds() = default;
  LowerBounds(const LowerBounds&) = delete;
  LowerBounds& operator=(const LowerBounds&) = delete;
  virtual ~LowerBounds() = default;

  virtual void aim(const ElementRef& target) = 0;
  /// For each node, a total that no path from it to the target is below. The nodes must differ.
  virtual std::vector<double> from(std::span<const ElementRef> nodes) = 0;
  /// The nodes of the path from the node that its bound stands for, if that is known.
  virtual std::vector<ElementRef> likelyPath(const ElementRef& /*node*/) { return {}; }
  /// A total that the cheapest path from the node is not above, bans and hops aside.
  virtual double atMost(const ElementRef& /*node*/) { return kInfinity; }
};

}  // namespace wend
