// Shards, standbys and a pool, as scripts/with-cluster starts them.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <sstream>
#include <thread>

#include "core/utility.hpp"
#include "runtime/backend/standbys.hpp"
#include "tests/support/examination.hpp"

namespace wend::test {
namespace {

constexpr const char* kGraph =
    "CREATE OR REPLACE TEMPORARY PROPERTY GRAPH g VERTEX TABLES (node KEY (id)) EDGE TABLES (edge "
    "KEY (n) SOURCE KEY (src) REFERENCES node (id) DESTINATION KEY (dst) REFERENCES node (id))";

/// The servers that a variable names, each with the test's schema as its default.
std::vector<std::string> urisIn(const char* variable, TestDatabase& database) {
  const char* all = std::getenv(variable);
  std::istringstream words(all != nullptr ? all : "");
  std::vector<std::string> uris;
  for (std::string uri; words >> uri;) {
    uris.push_back(uri + database.location().substr(database.location().rfind('&')));
  }
  REQUIRE_FALSE(uris.empty());
  return uris;
}

Value sqlOn(const std::string& uri, const std::string& statement) {
  const Interrupt interrupt;
  const auto rows = connect(uri, {}, interrupt)->rows({statement, {}, {ColumnType::Text}});
  return rows.empty() ? Value() : rows[0][0];
}

struct Cluster {
  /// Moves a table's rows to the shards.
  void shard(const std::string& table, const std::string& by, const std::string& indexed) {
    const std::string columns = database.sql(fmt::format(
        "SELECT string_agg(attname || ' ' || format_type(atttypid, NULL), ', ' ORDER BY attnum) "
        "FROM pg_attribute WHERE attrelid = '{}'::regclass AND attnum > 0",
        table))[0];
    database.sql(fmt::format("ALTER TABLE {} RENAME TO whole", table));
    database.sql(fmt::format("CREATE TABLE {} ({}) PARTITION BY HASH ({})", table, columns, by));
    for (int number = 0; const std::string& uri : shards) {
      sqlOn(uri, fmt::format("DO $$ BEGIN CREATE SCHEMA IF NOT EXISTS {0}; DROP TABLE IF EXISTS "
                             "{1}; CREATE TABLE {1} ({2}); CREATE INDEX ON {1} ({3}); "
                             "CREATE INDEX ON {1} ({4}); END $$",
                             schema, table, columns, by, indexed));
      database.sql(
          fmt::format("CREATE FOREIGN TABLE {0}_{1} PARTITION OF {0} FOR VALUES WITH (MODULUS 3, "
                      "REMAINDER {1}) "
                      "SERVER shard_{1} OPTIONS (table_name '{0}')",
                      table, number++));
    }
    database.sql(fmt::format("INSERT INTO {} SELECT * FROM whole", table));
    database.sql("DROP TABLE whole");
    database.wend().query(kGraph);
  }

  /// How many rows the shards send during the query.
  int rowsSent(const std::string& query) {
    for (const std::string& uri : shards) {
      sqlOn(uri, "CREATE EXTENSION IF NOT EXISTS pg_stat_statements SCHEMA public");
      sqlOn(uri, "SELECT public.pg_stat_statements_reset()");
    }
    REQUIRE_EQ(database.rows(query).size(), 1);
    int rows = 0;
    for (const std::string& uri : shards) {
      rows += std::stoi(sqlOn(uri,
                              "SELECT coalesce(sum(rows), 0) FROM public.pg_stat_statements "
                              "WHERE query LIKE 'FETCH%'")
                            .as<std::string>());
    }
    return rows;
  }

  void awaitStandbys() {
    const std::string place = database.sql("SELECT pg_current_wal_flush_lsn()")[0];
    for (const std::string& uri : standbys) {
      while (sqlOn(uri, fmt::format("SELECT pg_last_wal_replay_lsn() >= '{}'", place)) != "t") {
        std::this_thread::sleep_for(std::chrono::milliseconds(5));
      }
    }
  }

