// Graphs to test on, and answers by brute force, straight from the language's definitions.
#pragma once

#include <optional>
#include <random>
#include <vector>

#include "tests/support/test_database.hpp"

namespace wend::test {

struct TestEdge {
  int from = 0;
  int to = 0;
  double cost = 0;
  bool open = true;
};

/// Nodes are numbered from 0, and an edge's id is its place.
struct TestGraph {
  int nodes = 0;
  std::vector<TestEdge> edges;
};

class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}

  /// From 0 to `count` - 1. The same on every standard library, which a distribution is not.
  int below(int count) { return static_cast<int>(engine_() % static_cast<unsigned>(count)); }
  bool oneIn(int count) { return below(count) == 0; }
  template <class T>
  T among(std::initializer_list<T> items) {
    return items.begin()[below(static_cast<int>(items.size()))];
  }

 private:
  std::mt19937 engine_;
};

/// With loops, parallel edges and costs of zero.
TestGraph randomGraph(Dice& dice, int nodes, int edges, int dearest);
/// Neighbours are joined both ways, at different costs.
TestGraph grid(Dice& dice, int side, int dearest);

struct TableForm {
  bool textKeys = false;
  bool floatCosts = false;
  bool indexes = true;
  bool edgeKey = true;
  bool danglingKeys = false;
};

inline constexpr const char* kTestGraph =
    "CREATE OR REPLACE TEMPORARY PROPERTY GRAPH g VERTEX TABLES (node KEY (id)) EDGE TABLES (edge "
    "SOURCE KEY (src) REFERENCES node (id) DESTINATION KEY (dst) REFERENCES node (id))";

/// Makes the tables `node (id, n)` and `edge (n, src, dst, w, open)`, and kTestGraph over them.
void store(TestDatabase& database, const TestGraph& graph, const TableForm& form = {});

struct TestPath {
  std::vector<int> nodes;
  std::vector<int> edges;
  double total = 0;
};

struct Rules {
  bool along = true;
  bool against = false;
  bool onlyOpen = false;
  int leastHops = 0;
  std::optional<int> mostHops;
  /// Each has nodes, or edges.
  std::vector<TestPath> bans;
};

/// The least total from the node to every other, by Bellman and Ford. Heeds neither bans nor hops.
std::vector<double> distancesFrom(const TestGraph& graph, const Rules& rules, int node);

/// Every path up to the limit, cheapest first.
std::vector<TestPath> allPaths(const TestGraph& graph, const Rules& rules, int from, int to,
                               double limit);

}  // namespace wend::test
