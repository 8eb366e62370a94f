#include "tests/support/oracle.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <deque>

#include "core/utility.hpp"

namespace wend::test {
namespace {

struct Way {
  int edge;
  int to;
  double cost;
};

std::vector<std::vector<Way>> waysOf(const TestGraph& graph, const Rules& rules) {
  std::vector<std::vector<Way>> ways(graph.nodes);
  for (int i = 0; i < std::ssize(graph.edges); ++i) {
    const TestEdge& edge = graph.edges[i];
    if (rules.onlyOpen && !edge.open) continue;
    if (rules.along) ways[edge.from].push_back({i, edge.to, edge.cost});
    if (rules.against && !(rules.along && edge.from == edge.to)) {
      ways[edge.to].push_back({i, edge.from, edge.cost});
    }
  }
  return ways;
}

bool holds(const std::vector<int>& all, const std::vector<int>& run) {
  return std::search(all.begin(), all.end(), run.begin(), run.end()) != all.end();
}

class Enumeration {
 public:
  Enumeration(const TestGraph& graph, const Rules& rules, int to, double limit)
      : rules_(rules), ways_(waysOf(graph, rules)), to_(to), limit_(limit + 1e-7) {
    Rules backwards = rules;
    std::swap(backwards.along, backwards.against);
    rest_ = distancesFrom(graph, backwards, to);
    for (const TestPath& ban : rules.bans) {
      longestBan_ = std::max({longestBan_, std::ssize(ban.nodes) - 1, std::ssize(ban.edges)});
    }
  }

  std::vector<TestPath> found;

  void extend(const TestPath& path) {
    const int at = path.nodes.back();
    if (std::isinf(rest_[at]) || path.total + rest_[at] > limit_ || !allowed(path)) return;
    // A loop that can be cut out, and that lies too far back for any ban to care, always will be.
    if (hasNeedlessLoop(path, longestBan_)) return;
    if (at == to_ && std::ssize(path.edges) >= rules_.leastHops) {
      if (!hasNeedlessLoop(path, 0)) found.push_back(path);
      return;
    }
    for (const Way& way : ways_[at]) {
      if (path.nodes.front() == to_ && contains(path.edges, way.edge)) continue;
      TestPath longer = path;
      longer.nodes.push_back(way.to);
      longer.edges.push_back(way.edge);
      longer.total += way.cost;
      extend(longer);
    }
  }

 private:
  bool allowed(const TestPath& path) const {
    return std::ssize(path.edges) <= rules_.mostHops.value_or(INT32_MAX) &&
           !anyOf(rules_.bans, [&](const TestPath& ban) {
             return ban.edges.empty() ? holds(path.nodes, ban.nodes) : holds(path.edges, ban.edges);
           });
  }

  /// Looks at loops that end at least `margin` edges before the path does.
  bool hasNeedlessLoop(const TestPath& path, std::ptrdiff_t margin) const {
    const auto length = std::ssize(path.edges);
    for (std::ptrdiff_t j = 1; j <= length - margin; ++j) {
      for (std::ptrdiff_t i = 0; i < j; ++i) {
        if (path.nodes[i] != path.nodes[j]) continue;
        TestPath cut = path;
        cut.nodes.erase(cut.nodes.begin() + i, cut.nodes.begin() + j);
        cut.edges.erase(cut.edges.begin() + i, cut.edges.begin() + j);
        const bool wholeCycle = cut.edges.empty() && path.nodes[0] == to_;
        if (!wholeCycle && allowed(cut)) return true;
      }
    }
    return false;
  }

