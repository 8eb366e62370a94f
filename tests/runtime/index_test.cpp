// Path indexes: when they are chosen, and that no write gets past them.
#include <fmt/format.h>

#include "tests/support/oracle.hpp"

namespace wend::test {
namespace {

constexpr const char* kRoute = "MATCH ({id: 1})-[e]->({id: 3}) CHEAPEST SUM e.km AS d RETURN d";
constexpr const char* kRoads =
    "CREATE TABLE road (id integer PRIMARY KEY, src integer, dst integer, km integer)";
constexpr const char* kRows =
    "INSERT INTO road VALUES (1, 1, 2, 1), (2, 2, 3, 1), (3, 1, 3, 9), (4, 7, 8, 1)";

struct Roads {
  void index(const std::vector<std::string>& tables = {kRoads}) {
    for (const std::string& statement : tables) database.sql(statement);
    database.sql(kRows);
    database.wend().query(
        "CREATE PROPERTY GRAPH g EDGE TABLES (road SOURCE KEY (src) DESTINATION KEY (dst))");
    database.wend().query("CREATE PATH INDEX ix FOR ()-[e]->() SUM e.km");
  }

  Value used() { return database.profile(kRoute).at("index"); }

  /// The writes must make the index stale, and a refresh bring it back.
  void expectAfter(const std::vector<std::string>& writes, const std::string& total) {
    REQUIRE_EQ(used(), Value("ix"));
    for (const std::string& write : writes) database.sql(write);
    INFO(writes.back());
    CHECK_EQ(database.text(kRoute), total);
    CHECK_EQ(database.rows("SHOW PATH INDEXES").at(0)["stale"], Value(true));
    database.wend().query("REFRESH PATH INDEX ix");
    CHECK_EQ(database.text(kRoute), total);
    CHECK_EQ(used(), Value("ix"));
  }

  /// The tables, triggers and functions of all indexes.
  std::size_t objects() {
    return database
        .sql(onPostgres
                 ? "SELECT relname FROM pg_class WHERE pg_table_is_visible(oid) AND relname ~ "
                   "'^wend_path_[0-9a-f]{12}' UNION ALL SELECT proname FROM pg_proc WHERE "
                   "pg_function_is_visible(oid) AND proname ~ '^wend_path_'"
                 : "SELECT name FROM sqlite_schema WHERE name GLOB 'wend_path_[0-9a-f]*'")
        .size();
  }

  TestDatabase database;
};

struct IndexedTown {
  IndexedTown() {
    store(database, graph);
    database.wend().query("DROP PROPERTY GRAPH g");
    database.wend().query(
        "CREATE PROPERTY GRAPH g VERTEX TABLES (node) EDGE TABLES (edge SOURCE KEY (src) "
        "REFERENCES node (id) DESTINATION KEY (dst) REFERENCES node (id))");
  }

  static std::string across(const std::string& options, const std::string& edge = "e",
                            const std::string& rest = "SUM e.w AS d") {
    return fmt::format("CYPHER {} MATCH ({{id: 0}})-[{}]->({{id: 3599}}) CHEAPEST {} RETURN d",
                       options, edge, rest);
  }
  std::int64_t count(const std::string& query, const char* name) {
    return database.profile(query).at(name).as<std::int64_t>();
  }

