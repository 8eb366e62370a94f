// A connection keeps arcs between statements, and they never outlive the rows that they came from.
#include <fmt/format.h>

#include <thread>

#include "parser/parser.hpp"
#include "runtime/api/session.hpp"
#include "tests/support/examination.hpp"

namespace wend::test {
namespace {

/// Runs the query as a session does, and counts the arcs that it reads from the database.
std::int64_t arcsReadBy(Connection& connection, Catalog& catalog, const std::string& query,
                        const Map& parameters) {
  const Interrupt interrupt;
  Context context{connection, interrupt, catalog.open(std::nullopt)};
  const ast::Statement statement = parse(query);
  const Plan plan =
      planQuery(std::get<ast::Query>(statement.body), context.graph, parameters, {interrupt});
  Execution execution(context, plan.slots, false);
  std::vector<List> start = {List(plan.slots)};
  for (Rows rows = runPipeline(execution, plan.steps, eachOf(start)); rows.next() != nullptr;) {
  }
  REQUIRE_EQ(execution.searches.size(), 1);
  return execution.searches.begin()->second.counters.arcs;
}

struct Village {
  Village() {
    store(database, graph, {.edgeKey = false});
    run(kTestGraph);
  }

  void run(const std::string& statement) const { session->query(statement, {}); }

  static std::string queryOf(const Rules& rules) {
    return fmt::format(
        "MATCH ({{id: $from}})-[e | e.open OR $all]-{}({{id: $to}}) CHEAPEST SUM e.w AS d "
        "RETURN d, reduce(sum = 0, x IN e | sum + x.w)",
        rules.against ? "" : ">");
  }
  Map parametersOf(const Rules& rules, int from) const {
    return {{"from", from}, {"to", graph.nodes - 1}, {"all", !rules.onlyOpen}};
  }

  /// Asks often enough for all arcs to be kept.
  void checkTotals(const Rules& rules = {}) const {
    for (int from = 0; from < graph.nodes; from += 29) {
      const double total = distancesFrom(graph, rules, from)[graph.nodes - 1];
      std::string text;
      for (const Row& row : session->query(queryOf(rules), parametersOf(rules, from))) {
        text += textOf(row);
      }
      REQUIRE_EQ(text, total == INFINITY ? "" : fmt::format("{0} | {0}", total));
    }
  }

  /// The same, and then the arcs must indeed be kept, or a later check of them would prove nothing.
  void check(const Rules& rules = {}) const {
    checkTotals(rules);
    session->inspect([&](Connection& connection, Catalog& catalog) {
      const auto read = [&] {
        return arcsReadBy(connection, catalog, queryOf(rules), parametersOf(rules, 0));
      };
      // A commit by any other test on the server drops them, so there both runs share a snapshot.
      if (onPostgres) read();
      REQUIRE_EQ(read(), 0);
    });
  }

  /// By PROFILE, after a commit that touches no table. For PostgreSQL.
  std::int64_t arcsReadAfterCommit() {
    database.sql("SELECT pg_current_xact_id()::text");
    std::int64_t arcs = -1;
    for (const Row& row : session->query("PROFILE " + queryOf({}), parametersOf({}, 0))) {
      const Map& stats = row["stats"].as<Map>();
      if (stats.contains("arcs")) arcs = stats.at("arcs").as<std::int64_t>();
    }
    REQUIRE_GE(arcs, 0);
    return arcs;
  }

  /// Checks the totals, and searches until a census spares all probes but the first. None can be
  /// taken while another test has a transaction that is older than the rows.
  void checkAcrossCommits() {
    checkTotals();
    for (int tries = 0; arcsReadAfterCommit() > 10; ++tries) {
      REQUIRE_LT(tries, 2000);
      if (tries > 100) std::this_thread::sleep_for(std::chrono::milliseconds(100));
    }
    checkTotals();
  }

  void scale(int factor) {
    for (TestEdge& edge : graph.edges) edge.cost *= factor;
  }

  TestDatabase database;
  Dice dice{3};
  TestGraph graph = grid(dice, 20, 50);
  std::shared_ptr<Session> session = std::make_shared<Session>(database.location(), OpenOptions());
};

}  // namespace

TEST_SUITE("large") {
  TEST_CASE_FIXTURE(Village, "a search reads no arc that an earlier one has kept") {
    session->inspect([&](Connection& connection, Catalog& catalog) {
      CHECK_GT(arcsReadBy(connection, catalog, queryOf({}), parametersOf({}, 0)), 100);
      CHECK_EQ(arcsReadBy(connection, catalog, queryOf({}), parametersOf({}, 0)), 0);
    });
  }

  TEST_CASE_FIXTURE(Village, "kept arcs go with any commit, by wend or by another program") {
    check();
    database.sql("UPDATE edge SET w = w * 2");
    scale(2);
    check();
    run("MATCH ()-[e]->() SET e.w = e.w * 3");
    scale(3);
    check();
  }

  TEST_CASE_FIXTURE(Village, "arcs of a transaction that is rolled back are not kept") {
    check();
    const TestGraph before = graph;
    run("BEGIN");
    run("MATCH ()-[e]->() SET e.w = e.w * 2");
    scale(2);
    checkTotals();
    run("ROLLBACK");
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
    CHECK_EQ(database.profile("CYPHER state=sql " + queryOf({}), parametersOf({}, 0)).at("state"),
             Value("sql"));
    for (int i = 0; i < 30; ++i) examine(database, dice, graph, {});
  }
}

TEST_SUITE("postgres") {
  TEST_CASE_FIXTURE(Village, "arcs outlive commits elsewhere, but no change of their own tables") {
    checkAcrossCommits();
    SUBCASE("an update") {
      database.sql("UPDATE edge SET w = w * 2");
      scale(2);
    }
    SUBCASE("a deletion") {
      database.sql("DELETE FROM edge WHERE src = 29");
      std::erase_if(graph.edges, [](const TestEdge& edge) { return edge.from == 29; });
    }
    SUBCASE("a node that no path needs") { database.sql("INSERT INTO node (id) VALUES (-1)"); }
    SUBCASE("new physical ids") { database.sql("VACUUM FULL edge"); }
    SUBCASE("a column that is made anew, with no row written") {
      database.sql("ALTER TABLE edge DROP COLUMN w, ADD COLUMN w bigint DEFAULT 7");
      for (TestEdge& edge : graph.edges) edge.cost = 7;
    }
    CHECK_GT(arcsReadAfterCommit(), 10);
    checkTotals();
  }

  TEST_CASE_FIXTURE(Village, "a census sees a write that began before it and commits after it") {
    while (!database
                .sql("SELECT n FROM edge WHERE age(xmin) <= "
                     "age(pg_snapshot_xmin(pg_current_snapshot())::xid) LIMIT 1")
                .empty()) {
      std::this_thread::sleep_for(std::chrono::milliseconds(100));
    }
    database.wend().query("BEGIN");
    database.wend().query("MATCH ()-[e]->() SET e.w = e.w * 2");
    checkAcrossCommits();
    database.wend().query("COMMIT");
    scale(2);
    checkTotals();
  }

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