  void reopen(const std::string& location, const OpenOptions& options = {}) {
    database.wend() = Database(location, options);
    database.wend().query(kGraph);
  }

  void examineSome(int count) {
    for (int i = 0; i < count; ++i) examine(database, dice, graph, {});
  }

  /// Another program changes edges, and the index `ix` must go on serving with no REFRESH.
  void examineLiveIndex() {
    for (int i = 0; i < 5; ++i) {
      const int edge = dice.below(static_cast<int>(graph.edges.size()));
      graph.edges[edge].cost = dice.below(3);
      database.sql(
          fmt::format("UPDATE edge SET w = {} WHERE n = {}", graph.edges[edge].cost, edge));
      awaitStandbys();
      for (const Notice& notice : examine(database, dice, graph, {.index = Rules()})) {
        CHECK_EQ(notice.message.find("path index"), std::string::npos);
      }
    }
  }

  TestDatabase database;
  std::string schema = database.sql("SELECT current_schema()")[0];
  std::vector<std::string> shards = urisIn("WEND_SHARDS", database);
  std::vector<std::string> standbys = urisIn("WEND_STANDBYS", database);
  Dice dice{11};
  TestGraph graph = grid(dice, 10, 20);
};

/// The totals from every node to the last, by wend and by the oracle.
struct Replicated : Cluster {
  static constexpr const char* kBulk =
      "UNWIND range(0, 99) AS i MATCH p = ({id: i})-[e]->({id: 99 - i}) CHEAPEST SUM e.w AS d "
      "RETURN i, d, reduce(sum = 0, x IN e | sum + x.w)";

  Replicated() {
    store(database, graph);
    awaitStandbys();
    reopen(database.location(), {.replicas = standbys});
  }