  TestDatabase database;
  Dice dice{3};
  TestGraph graph = grid(dice, 60, 100);
};

}  // namespace

TEST_SUITE("indexes") {
  TEST_CASE_FIXTURE(Roads, "a table that is dropped and made again counts as changed") {
    index();
    const std::size_t before = objects();
    expectAfter({"DROP TABLE road", kRoads, "INSERT INTO road VALUES (1, 1, 3, 4)"}, "4");
    expectAfter({"ALTER TABLE road RENAME TO old", kRoads, kRows}, "2");
    CHECK_EQ(objects(), before);
    database.wend().query("DROP PATH INDEX ix");
    CHECK_EQ(objects(), 0);
    database.sql("DELETE FROM road");
    database.sql("DELETE FROM old");
  }

  TEST_CASE_FIXTURE(Roads, "a graph that is declared anew counts as changed") {
    index();
    database.wend().query(
        "CREATE OR REPLACE PROPERTY GRAPH g EDGE TABLES (road SOURCE KEY (dst) DESTINATION KEY "
        "(src))");
    CHECK_EQ(database.text(kRoute), "");
    database.wend().query("DROP PROPERTY GRAPH g");
    CHECK_EQ(objects(), 0);
  }

  TEST_CASE_FIXTURE(Roads, "renaming a column breaks no write") {
    index();
    expectAfter(
        {"ALTER TABLE road RENAME COLUMN km TO miles", "UPDATE road SET miles = 5 WHERE id = 1",
         "INSERT INTO road VALUES (9, 8, 9, 1)", "ALTER TABLE road RENAME COLUMN miles TO km"},
        "6");
  }

  TEST_CASE_FIXTURE(Roads, "a refresh that is rolled back leaves no trace") {
    index();
    database.sql("UPDATE road SET km = 3 WHERE id = 1");
    database.wend().query("BEGIN");
    database.wend().query("REFRESH PATH INDEX ix");
    CHECK_EQ(used(), Value("ix"));
    database.wend().query("ROLLBACK");
    CHECK_EQ(database.rows("SHOW PATH INDEXES").at(0)["stale"], Value(true));
    CHECK_EQ(database.text(kRoute), "4");
  }

  TEST_CASE_FIXTURE(Roads, "a full refresh takes in what no trigger has recorded") {
    index();
    const std::string id = database.sql("SELECT id FROM wend_path_indexes").at(0);
    database.sql("UPDATE road SET km = 3 WHERE id = 1");
    database.sql(fmt::format("DELETE FROM wend_path_{}_changes", id));
    database.wend().query("REFRESH PATH INDEX ix");
    REQUIRE_EQ(database.text(kRoute), "2");
    database.wend().query("REFRESH PATH INDEX ix FULL");
    CHECK_EQ(database.text(kRoute), "4");
    CHECK_EQ(used(), Value("ix"));
  }

  TEST_CASE_FIXTURE(Roads, "a newer format and damaged rows are refused") {
    index();
    const std::string id = database.sql("SELECT id FROM wend_path_indexes").at(0);
    database.sql(fmt::format("UPDATE wend_path_{}_nodes1 SET packed = '~~~~?~'", id));
    CHECK(says(errorOf([&] { database.rows(kRoute); }).hint(), "drop the index"));
    database.sql("UPDATE wend_path_indexes SET format = 99");
    CHECK(says(errorOf([&] { database.rows(kRoute); }).what(), "format 99"));
    CHECK_EQ(database.text(fmt::format("CYPHER index=none {}", kRoute)), "2");
  }

  TEST_CASE_FIXTURE(IndexedTown, "one hierarchy serves every query that only takes paths away") {
    database.wend().query("CREATE PATH INDEX ix FOR ()-[road]->() SUM road.w");
    for (const auto& form : std::vector<std::pair<std::string, std::string>>{
             {"e", "SUM e.w AS d"},
             {"e | e.n % 50 <> 7", "SUM e.w AS d"},
             {"e", "5 SUM e.w AS d"},
             {"e*..500", "SUM e.w AS d"},
             {"e", "SUM e.w AS d AVOID [[0, 1], [61]]"}}) {
      const auto with = [&](const char* options) {
        return across(options, form.first, form.second);
      };
      INFO(with(""));
      CHECK_EQ(database.text(with("")), database.text(with("index=none")));
      CHECK_EQ(database.profile(with("index=ix")).at("index"), Value("ix"));
      CHECK_LT(2 * count(with("index=ix"), "visited"), count(with("index=none"), "visited"));
    }
    CHECK_EQ(database.profile(across("")).at("strategy"), Value("hierarchy"));
    CHECK_EQ(database.profile(across("strategy=set")).at("index"), Value());
    CHECK_EQ(database.text(across("index=ix", "e | endNode(e).id <> 3599")), "");
  }

  TEST_CASE_FIXTURE(IndexedTown, "EXPLAIN says why each index is used or passed over") {
    database.wend().query("CREATE PATH INDEX hops FOR ()-[e]->() SUM 1 USING LANDMARKS 2");
    database.wend().query("CREATE PATH INDEX tiny FOR ()-[e]->() SUM e.w USING SEGMENTS 1");
    database.wend().query("CREATE PATH INDEX best FOR ()-[e]->() SUM e.w");
    std::string details;
    for (const Row& row : database.rows("EXPLAIN " + across("")))
      details += row["details"].as<std::string>();
    CHECK(says(details, "hierarchy on the index `best`, since a long search should take"));
    CHECK(says(details, "passed over the index `hops`: its cost is 1"));
    CHECK(says(details, "passed over the index `tiny`: it should take"));
  }

  TEST_CASE_FIXTURE(IndexedTown, "segments take fewer rounds than sets of nearest nodes") {
    database.wend().query("CREATE PATH INDEX ix FOR ()-[e]->() SUM e.w USING SEGMENTS 60");
    CHECK_LT(10 * count(across("strategy=segments"), "rounds"),
             count(across("strategy=set"), "rounds"));
    CHECK_EQ(database.text(across("strategy=segments memory=1MB")),
             database.text(across("index=none")));
    CHECK(says(
        errorOf([&] { database.rows(across("strategy=segments", "e", "2 SUM e.w AS d")); }).what(),
        "more than the cheapest path"));
  }

  TEST_CASE_FIXTURE(IndexedTown, "an index gives way to a plain search where memory is short") {
    const auto ask = [&](const std::string& options, const std::string& count) {
      return database.text(fmt::format(
          "CYPHER {} MATCH (a) WHERE a.id IN [0, 1830] MATCH (b) WHERE b.id IN [0, 9, 65, 1900] "
          "MATCH (a)-[e]->(b) CHEAPEST {} SUM e.w AS d RETURN a.id, b.id, d ORDER BY a.id, b.id, d",
          options, count));
    };
    for (const char* kind : {"HIERARCHY", "LANDMARKS", "SEGMENTS", "WEIGHT PARTITIONS"}) {
      INFO(kind);
      database.wend().query(
          fmt::format("CREATE PATH INDEX ix FOR ()-[e]->() SUM e.w USING {}", kind));
      for (const std::string memory : {"64kB", "256kB", "512kB"}) {
        CHECK_EQ(ask("index=ix memory=" + memory, ""), ask("index=none memory=" + memory, ""));
      }
      database.wend().query("DROP PATH INDEX ix");
    }
  }

  TEST_CASE_FIXTURE(IndexedTown, "a notice says that the index has given way") {
    database.wend().query("CREATE PATH INDEX ix FOR ()-[e]->() SUM e.w USING HIERARCHY");
    Result result = database.wend().query(across("index=ix memory=256kB"));
    CHECK_EQ((*result.next())["d"].as<double>(), distancesFrom(graph, {}, 0).back());
    CHECK(says(result.notices().at(0).message, "goes on without the path index `ix`"));
  }

  TEST_CASE_FIXTURE(IndexedTown, "a hierarchy's rows are kept until it is refreshed") {
    database.wend().query("CREATE PATH INDEX ix FOR ()-[e]->() SUM e.w USING HIERARCHY");
    CHECK_GT(count(across("index=ix"), "arcs"), 0);
    CHECK_EQ(count(across("index=ix"), "arcs"), 0);
    database.sql("UPDATE edge SET w = w + 1 WHERE n = 0");
    database.wend().query("REFRESH PATH INDEX ix");
    CHECK_GT(count(across("index=ix"), "arcs"), 0);
  }

  TEST_CASE_FIXTURE(IndexedTown, "free edges do not multiply the segments") {
    database.sql("UPDATE edge SET w = 0 WHERE n % 10 <> 0");
    database.wend().query(
        "CYPHER timeout=60s CREATE PATH INDEX ix FOR ()-[e]->() SUM e.w USING SEGMENTS");
    CHECK_LT(database.rows("SHOW PATH INDEXES").at(0)["rows"].as<std::size_t>(),
             3 * graph.edges.size());
    CHECK_EQ(database.text(across("index=ix")), database.text(across("index=none")));
  }

  TEST_CASE("every kind of index takes durations, and notices when they become numbers") {
    for (const char* kind : {"HIERARCHY", "LANDMARKS", "SEGMENTS 900", "WEIGHT PARTITIONS"}) {
      INFO(kind);
      TestDatabase database;
      Database& wend = database.wend();
      wend.query(
          "CREATE (a {n: 1})-[:R {t: duration('PT10M')}]->({n: 2})-[:R {t: duration('PT2M')}]->"
          "(c {n: 3}), (a)-[:R {t: duration('P1D')}]->(c)");
      wend.query(fmt::format("CREATE PATH INDEX ix FOR ()-[e]->() SUM e.t USING {}", kind));
      const std::string route =
          "CYPHER index=ix MATCH ({n: 1})-[e]->({n: 3}) CHEAPEST SUM e.t AS d RETURN toString(d)";
      const auto totalAfter = [&](const std::string& change) {
        wend.query(change);
        wend.query("REFRESH PATH INDEX ix");
        CHECK_EQ(database.profile(route).at("index"), Value("ix"));
        return database.text(route);
      };
      CHECK_EQ(database.text(route), "'PT12M'");
      CHECK_EQ(totalAfter("MATCH ({n: 2})-[e]->() SET e.t = duration('PT0.5S')"), "'PT10M0.5S'");
      CHECK(says(errorOf([&] { totalAfter("MATCH ({n: 2})-[e]->() SET e.t = 1"); }).what(), "mix"));
      CHECK_EQ(totalAfter("MATCH ()-[e]->() SET e.t = 4"), "'4'");
    }
  }

  TEST_CASE_FIXTURE(IndexedTown,
                    "a build that is stopped leaves nothing, and readers go on meanwhile") {
    const std::string create = "CREATE PATH INDEX ix FOR ()-[e]->() SUM e.w USING HIERARCHY";
    CHECK(says(errorOf([&] { database.wend().query("CYPHER memory=1MB " + create); }).hint(),
               "`memory`"));
    Database reader(database.location());
    const std::string total = database.text(across(""));
    database.wend().onProgress([&](const Progress& progress) {
      if (progress.task != "writing the index") return;
      CHECK_EQ(textOf(*reader.query(across("")).begin()), total);
      database.wend().cancel();
    });
    CHECK_EQ(errorOf([&] { database.wend().query(create); }).kind(), ErrorKind::Cancelled);
    CHECK_EQ(database.text("SHOW PATH INDEXES"), "");
    database.sql("DELETE FROM edge");
  }
}

TEST_SUITE("sqlite") {
  TEST_CASE_FIXTURE(Roads, "a path index sees the rows that REPLACE deletes") {
    index({kRoads, "CREATE UNIQUE INDEX one_way_out ON road (dst, km)"});
    expectAfter({"REPLACE INTO road VALUES (1, 7, 9, 1)"}, "9");
    expectAfter({"REPLACE INTO road VALUES (1, 1, 2, 1)"}, "2");
    expectAfter({"UPDATE OR REPLACE road SET id = 2 WHERE id = 4"}, "9");
    expectAfter({"INSERT INTO road VALUES (5, 1, 8, 2), (6, 8, 3, 2)"}, "4");
    expectAfter({"REPLACE INTO road VALUES (7, 20, 8, 2)"}, "9");
    expectAfter({"CREATE UNIQUE INDEX odd ON road (km + 1) WHERE km > 5"}, "9");
    expectAfter({"REPLACE INTO road VALUES (8, 30, 31, 9)", "INSERT INTO road VALUES (9, 1, 7, 1)"},
                "4");
  }

  TEST_CASE_FIXTURE(Roads, "a path index survives the new rowids of a VACUUM") {
    index({"CREATE TABLE road (id integer, src integer, dst integer, km integer)"});
    expectAfter({"DELETE FROM road WHERE id = 1", "INSERT INTO road VALUES (5, 1, 2, 1)"}, "2");
    database.sql("VACUUM");
    CHECK_EQ(used(), Value("ix"));
    CHECK_EQ(
        database.text("MATCH ({id: 1})-[e]->({id: 3}) CHEAPEST SUM e.km RETURN [x IN e | x.id]"),
        "[5, 2]");
  }
}

TEST_SUITE("postgres") {
  TEST_CASE_FIXTURE(Roads, "a path index sees writes that skip ordinary triggers") {
    index();
    expectAfter({"TRUNCATE road"}, "");
    expectAfter({"SET session_replication_role = replica", kRows, "RESET session_replication_role"},
                "2");
    expectAfter({"ALTER TABLE road DISABLE TRIGGER ALL", "DELETE FROM road WHERE id = 1",
                 "ALTER TABLE road ENABLE TRIGGER ALL"},
                "9");
    expectAfter({"ALTER TABLE road ALTER km TYPE bigint USING km * 2"}, "18");
  }

  TEST_CASE_FIXTURE(Roads, "a path index sees writes to partitions, old and new") {
    index({std::string(kRoads) + " PARTITION BY RANGE (id)",
           "CREATE TABLE low PARTITION OF road FOR VALUES FROM (0) TO (10)"});
    expectAfter({"UPDATE low SET km = 2 WHERE id = 1"}, "3");
    expectAfter(
        {"CREATE TABLE high PARTITION OF road DEFAULT", "INSERT INTO high VALUES (11, 1, 3, 1)"},
        "1");
    expectAfter({"TRUNCATE high"}, "3");
  }

  TEST_CASE_FIXTURE(Roads, "a write that commits after a refresh leaves the index stale") {
    index();
    database.sql("UPDATE road SET km = 2 WHERE id = 1");
    database.sql("BEGIN");
    database.sql("UPDATE road SET km = 2 WHERE id = 2");
    database.wend().query("REFRESH PATH INDEX ix");
    CHECK_EQ(database.text(kRoute), "3");
    expectAfter({"COMMIT"}, "4");
    database.wend().query("BEGIN");
    CHECK(says(errorOf([&] {
                 database.wend().query("CREATE PATH INDEX late FOR ()-[e]->() SUM 1");
               }).hint(),
               "after COMMIT"));
  }

  TEST_CASE_FIXTURE(Roads, "a role needs no rights on a path index to write or to search") {
    index();
    const std::string role = database.sql("SELECT current_schema()").at(0);
    database.sql("CREATE ROLE " + role + " LOGIN");
    database.sql(fmt::format("GRANT USAGE ON SCHEMA {0} TO {0}", role));
    database.sql("GRANT SELECT, UPDATE ON road, wend_graphs TO " + role);
    expectAfter({"SET ROLE " + role, "UPDATE road SET km = 2 WHERE id = 1", "RESET ROLE"}, "3");
    for (const char* table : {"road", "wend_path_indexes"}) {
      database.sql(fmt::format("GRANT SELECT ON {} TO {}", table, role));
      Database other(database.location() + "&user=" + role);
      Result result = other.query(kRoute);
      for (const Row& row : result) CHECK_EQ(textOf(row), "3");
      CHECK(says(result.notices().at(0).hint, "SELECT granted"));
    }
    database.sql("DROP OWNED BY " + role);
    database.sql("DROP ROLE " + role);
  }
}

}  // namespace wend::test
