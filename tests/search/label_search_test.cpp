// The label search under rules that it was not written for, judged by brute force.
#include "runtime/search/labels/label_search.hpp"

#include "runtime/api/session.hpp"
#include "runtime/search/labels/deviations.hpp"
#include "runtime/search/labels/hop_limit.hpp"
#include "tests/support/oracle.hpp"

namespace wend::test {
namespace {

/// The state says whether the walk has passed the node.
class Waypoint final : public PathRule {
 public:
  explicit Waypoint(NodeId node) : node_(node) {}

  std::optional<RuleState> start(NodeId node) override { return node == node_ ? 1 : 0; }
  std::optional<Transition> step(RuleState passed, const Arc& arc) override {
    return Transition{arc.to == node_ ? 1 : passed};
  }
  bool mayEnd(RuleState passed) const override { return passed == 1; }
  bool dominates(RuleState better, RuleState worse) const override { return better >= worse; }

 private:
  NodeId node_;
};

/// What it costs to take one edge after another. The first follows edge -1.
double turnCost(std::int64_t before, std::int64_t after) {
  return before >= 0 && (before + 2 * after) % 3 == 0 ? 5 : 0;
}

/// The state is one more than the number of the last edge.
class TurnCosts final : public PathRule {
 public:
  std::optional<RuleState> start(NodeId /*node*/) override { return 0; }
  std::optional<Transition> step(RuleState last, const Arc& arc) override {
    return Transition{static_cast<RuleState>(arc.edgeNumber + 1),
                      {turnCost(std::int64_t{last} - 1, arc.edgeNumber)}};
  }
};

/// Paths from node 0 by way of node 1, with turn costs and within a hop limit.
class Trips {
 public:
  static constexpr int kMostHops = 7;

  explicit Trips(const TestGraph& graph) : graph_(graph), totals_(graph.nodes) { extend({{0}}); }

  const std::multiset<double>& totalsTo(int node) const { return totals_[node]; }

 private:
  /// Infinite unless the walk passes the waypoint.
  double totalOf(const TestPath& walk) const {
    double total = contains(walk.nodes, 1) ? 0 : kInfinity;
    for (int before = -1; const int edge : walk.edges) {
      total += graph_.edges[edge].cost + turnCost(std::exchange(before, edge), edge);
    }
    return total;
  }

  bool isPath(const TestPath& walk) const {
    for (std::ptrdiff_t to = 1; to < std::ssize(walk.nodes); ++to) {
      for (std::ptrdiff_t from = 0; from < to; ++from) {
        if (walk.nodes[from] != walk.nodes[to]) continue;
        TestPath cut = walk;
        cut.nodes.erase(cut.nodes.begin() + from, cut.nodes.begin() + to);
        cut.edges.erase(cut.edges.begin() + from, cut.edges.begin() + to);
        if (totalOf(cut) <= totalOf(walk)) return false;
      }
    }
    return true;
  }

  void extend(const TestPath& walk) {
    if (totalOf(walk) != kInfinity && isPath(walk))
      totals_[walk.nodes.back()].insert(totalOf(walk));
    for (int i = 0; i < std::ssize(graph_.edges) && std::ssize(walk.edges) < kMostHops; ++i) {
      if (graph_.edges[i].from != walk.nodes.back()) continue;
      TestPath longer = walk;
      longer.nodes.push_back(graph_.edges[i].to);
      longer.edges.push_back(i);
      extend(longer);
    }
  }

  const TestGraph& graph_;
  std::vector<std::multiset<double>> totals_;
};

/// Returns how many paths there were.
std::size_t checkTrips(Context& context, const TestGraph& graph) {
  Elements elements(context);
  const EdgeChoice edges{Direction::Out, {}, {"e", 0}};
  const Expr cost = Expr::property(edges.edge.expression(), "w", {});
  ArcSource source(context, elements, edges, cost, List(1));
  SearchCounters counters;
  SearchSpace space(source, source.statistics(), counters, 1);
  Workspace workspace(space, {.strategy = Strategy::Set, .state = State::Memory, .window = 1});
  NodeIds& ids = workspace.store().ids();
  for (int node = 0; node < graph.nodes; ++node) ids.of(0, node);
  PathRules rules;
  rules.add(std::make_unique<Waypoint>(1));
  rules.add(std::make_unique<TurnCosts>());
  rules.add(std::make_unique<HopLimit>(Trips::kMostHops));

  std::map<int, double> cheapest;
  LabelSearch search(workspace, Side::Forward, rules);
  search.start(rules.start(0).value(), {});
  while (const auto id = search.next()) {
    const PathLabel& label = search.labels()[*id];
    cheapest.try_emplace(static_cast<int>(label.node), label.total.value);
  }

  const Trips trips(graph);
  std::size_t paths = 0;
  for (int to = 1; to < graph.nodes; ++to) {
    const std::multiset<double>& expected = trips.totalsTo(to);
    CHECK_EQ(cheapest.contains(to) ? cheapest[to] : kInfinity,
             expected.empty() ? kInfinity : *expected.begin());
    const ElementRef target{0, to};
    Fem fem(workspace, ids[0], target, Fem::Purpose::LowerBoundsPastEnds);
    Heuristic heuristic(workspace, fem, Side::Backward, target, std::nullopt);
    Deviations deviations(workspace, heuristic, rules, 0, 0);
    std::vector<double> totals;
    while (const Walk* walk = deviations.next(kInfinity))
      totals.push_back(walk->back().total.value);
    CHECK_EQ(totals, std::vector(expected.begin(), expected.end()));
    paths += totals.size();
  }
  return paths;
}

}  // namespace

TEST_SUITE("search") {
  TEST_CASE("rules with an end condition and with extra costs combine exactly") {
    TestDatabase database;
    std::size_t paths = 0;
    for (unsigned seed = 0; seed < 40; ++seed) {
      INFO(seed);
      Dice dice(seed);
      const TestGraph graph = randomGraph(dice, 6, 14, 4);
      store(database, graph);
      const auto session = std::make_shared<Session>(database.location(), OpenOptions());
      session->query(kTestGraph, {});
      session->inspect([&](Connection& connection, Catalog& catalog) {
        const Interrupt interrupt;
        Context context{connection, interrupt, catalog.open(std::nullopt)};
        paths += checkTrips(context, graph);
      });
    }
    CHECK_GT(paths, 300);
  }
}

}  // namespace wend::test