  const Rules& rules_;
  std::vector<std::vector<Way>> ways_;
  std::vector<double> rest_;
  int to_;
  double limit_;
  std::ptrdiff_t longestBan_ = 0;
};

}  // namespace

TestGraph randomGraph(Dice& dice, int nodes, int edges, int dearest) {
  TestGraph graph{nodes};
  while (std::ssize(graph.edges) < edges) {
    graph.edges.push_back(
        {dice.below(nodes), dice.below(nodes), double(dice.below(dearest + 1)), !dice.oneIn(5)});
  }
  return graph;
}

TestGraph grid(Dice& dice, int side, int dearest) {
  TestGraph graph{side * side};
  for (int node = 0; node < graph.nodes; ++node) {
    for (const int next : {node % side == side - 1 ? graph.nodes : node + 1, node + side}) {
      if (next >= graph.nodes) continue;
      graph.edges.push_back({node, next, double(1 + dice.below(dearest)), !dice.oneIn(8)});
      graph.edges.push_back({next, node, double(1 + dice.below(dearest)), !dice.oneIn(8)});
    }
  }
  return graph;
}

void store(TestDatabase& database, const TestGraph& graph, const TableForm& form) {
  const auto key = [&](int node) {
    return form.textKeys ? fmt::format("'k{}'", node) : std::to_string(node);
  };
  const std::string keyType = form.textKeys ? "text" : "integer";
  for (const char* table : {"edge", "node"})
    database.sql(fmt::format("DROP TABLE IF EXISTS {}", table));
  database.sql(fmt::format("CREATE TABLE node (id {} {}, n integer)", keyType,
                           form.indexes ? "PRIMARY KEY" : ""));
  database.sql(fmt::format("CREATE TABLE edge (n integer {}, src {}, dst {}, w {}, open boolean)",
                           form.edgeKey ? "PRIMARY KEY" : "", keyType, keyType,
                           form.floatCosts ? "double precision" : "integer"));
  std::vector<std::string> rows;
  rows.reserve(graph.nodes);
  for (int i = 0; i < graph.nodes; ++i) rows.push_back(fmt::format("({}, {})", key(i), i));
  database.sql(fmt::format("INSERT INTO node VALUES {}", fmt::join(rows, ", ")));
  rows.clear();
  for (const TestEdge& edge : graph.edges) {
    rows.push_back(fmt::format("({}, {}, {}, {}, {})", rows.size(), key(edge.from), key(edge.to),
                               edge.cost, edge.open));
  }
  // Free edges to and from a node that does not exist, which are not in the graph.
  for (int i = 0; form.danglingKeys && i < graph.nodes; i += 2) {
    const std::string dangling = key(-1 - i % 3);
    rows.push_back(fmt::format("({}, {}, {}, 0, true)", rows.size(), key(i), dangling));
    rows.push_back(
        fmt::format("({}, {}, {}, 0, true)", rows.size(), dangling, key(graph.nodes - 1 - i)));
  }
  if (!rows.empty()) database.sql(fmt::format("INSERT INTO edge VALUES {}", fmt::join(rows, ", ")));
  if (form.indexes) {
    database.sql("CREATE INDEX edge_src ON edge (src)");
    database.sql("CREATE INDEX edge_dst ON edge (dst)");
  }
  database.sql("ANALYZE edge");
  database.ask(kTestGraph);
}

std::vector<double> distancesFrom(const TestGraph& graph, const Rules& rules, int node) {
  const auto ways = waysOf(graph, rules);
  std::vector<double> distances(graph.nodes, INFINITY);
  std::vector<bool> queued(graph.nodes);
  distances[node] = 0;
  for (std::deque<int> queue = {node}; !queue.empty(); queue.pop_front()) {
    const int from = queue.front();
    queued[from] = false;
    for (const Way& way : ways[from]) {
      if (distances[from] + way.cost >= distances[way.to]) continue;
      distances[way.to] = distances[from] + way.cost;
      if (!queued[way.to]) queue.push_back(way.to);
      queued[way.to] = true;
    }
  }
  return distances;
}

std::vector<TestPath> allPaths(const TestGraph& graph, const Rules& rules, int from, int to,
                               double limit) {
  Enumeration enumeration(graph, rules, to, limit);
  enumeration.extend({{from}});
  std::ranges::stable_sort(enumeration.found, {}, &TestPath::total);
  return std::move(enumeration.found);
}

}  // namespace wend::test