  /// Gives the notices.
  std::string checkBulk(const std::function<void()>& afterFirstRow = [] {}) {
    Result result = database.wend().query(kBulk);
    std::size_t count = 0;
    for (const Row& row : result) {
      const int from = row[0].as<int>();
      CHECK_EQ(row[1].as<double>(), distancesFrom(graph, {}, from)[99 - from]);
      CHECK_EQ(row[2], row[1]);
      if (++count == 1) afterFirstRow();
    }
    CHECK_EQ(count, 100);
    std::string notices;
    for (const Notice& notice : result.notices()) notices += notice.message + '\n';
    return notices;
  }
};

}  // namespace

TEST_SUITE("cluster") {
  TEST_CASE_FIXTURE(Cluster, "searches on shards agree with the oracle") {
    for (unsigned seed = 0; seed < seeds(40); ++seed) {
      INFO("seed ", seed);
      Dice own(seed);
      TestGraph small = randomGraph(own, 6, 10, 9);
      store(database, small, randomForm(own, small));
      shard("edge", "src", "dst");
      if (seed % 2 == 1) shard("node", "id", "n");
      for (int i = 0; i < 6; ++i) examine(database, own, small, {.small = true});
    }
  }

  TEST_CASE_FIXTURE(Cluster, "only the frontier's arcs leave the shards") {
    store(database, grid(dice, 60, 20));
    shard("edge", "src", "dst");
    for (const bool nodesToo : {false, true}) {
      if (nodesToo) shard("node", "id", "n");
      for (const char* options : {"state=memory", "state=sql", "strategy=supersteps state=memory",
                                  "strategy=supersteps state=sql"}) {
        INFO(options, ", with nodes on the shards too: ", nodesToo);
        const int rows = rowsSent(
            fmt::format("CYPHER {} MATCH p = ({{id: 1830}})-[e | endNode(e).n > 0]->({{id: 1831}}) "
                        "CHEAPEST SUM e.w RETURN p",
                        options));
        CHECK_GT(rows, 0);
        CHECK_LT(rows, 1000);
      }
    }
  }

  TEST_CASE_FIXTURE(Cluster,
                    "the shards are asked side by side, and each arc is joined to its node alone") {
    store(database, graph);
    shard("edge", "src", "dst");
    const auto plan =
        database.rows("EXPLAIN MATCH ({id: 1})-[e]->({id: 2}) CHEAPEST SUM e.w RETURN e");
    const Row* search =
        findIf(plan, [](const Row& row) { return row["operator"] == "CheapestPaths"; });
    REQUIRE(search != nullptr);
    database.sql("PREPARE expansion AS " + (*search)["sql"].as<List>().at(0).as<std::string>());
    const auto lines = database.sql("EXPLAIN EXECUTE expansion('{1, 12, 23, 34, 45, 56, 67, 78}')");
    const std::string steps = fmt::format("{}", fmt::join(lines, "\n"));
    CHECK(says(steps, "Async Foreign Scan"));
    CHECK(says(steps, "id = e.src"));
    CHECK_EQ(steps.find("Join"), std::string::npos);
  }

  TEST_CASE_FIXTURE(Cluster, "a hot standby answers in both states, and by a path index") {
    store(database, graph);
    database.wend().query("DROP PROPERTY GRAPH g");
    database.wend().query("CREATE" +
                          std::string(kGraph).substr(std::string(kGraph).find(" PROPERTY")));
    database.wend().query("CREATE PATH INDEX ix FOR ()-[e]->() SUM e.w USING HIERARCHY");
    awaitStandbys();
    database.wend() = Database(standbys[0]);
    for (int i = 0; i < 10; ++i) examine(database, dice, graph, {.index = Rules()});
    examineLiveIndex();
    database.wend().set("index", "none");
    examineSome(30);
    CHECK(
        says(errorOf([&] { database.rows("MATCH (n {id: 1}) SET n.n = 5"); }).what(), "read-only"));
  }

  TEST_CASE_FIXTURE(Cluster, "a pool by transaction serves searches, writes and path indexes") {
    store(database, graph);
    database.sql("ALTER DATABASE postgres SET search_path = " + schema);
    const std::string pool = urisIn("WEND_POOL", database)[0];
    const std::string location = pool.substr(0, pool.rfind('&'));
    Database other(location);
    Database::Transaction holdsAServer = other.begin();
    reopen(location);
    examineSome(5);
    holdsAServer.rollback();
    examineSome(15);
    database.wend().query("DROP PROPERTY GRAPH g");
    other.query("CREATE" + std::string(kGraph).substr(std::string(kGraph).find(" PROPERTY")));
    other.query("CREATE PATH INDEX ix FOR ()-[e]->() SUM e.w USING HIERARCHY");
    graph.edges[0].cost = 0;
    database.wend().query("MATCH ()-[e {n: 0}]->() SET e.w = 0");
    other.query("REFRESH PATH INDEX ix");
    for (int i = 0; i < 10; ++i) examine(database, dice, graph, {.index = Rules()});
    examineLiveIndex();
    database.sql("ALTER DATABASE postgres RESET search_path");
  }

  TEST_CASE_FIXTURE(Replicated, "bulk pairs are spread over the replicas") {
    CHECK_EQ(checkBulk(), "");
    const auto spread = database.profile(kBulk).at("onReplicas").as<int>();
    CHECK_GE(spread, 2);
    CHECK_LT(spread, 100);
    examineSome(20);
  }

  TEST_CASE_FIXTURE(Replicated, "the pairs of a replica that fails on the way are done elsewhere") {
    CHECK(says(checkBulk([&] {
                 sqlOn(standbys[1],
                       "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity "
                       "WHERE application_name = 'wend' AND pid <> pg_backend_pid()");
               }),
               "the pairs of replica 2 were done elsewhere"));
    CHECK_EQ(checkBulk(), "");
  }

  TEST_CASE_FIXTURE(Replicated, "a replica that lags behind gives no old answer") {
    sqlOn(standbys[0], "SELECT pg_wal_replay_pause()");
    database.sql("UPDATE edge SET w = w * 2");
    for (TestEdge& edge : graph.edges) edge.cost *= 2;
    CHECK(says(checkBulk(), "replica 1 were done elsewhere: it lags behind"));
    sqlOn(standbys[0], "SELECT pg_wal_replay_resume()");
  }

  TEST_CASE_FIXTURE(Replicated, "a log that ends in the middle of a record is no lag") {
    const std::string start = database.sql("SELECT pg_current_wal_insert_lsn()")[0];
    database.sql("SELECT pg_logical_emit_message(false, 'padding', repeat('x', 30000))");
    while (database.sql("SELECT (pg_current_wal_flush_lsn() > '" + start + "')::int")[0] != "1") {
      std::this_thread::sleep_for(std::chrono::milliseconds(5));
    }
    CHECK_EQ(checkBulk(), "");
  }

  TEST_CASE_FIXTURE(Replicated, "a commit that is not yet flushed is seen on the replicas") {
    database.sql("SET synchronous_commit = off");
    for (int round = 0; round < 5; ++round) {
      database.sql("UPDATE edge SET w = w * 2");
      for (TestEdge& edge : graph.edges) edge.cost *= 2;
      // The commit stays unsent for up to 200 ms, by the default of wal_writer_delay.
      const Interrupt interrupt;
      const auto primary = connect(database.location(), {.replicas = standbys}, interrupt);
      database.sql(fmt::format("COMMENT ON TABLE edge IS '{}'", round));
      Standby standby(*primary, 0);
      const SqlStatement comment{
          "SELECT obj_description('edge'::regclass)", {}, {ColumnType::Text}};
      CHECK_EQ(standby.begin(LogPosition::of(*primary), interrupt).rows(comment)[0][0],
               Value(std::to_string(round)));
      CHECK_EQ(checkBulk(), "");
    }
  }

  TEST_CASE_FIXTURE(Replicated, "a transaction that stays open is no lag") {
    database.sql("BEGIN");
    database.sql("UPDATE edge SET w = w * 2");
    sqlOn(database.location(), "CREATE TABLE later ()");
    database.sql("UPDATE edge SET w = w * 2");
    CHECK_EQ(checkBulk(), "");
    database.sql("ROLLBACK");
  }

  TEST_CASE_FIXTURE(Replicated, "replicas read times in the primary's zone") {
    database.sql("ALTER TABLE edge ADD opened timestamptz DEFAULT '2025-01-01 02:00Z'");
    reopen(database.location() + "%20-cTimeZone%3DAmerica/New_York", {.replicas = standbys});
    const std::string query =
        "UNWIND range(0, 99) AS i MATCH ({id: i})-[e | e.opened STARTS WITH '2024']->({id: 99 - "
        "i}) "
        "CHEAPEST SUM e.w RETURN count(*)";
    CHECK_EQ(database.text(query), "100");
    CHECK_GT(database.profile(query).at("onReplicas").as<int>(), 0);
  }

  TEST_CASE_FIXTURE(Replicated, "a server that is no standby, or is not there, is passed over") {
    const std::string nowhere = "postgresql://me:secret@/db?host=" + database.file("no", "");
    reopen(database.location(), {.replicas = {shards[0], nowhere}});
    const std::string notices = checkBulk();
    CHECK(says(notices, "replica 1 were done elsewhere: it is no standby"));
    CHECK(says(notices, "replica 2 were done elsewhere: cannot connect"));
    CHECK_EQ(notices.find("secret"), std::string::npos);
  }

  TEST_CASE_FIXTURE(Replicated, "replicas are left out where they could not see a write") {
    const Database::Transaction transaction = database.wend().begin();
    database.wend().query("MATCH ()-[e]->() SET e.w = e.w * 3");
    for (TestEdge& edge : graph.edges) edge.cost *= 3;
    CHECK_EQ(checkBulk(), "");
  }
}

}  // namespace wend::test
