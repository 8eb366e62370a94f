// The request: what the path operator asks of a search, and what it gets back.
//
// The operator turns its input rows into one PathRequest and a list of Tasks. The request holds
// what is the same for every pair: how many paths are wanted, which rules they must obey, and
// whether the query reads them or only their totals. A task holds the pairs that have one end in
// common, because one search from that end can serve them all. The result is a stream of
// FoundPaths.
//
// Nothing here knows how paths are found. A search on the edges and a search on an index take the
// same request and give the same stream, so the operator treats them alike. All types are plain
// values that refer to nodes and edges by table and key, and so are valid on any connection.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "parser/ast.hpp"
#include "runtime/search/request/route.hpp"

namespace wend {

/// A run that no path may contain. It lists nodes, or edges, or both if it was given as a path.
struct Ban : Route {
  /// Whether it forbids one node or one edge altogether.
  bool closes() const { return nodes.size() + edges.size() == 1; }
};

/// What holds for every pair.
struct PathRequest {
  /// How many paths each pair gets. Nothing means all that tie for cheapest.
  std::optional<std::int64_t> count = 1;
  Hops hops{0, std::nullopt};
  std::vector<Ban> bans;
  /// False if the query reads only totals.
  bool wantsRoutes = true;
  /// False if it reads only the nodes of the routes. A search may then leave out their edges.
  bool wantsEdges = true;

  /// Whether a path must remember something to know where it may go next. See labels/path_rule.hpp.
  bool hasRules() const { return hops.high || !bans.empty(); }
};

/// All the pairs that have one end in common.
struct Task {
  /// Forward if the common end is the pattern's first node.
  Side side = Side::Forward;
  ElementRef root;
  /// The other ends, with no duplicates. Nothing means every node.
  std::optional<std::vector<ElementRef>> ends;
  /// Paths above this total are not wanted.
  double bound = kInfinity;
  /// A second bound, which a Sort with a limit lowers while the search runs. It never rises.
  const double* cutoff = nullptr;
  /// If set, the paths that it refuses do not count towards PathRequest::count.
  std::function<bool(const Total&, const Route&)> accept;

  double limit() const { return cutoff != nullptr ? std::min(bound, *cutoff) : bound; }
  /// The same task for other ends.
  Task with(std::vector<ElementRef> others) const {
    return {side, root, std::move(others), bound, cutoff, accept};
  }
};

/// One result. The paths of a pair come cheapest first.
struct FoundPath {
  /// The end that is not the task's root.
  ElementRef end;
  Total total;
  /// From the pattern's first node to its last. It may be empty if routes are not wanted.
  Route route;
  /// The place of its task in the list.
  std::size_t task = 0;
};

}  // namespace wend
