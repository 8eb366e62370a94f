// What shows only on graphs of some size: threads, the budget, and how little a search reads.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "tests/support/oracle.hpp"

namespace wend::test {
namespace {

constexpr int kSide = 120;
constexpr int kLast = kSide * kSide - 1;

struct Town {
  Town() { store(database, graph); }

  TestDatabase database;
  Dice dice{7};
  TestGraph graph = grid(dice, kSide, 100);
};

std::string across(const std::string& options, const std::string& count = "") {
  return fmt::format(
      "CYPHER {} MATCH (a {{id: 0}})-[e]->(b {{id: {}}}) CHEAPEST {} SUM e.w AS d "
      "RETURN d, reduce(sum = 0, x IN e | sum + x.w) AS sum",
      options, kLast, count);
}

std::int64_t stat(const Map& stats, const char* name) { return stats.at(name).as<std::int64_t>(); }

}  // namespace

TEST_SUITE("large") {
  TEST_CASE_FIXTURE(Town, "every strategy, state and thread count finds the same total") {
    const double best = distancesFrom(graph, {}, 0)[kLast];
    for (const std::string strategy :
         {"auto", "window", "bfs", "set", "bidirectional", "dijkstra", "supersteps"}) {
      for (const std::string state : {"memory", "sql"}) {
        const bool narrow = strategy == "bidirectional" || strategy == "dijkstra";
        if (onPostgres && narrow && state == "sql")
          continue;  // 100,000 statements, and no threads.
        for (const int threads : {1, 2}) {
          const auto query =
              across(fmt::format("strategy={} state={} threads={}", strategy, state, threads));
          INFO(query);
          CHECK_EQ(database.text(query), fmt::format("{0} | {0}", best));
        }
      }
    }
  }

  TEST_CASE_FIXTURE(Town, "a search that outgrows the budget moves into tables") {
    for (const char* count : {"1", "4"}) {
      CHECK_EQ(database.text(across("memory=1MB", count)), database.text(across("", count)));
    }
    CHECK_EQ(database.profile(across("memory=1MB")).at("state"), Value("sql"));
    CHECK_EQ(database.profile(across("")).at("state"), Value("memory"));
    const auto all = distancesFrom(graph, {}, 5);
    CHECK_EQ(database.text("CYPHER memory=1MB MATCH ({id: 5})-[e]->(b) CHEAPEST SUM e.w AS d "
                           "RETURN count(*), sum(d)"),
             fmt::format("{} | {}", all.size(), std::accumulate(all.begin(), all.end(), 0.0)));
    const Error error = errorOf([&] { database.rows(across("memory=1MB state=memory")); });
    CHECK_EQ(error.kind(), ErrorKind::Limit);
    CHECK(says(error.hint(), "`memory`"));
  }

  TEST_CASE_FIXTURE(Town, "a bounded question reads a small part of the graph") {
    for (const char* state : {"memory", "sql"}) {
      for (const char* query : {
               "MATCH ({id: 500})-[e]->({id: 501}) CHEAPEST 3 SUM e.w RETURN e",
               "MATCH ({id: 500})-[e]->(b) CHEAPEST SUM e.w AS d WHERE d <= 200 RETURN b",
               "MATCH (a)-[e]->({id: 500}) CHEAPEST 2 SUM e.w AS d WHERE d <= 200 RETURN a",
               ("MATCH ({id: 500})-[e]->(b) CHEAPEST SUM e.w AS d WHERE b.n % 7 = 0 RETURN b ORDER "
                "BY d LIMIT 5"),
               "MATCH ({id: 500})-[e]->(b) CHEAPEST SUM e.w RETURN b LIMIT 5",
               "MATCH ({id: 500})-[e*..4]->(b) CHEAPEST 2 SUM e.w RETURN b",
               "MATCH ({id: 500})-[e*..4]->({id: 9000}) CHEAPEST SUM e.w RETURN e",
               "MATCH ({id: 500})-[*..3]->(b) RETURN DISTINCT b",
               "MATCH ({id: 9000})-[e | endNode(e).id <> 0]->({id: 0}) CHEAPEST 5 SUM e.w RETURN e",
           }) {
        INFO(state, ": ", query);
        CHECK_LT(stat(database.profile(fmt::format("CYPHER state={} {}", state, query)), "arcs"),
                 1500);
      }
    }
  }

  TEST_CASE_FIXTURE(Town, "the nearest k are the right ones") {
    std::vector<double> all = distancesFrom(graph, {}, 500);
    std::ranges::sort(all);
    CHECK_EQ(
        database.text(
            "MATCH ({id: 500})-[e]->(b) CHEAPEST SUM e.w AS d RETURN d ORDER BY d SKIP 3 LIMIT 20"),
        fmt::format("{}", fmt::join(all.begin() + 3, all.begin() + 23, "; ")));
  }

  TEST_CASE_FIXTURE(Town, "LIMIT stops a search for more paths than could ever be listed") {
    CHECK_EQ(database.rows(across("", "1000000000000") + " LIMIT 50").size(), 50);
    CHECK_EQ(
        database.rows("MATCH p = allShortestPaths(({id: 0})-[*]->({id: 7260})) RETURN p LIMIT 50")
            .size(),
        50);
  }

  TEST_CASE("a table with no index is read once") {
    TestDatabase database;
    Dice dice(3);
    const TestGraph graph = grid(dice, 30, 9);
    store(database, graph, {.indexes = false});
    const std::string query = "MATCH ({id: 0})-[e]-({id: 899}) CHEAPEST SUM e.w AS d RETURN d";
    CHECK_EQ(stat(database.profile(query), "arcs"), std::ssize(graph.edges));
  }

  TEST_CASE("a scan of the edges leaves out those whose ends are missing") {
    TestDatabase database;
    Dice dice(4);
    const TestGraph graph = grid(dice, 20, 9);
    for (const bool indexes : {true, false}) {
      store(database, graph, {.indexes = indexes, .danglingKeys = true});
      const std::vector<Row> rows =
          database.rows("MATCH (a)-[e]->(b) CHEAPEST SUM e.w AS d RETURN a.id, count(b), sum(d)");
      CHECK_EQ(std::ssize(rows), graph.nodes);
      for (const Row& row : rows) {
        const std::vector<double> totals = distancesFrom(graph, {}, row[0].as<int>());
        double sum = 0;
        for (const double total : totals) sum += std::isinf(total) ? 0 : total;
        CHECK_EQ(row[1].as<int>(), graph.nodes - std::ranges::count(totals, HUGE_VAL));
        CHECK_EQ(row[2].as<double>(), sum);
      }
    }
  }

  TEST_CASE("Prim's tree costs what Kruskal's does") {
    TestDatabase database;
    for (unsigned seed = 0; seed < 8; ++seed) {
      Dice dice(seed);
      TestGraph graph = randomGraph(dice, 60, 130, 9);
      store(database, graph, {.textKeys = seed % 2 == 0, .danglingKeys = true});
      const std::vector<double> reach = distancesFrom(graph, {.against = true}, 0);
      std::vector<int> parts(graph.nodes);
      std::iota(parts.begin(), parts.end(), 0);
      std::ranges::sort(graph.edges, {}, &TestEdge::cost);
      int count = 0;
      double sum = 0;
      for (const TestEdge& edge : graph.edges) {
        if (std::isinf(reach[edge.from]) || parts[edge.from] == parts[edge.to]) continue;
        std::ranges::replace(parts, int{parts[edge.from]}, int{parts[edge.to]});
        ++count;
        sum += edge.cost;
      }
      for (const char* state : {"memory", "sql"}) {
        CHECK_EQ(database.text(fmt::format(
                     "CYPHER state={} MATCH (a {{n: 0}}) CALL wend.spanningTree(a, 'edge', 'w') "
                     "YIELD relationship, cost RETURN count(DISTINCT relationship), sum(cost)",
                     state)),
                 fmt::format("{} | {}", count, sum));
      }
    }
  }
}

// These also run under ThreadSanitizer.
TEST_SUITE("threads") {
  TEST_CASE_FIXTURE(Town, "two threads run where they are allowed, and not inside BEGIN") {
    for (const std::string state : {"memory", "sql"}) {
      CHECK_EQ(stat(database.profile(across("threads=2 state=" + state)), "threads"), 2);
      CHECK_EQ(stat(database.profile(across("threads=1 state=" + state)), "threads"), 1);
    }
    database.wend().query("BEGIN");
    CHECK_EQ(stat(database.profile(across("threads=2")), "threads"), 1);
  }

  TEST_CASE_FIXTURE(Town,
                    "both threads see the statement's snapshot, whatever is written meanwhile") {
    const double best = distancesFrom(graph, {}, 0)[kLast];
    Result result = database.wend().query(across("threads=2"));
    database.sql("UPDATE edge SET w = 1");
    CHECK_EQ((*result.next())["d"].as<double>(), best);
  }

  TEST_CASE_FIXTURE(Town, "two threads leave undecided arcs to the evaluator") {
    const double best = distancesFrom(graph, {.onlyOpen = true}, 1)[kLast - 1];
    for (const char* state : {"memory", "sql"}) {
      const std::string query = fmt::format(
          "CYPHER threads=2 state={} MATCH ({{id: 1}})-[e | e.open]->({{id: {}}}) "
          "CHEAPEST SUM head([e.w]) AS d RETURN d",
          state, kLast - 1);
      CHECK_EQ(database.text(query), fmt::format("{}", best));
      CHECK_EQ(stat(database.profile(query), "threads"), 2);
    }
  }

  TEST_CASE_FIXTURE(Town, "a matrix shares its arcs and spreads over threads") {
    List ends;
    for (int i = 0; i < 12; ++i) ends.emplace_back(dice.below(graph.nodes));
    const std::string matrix =
        "MATCH (a)-[e]->(b) CHEAPEST SUM e.w AS d WHERE a.id IN $ends AND b.id IN $ends RETURN "
        "a.id, b.id, d";
    std::map<int, std::vector<double>> distances;
    for (const Value& end : ends)
      distances[end.as<int>()] = distancesFrom(graph, {}, end.as<int>());
    for (const char* options : {"threads=1", "threads=3", "strategy=supersteps"}) {
      const auto rows =
          database.rows(fmt::format("CYPHER {} {}", options, matrix), {{"ends", ends}});
      CHECK_EQ(rows.size(), ends.size() * ends.size());
      for (const Row& row : rows)
        CHECK_EQ(row["d"].as<double>(), distances[row[0].as<int>()][row[1].as<int>()]);
    }
    const Map stats = database.profile("CYPHER threads=3 " + matrix, {{"ends", ends}});
    CHECK_EQ(stat(stats, "threads"), 3);
    CHECK_LT(stat(stats, "arcs"), 2 * std::ssize(graph.edges));
  }

  TEST_CASE_FIXTURE(Town, "top n with bans gives the same on any number of threads") {
    List pairs;
    List bans;
    for (int i = 0; i < 12; ++i)
      pairs.emplace_back(List{dice.below(graph.nodes), dice.below(graph.nodes)});
    for (int i = 0; i < 10'000; ++i) {
      const int node = kSide + dice.below(graph.nodes - 2 * kSide);
      bans.emplace_back(List{node + dice.among({-1, 1}), node, node + dice.among({-kSide, kSide})});
    }
    const std::string query =
        " UNWIND $pairs AS x MATCH ({id: x[0]})-[e]->({id: x[1]}) CHEAPEST 3 SUM e.w AS d AVOID "
        "$bans RETURN x, d";
    const Map parameters = {{"pairs", pairs}, {"bans", bans}};
    CHECK_EQ(database.rows(query, parameters).size(), 36);
    CHECK_EQ(database.text("CYPHER threads=1" + query, parameters),
             database.text("CYPHER threads=2" + query, parameters));
    CHECK_EQ(stat(database.profile("CYPHER threads=2" + query, parameters), "threads"), 2);
  }
}

}  // namespace wend::test
