// The parts of a contraction hierarchy, in memory.
#include <numeric>
#include <random>
#include <set>

#include "runtime/index/hierarchy/customization.hpp"
#include "runtime/index/hierarchy/node_order.hpp"
#include "runtime/index/hierarchy/row_builder.hpp"
#include "runtime/index/hierarchy/row_format.hpp"
#include "runtime/index/hierarchy/upward_search.hpp"
#include "tests/support/oracle.hpp"

namespace wend::test {
namespace {

using EdgeCosts = std::map<std::pair<NodeId, NodeId>, double>;

/// A graph, ordered and customized.
struct Contracted {
  explicit Contracted(const TestGraph& graph, std::size_t memory = SIZE_MAX / 2) {
    for (const TestEdge& edge : graph.edges) {
      if (edge.from == edge.to) continue;
      double& cost = costs.try_emplace({edge.from, edge.to}, kInfinity).first->second;
      cost = std::min(cost, edge.cost);
    }
    for (const auto& [ends, cost] : costs) edges.push_back({ends.first, ends.second, cost});
    Budget budget(memory);
    order = orderNodes(graph.nodes, edges, budget, Interrupt());
    const Rank contracted = order.firstOfCore();
    rows = RankRows(contracted < order.nodes.size() ? contracted : kNoRank);
    RowBuilder builder(order, edges, budget);
    for (Rank rank = 0; rank < order.nodes.size(); ++rank) rows.add(rank) = builder.next();
    core = builder.takeCoreArcs();
  }

  /// For ranks. Infinite if there is no such edge.
  double costOf(Rank from, Rank to) const {
    const auto found = costs.find({order.nodes[from], order.nodes[to]});
    return found != costs.end() ? found->second : kInfinity;
  }

  void checkOrder() const {
    std::vector<NodeId> all(order.nodes.size());
    std::iota(all.begin(), all.end(), 0);
    REQUIRE(std::ranges::is_permutation(order.nodes, all));
    const auto joined = [&](Rank one, Rank other) {
      const auto [low, high] = std::minmax(one, other);
      return low >= order.heads.size() || contains(order.heads[low], high);
    };
    std::vector<Rank> ranks(all.size());
    for (Rank rank = 0; rank < all.size(); ++rank) ranks[order.nodes[rank]] = rank;
    for (const SimpleArc& edge : edges) REQUIRE(joined(ranks[edge.from], ranks[edge.to]));
    for (Rank rank = 0; rank < order.heads.size(); ++rank) {
      const std::span<const Rank> heads = order.heads[rank];
      REQUIRE((heads.empty() || heads.front() > rank));
      for (std::size_t i = 1; i < heads.size(); ++i) {
        REQUIRE(heads[i - 1] < heads[i]);
        for (std::size_t j = 0; j < i; ++j) REQUIRE(joined(heads[j], heads[i]));
      }
    }
  }

