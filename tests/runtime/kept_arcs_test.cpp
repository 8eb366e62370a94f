// Arcs that a connection keeps between statements never outlive the rows that they came from.
#include <fmt/format.h>

#include "tests/support/examination.hpp"

namespace wend::test {
namespace {

struct Village {
  Village() { store(database, graph, {.edgeKey = false}); }

  /// Asks often enough for all arcs to be kept.
  void check(const Rules& rules = {}) {
    for (int from = 0; from < graph.nodes; from += 29) {
      const double total = distancesFrom(graph, rules, from)[graph.nodes - 1];
      REQUIRE_EQ(
          database.text(fmt::format("MATCH ({{id: $from}})-[e | e.open OR $all]-{}({{id: $to}}) "
                                    "CHEAPEST SUM e.w AS d "
                                    "RETURN d, reduce(sum = 0, x IN e | sum + x.w)",
                                    rules.against ? "" : ">"),
                        {{"from", from}, {"to", graph.nodes - 1}, {"all", !rules.onlyOpen}}),
          total == INFINITY ? "" : fmt::format("{0} | {0}", total));
    }
  }

  void scale(int factor) {
    for (TestEdge& edge : graph.edges) edge.cost *= factor;
  }

  TestDatabase database;
  Dice dice{3};
  TestGraph graph = grid(dice, 20, 50);
};

}  // namespace

TEST_SUITE("large") {
  TEST_CASE_FIXTURE(Village, "kept arcs go with any commit, by wend or by another program") {
    check();
    database.sql("UPDATE edge SET w = w * 2");
    scale(2);
    check();
    database.wend().query("MATCH ()-[e]->() SET e.w = e.w * 3");
    scale(3);
    check();
  }

  TEST_CASE_FIXTURE(Village, "arcs of a transaction that is rolled back are not kept") {
    check();
    const TestGraph before = graph;
    Database::Transaction transaction = database.wend().begin();
    database.wend().query("MATCH ()-[e]->() SET e.w = e.w * 2");
    scale(2);
    check();
    transaction.rollback();
    graph = before;
    check();
  }

  TEST_CASE_FIXTURE(Village, "kept arcs go when rows get new physical ids") {
    database.sql("DELETE FROM edge WHERE n < 40");
    graph.edges.erase(graph.edges.begin(), graph.edges.begin() + 40);
    check();
    database.sql(onPostgres ? "VACUUM FULL edge" : "VACUUM");
    check();
  }

  TEST_CASE_FIXTURE(Village, "kept arcs serve no other selector or direction") {
    for (int round = 0; round < 2; ++round) {
      for (const Rules& rules : {Rules(), Rules{.onlyOpen = true}, Rules{.against = true}})
        check(rules);
    }
  }

  TEST_CASE_FIXTURE(Village, "a connection that only reads keeps its state in a file of its own") {
    database.wend() = Database(database.location(), {.readOnly = true});
    database.wend().query(
        "CREATE TEMPORARY PROPERTY GRAPH g VERTEX TABLES (node KEY (id)) EDGE TABLES (edge "
        "SOURCE KEY (src) REFERENCES node (id) DESTINATION KEY (dst) REFERENCES node (id))");
    for (int i = 0; i < 30; ++i) examine(database, dice, graph, {});
  }
}

TEST_SUITE("postgres") {
  TEST_CASE_FIXTURE(Village, "arcs are not kept from a view, which may change by itself") {
    database.sql("CREATE SEQUENCE clock");
    database.sql("SELECT nextval('clock')");
    database.sql("CREATE VIEW timed AS SELECT n, src, dst, last_value AS w FROM edge, clock");
    database.wend().query(
        "CREATE OR REPLACE TEMPORARY PROPERTY GRAPH g EDGE TABLES (timed KEY (n) "
        "SOURCE KEY (src) DESTINATION KEY (dst))");
    for (int time = 1; time < 4; ++time) {
      CHECK_EQ(database.text("MATCH ({id: 0})-[e]->({id: 1}) CHEAPEST SUM e.w AS d RETURN d"),
               std::to_string(time));
      database.sql("SELECT nextval('clock')");
    }
  }
}

}  // namespace wend::test
