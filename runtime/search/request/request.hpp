// What the path operator asks of a search, and what it gets.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "parser/ast.hpp"
#include "runtime/search/labels/ban_automaton.hpp"

namespace wend {

/// What holds for every pair.
struct Demand {
  /// Paths for each pair; nothing for all that tie.
  std::optional<std::int64_t> count = 1;
  Hops hops{0, std::nullopt};
  std::vector<Ban> bans;
  bool wantsRoutes = true;

  bool constrained() const { return hops.high || !bans.empty(); }
};

/// All the pairs that have one end in common.
struct Task {
  /// Forward if that end is the pattern's first node.
  Side side = Side::Forward;
  ElementRef root;
  /// The other ends, each once; nothing for every node.
  std::optional<std::vector<ElementRef>> ends;
  /// Paths above this total are not wanted, nor above the cutoff, which may fall between results.
  double bound = kInfinity;
  const double* cutoff = nullptr;
  /// If set, paths that it refuses do not count.
  std::function<bool(const Total&, const Route&)> accept;

  double limit() const { return cutoff != nullptr ? std::min(bound, *cutoff) : bound; }
  /// The same task for other ends.
  Task with(std::vector<ElementRef> others) const {
    return {side, root, std::move(others), bound, cutoff, accept};
  }
};

/// A path. Those of one pair come cheapest first.
struct Found {
  ElementRef end;
  Total total;
  /// From the pattern's first node to its last, or empty if routes are not wanted.
  Route route;
  std::size_t task = 0;
};

}  // namespace wend