  EdgeCosts costs;
  std::vector<SimpleArc> edges;
  NodeOrder order;
  RankRows rows;
  std::vector<CoreArc> core;
};

/// Both kinds have edges of no cost. The random ones are not connected.
TestGraph smallGraph(unsigned seed) {
  Dice dice(seed);
  TestGraph graph = seed % 2 == 0 ? randomGraph(dice, 30, 70, 3) : grid(dice, 6, 4);
  for (TestEdge& edge : graph.edges) edge.cost -= seed % 2;
  return graph;
}

}  // namespace

TEST_SUITE("search") {
  TEST_CASE("a node order joins the higher neighbours of every node") {
    for (unsigned seed = 0; seed < 10; ++seed) Contracted(smallGraph(seed)).checkOrder();
    Contracted({}).checkOrder();
  }

  TEST_CASE("the order of a grid has a low tree and no core") {
    Dice dice(1);
    Contracted town(grid(dice, 30, 9));
    town.checkOrder();
    REQUIRE_EQ(town.rows.firstOfCore(), kNoRank);
    std::vector<int> depths(900, 1);
    for (Rank rank = 900; rank-- > 0;) {
      if (const Rank parent = town.rows[rank].parent(); parent != kNoRank)
        depths[rank] += depths[parent];
    }
    // Nested dissection needs about three times the side. Row by row would take all 900.
    CHECK_LT(std::ranges::max(depths), 120);
  }

  TEST_CASE("two towns are cut apart at the roads between them, wherever those end") {
    constexpr int kRoads = 12;
    for (unsigned seed = 0; seed < 4; ++seed) {
      Dice dice(seed);
      TestGraph country = grid(dice, 40, 9);
      const int town = country.nodes;
      for (TestEdge edge : std::vector(country.edges)) {
        edge.from += town;
        edge.to += town;
        country.edges.push_back(edge);
      }
      country.nodes *= 2;
      std::uniform_int_distribution<int> anyNode(0, town - 1);
      std::mt19937 random(seed);
      for (int i = 0; i < kRoads; ++i) {
        TestEdge& road = country.edges.emplace_back(country.edges.front());
        road.from = anyNode(random);
        road.to = town + anyNode(random);
      }
      // The first cut is the top of the tree, down to where that forks into two large branches.
      const NodeOrder order = Contracted(country).order;
      std::vector<int> below(order.nodes.size() + 1, 1);
      for (Rank rank = 0; rank < order.nodes.size(); ++rank)
        below[order.parentOf(rank)] += below[rank];
      below.pop_back();
      CHECK_LE(std::ranges::count_if(below, [&](int nodes) { return nodes > town + 100; }), kRoads);
    }
  }

  TEST_CASE("a graph whose shortcuts would outgrow the budget keeps a core") {
    Dice dice(1);
    const Contracted dense(randomGraph(dice, 300, 1500, 9), 100'000);
    dense.checkOrder();
    CHECK_GT(dense.order.heads.size(), 0);
    CHECK_LT(dense.order.heads.size(), 300);
    CHECK_FALSE(dense.core.empty());
  }

  TEST_CASE("a shortcut costs as much as the cheapest way through lower nodes") {
    for (unsigned seed = 0; seed < 10; ++seed) {
      Contracted graph(smallGraph(seed));
      const auto size = static_cast<Rank>(graph.order.nodes.size());
      // Floyd and Warshall's algorithm, which lets one more node be passed at each step.
      std::vector<std::vector<double>> totals(size);
      for (Rank from = 0; from < size; ++from) {
        for (Rank to = 0; to < size; ++to) totals[from].push_back(graph.costOf(from, to));
      }
      for (Rank rank = 0; rank < size; ++rank) {
        for (const Shortcut& arc : graph.rows[rank].arcs) {
          REQUIRE_EQ(arc.cost[Side::Forward], totals[rank][arc.head]);
          REQUIRE_EQ(arc.cost[Side::Backward], totals[arc.head][rank]);
        }
        for (std::vector<double>& row : totals) {
          for (Rank to = 0; to < size; ++to)
            row[to] = std::min(row[to], row[rank] + totals[rank][to]);
        }
      }
    }
  }

  TEST_CASE("a build gives the rows that customizing each one gives, ties included") {
    for (unsigned seed = 0; seed < 10; ++seed) {
      Contracted graph(smallGraph(seed));
      for (Rank rank = 0; rank < graph.order.nodes.size(); ++rank) {
        const std::vector<Shortcut> built = graph.rows[rank].arcs;
        customize(graph.rows, rank);
        REQUIRE(graph.rows[rank].arcs == built);
      }
    }
  }

  TEST_CASE("a hierarchy is built in less memory than its rows take") {
    constexpr std::size_t kMemory = 3'000'000;
    Dice dice(1);
    const Contracted town(grid(dice, 100, 9), kMemory);
    CHECK_EQ(town.rows.firstOfCore(), kNoRank);
    CHECK_GT(town.order.heads.items() * sizeof(Shortcut), kMemory * 3 / 2);
  }

  TEST_CASE("upward searches meet at the cheapest total, and unpack into edges that add up to it") {
    std::size_t unpacked = 0;
    for (unsigned seed = 0; seed < 8; ++seed) {
      const TestGraph graph = smallGraph(seed);
      Contracted hierarchy(graph);
      RankRows& rows = hierarchy.rows;
      const bool reversed = seed % 4 >= 2;
      const Side forward = reversed ? Side::Backward : Side::Forward;
      Paged<UpwardLabel> scratch;
      for (Rank from = 0; from < hierarchy.order.nodes.size(); ++from) {
        const std::vector<double> expected =
            distancesFrom(graph, {.along = !reversed, .against = reversed},
                          static_cast<int>(hierarchy.order.nodes[from]));
        const UpwardSearch up = searchUpwards(rows, forward, from, scratch);
        for (Rank to = 0; to < expected.size(); ++to) {
          const UpwardSearch down = searchUpwards(rows, opposite(forward), to, scratch);
          const UpwardLabel meeting = meetingNode(up, down);
          REQUIRE_EQ(meeting.total, expected[hierarchy.order.nodes[to]]);
          if (meeting.rank == kNoRank) continue;
          std::vector<PackedPath> paths = {{{from}}};
          PackedPath& path = paths.front();
          appendSteps(rows, up, Side::Forward, reversed, meeting.rank, path);
          appendSteps(rows, down, Side::Backward, reversed, meeting.rank, path);
          const std::size_t packed = path.size();
          std::set<Rank> read;
          unpackPaths(
              {[&](Rank rank) { return read.contains(rank) ? &rows[rank] : nullptr; },
               [&](const std::vector<Rank>& ranks) { read.insert(ranks.begin(), ranks.end()); }},
              reversed, paths);
          unpacked += path.size() - packed;
          double total = 0;
          for (std::size_t i = 1; i < path.size(); ++i) {
            REQUIRE(read.contains(path[i].to));
            total += reversed ? hierarchy.costOf(path[i].to, path[i - 1].to)
                              : hierarchy.costOf(path[i - 1].to, path[i].to);
          }
          REQUIRE_EQ(path.back().to, to);
          REQUIRE_EQ(total, meeting.total);
        }
      }
    }
    CHECK_GT(unpacked, 1000);
  }

  TEST_CASE("a row reads back as it was packed, and a damaged one is refused") {
    const RankRow row{.arcs = {{70, {{3, 3}}, {{5, 5}}},
                               {5000, {{kNoRank, 0}}, {{0.1, kInfinity}}},
                               {5001, {{kNoRank, kNoRank}}, {{0, 1e300}}}},
                      .edges = {{5000, {{0.1, kInfinity}}}},
                      .below = {0, 3, 63}};
    const std::string arcs = packArcs(64, row.arcs);
    RankRow read;
    unpackArcs(64, 5002, arcs, read.arcs);
    unpackBasis(64, 5002, packBasis(64, row), read);
    CHECK(read.arcs == row.arcs);
    CHECK_EQ(read.arcs.at(1).head, 5000);
    CHECK_EQ(read.edges.at(0).cost[Side::Forward], 0.1);
    CHECK_EQ(read.below, row.below);
    CHECK_THROWS_AS(unpackArcs(64, 5001, arcs, read.arcs), Error);
    CHECK_THROWS_AS(unpackArcs(64, 5002, arcs.substr(0, arcs.size() - 1), read.arcs), Error);
  }
}

}  // namespace wend::test
