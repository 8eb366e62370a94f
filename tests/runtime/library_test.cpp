#include <thread>

#include "tests/support/oracle.hpp"

namespace wend::test {
namespace {

struct Chain {
  Chain() { store(database, {3, {{0, 1, 2}, {1, 2, 3}, {0, 2, 9}}}); }

  TestDatabase database;
  Database& db = database.wend();
};

const std::string kRoutes =
    "MATCH p = (a {id: $from})-[e]->(b {id: $to}) CHEAPEST $n SUM e.w AS d RETURN d, p";
const Map kEnds = {{"from", 0}, {"to", 2}, {"n", 3}};
const std::string kEndlessCount = "UNWIND range(1, 9223372036854775807) AS x RETURN count(x)";

}  // namespace

TEST_SUITE("library") {
  TEST_CASE_FIXTURE(Chain, "rows, values and paths") {
    const std::vector<Row> rows = database.rows(kRoutes, kEnds);
    REQUIRE_EQ(rows.size(), 2);
    CHECK_EQ(rows[0]["d"].as<double>(), 5);
    const Path& path = rows[0][1].as<Path>();
    CHECK_EQ(path.relationships[1].start().elementId(), "node:1");
    CHECK_EQ(toJson(path.relationships[0]),
             R"({"id":"edge:0","type":"edge","start":"node:0","end":"node:1",)"
             R"("properties":{"dst":1,"n":0,"open":true,"src":0,"w":2}})");
    CHECK(says(errorOf([&] { rows[0]["x"]; }).hint(), "d, p"));
  }

  TEST_CASE_FIXTURE(Chain, "rows as features of a map") {
    GeoJsonFeatures features({"place", "name"});
    const std::vector<Row> rows =
        database.rows("UNWIND [point({x: 1, y: 2}), null] AS place RETURN place, 'a' AS name");
    CHECK(
        says(features.of(rows[0]).at(0), R"("coordinates":[1.0,2.0]},"properties":{"name":"a"})"));
    CHECK(features.notices().empty());
    CHECK(says(features.of(rows[1]).at(0), R"("geometry":null)"));
    CHECK_EQ(features.notices().size(), 1);
  }

  TEST_CASE_FIXTURE(Chain, "a path from one result is a parameter for its own graph only") {
    const Map ban = {{"ban", database.rows(kRoutes, kEnds)[0]["p"]}};
    const std::string query =
        "MATCH ({id: 0})-[e]->({id: 2}) CHEAPEST SUM e.w AS d AVOID [$ban] RETURN d";
    CHECK_EQ(database.text(query, ban), "9");
    db.query("CREATE OR REPLACE TEMPORARY PROPERTY GRAPH g VERTEX TABLES (node AS other)");
    CHECK(says(errorOf([&] { database.rows(query, ban); }).what(), "another graph"));
  }

  TEST_CASE_FIXTURE(Chain, "a result outlives its Database") {
    auto own = std::make_unique<Database>(database.location());
    Result result = own->query("UNWIND [1] AS x RETURN x");
    own.reset();
    CHECK_EQ(textOf(*result.next()), "1");
  }

  TEST_CASE_FIXTURE(Chain,
                    "a statement keeps its snapshot, and the next one sees what was written") {
    {
      Result first = db.query("CYPHER state=sql " + kRoutes, kEnds);
      Result second = db.query("CYPHER state=sql " + kRoutes, kEnds);
      CHECK_EQ((*first.next())["d"].as<int>(), 5);
      database.sql("UPDATE edge SET w = 1");
      CHECK_EQ((*second.next())["d"].as<int>(), 5);
      CHECK_EQ((*first.next())["d"].as<int>(), 9);
    }
    CHECK_EQ(database.rows(kRoutes, kEnds)[0]["d"].as<int>(), 1);
  }

  TEST_CASE_FIXTURE(Chain, "a write does not spoil a result that is half read") {
    Result result = db.query(kRoutes, kEnds);
    result.next();
    db.query("CREATE PROPERTY GRAPH other VERTEX TABLES (node)");
    CHECK_EQ(database.sql("SELECT name FROM wend_graphs"), std::vector<std::string>{"other"});
    CHECK_EQ((*result.next())["d"].as<int>(), 9);
    CHECK_FALSE(result.next());
  }

  TEST_CASE_FIXTURE(Chain, "a failed statement leaves the user's transaction as it was") {
    db.query("BEGIN");
    db.query("CREATE PROPERTY GRAPH other VERTEX TABLES (node)");
    db.use("g");
    CHECK_THROWS_AS(database.rows("CYPHER state=sql MATCH (a)-[e]->(b) CHEAPEST SUM -e.w RETURN e"),
                    Error);
    CHECK_EQ(database.rows("CYPHER state=sql " + kRoutes, kEnds).size(), 2);
    db.query("COMMIT");
    CHECK_EQ(database.sql("SELECT name FROM wend_graphs").size(), 1);
  }

  TEST_CASE_FIXTURE(Chain, "cancel and timeout stop a statement, and spare the next") {
    Result result = db.query(kEndlessCount);
    std::jthread canceller([&] { db.cancel(); });
    CHECK_EQ(errorOf([&] { result.next(); }).kind(), ErrorKind::Cancelled);
    canceller.join();
    CHECK(says(errorOf([&] { database.rows("CYPHER timeout=20ms " + kEndlessCount); }).what(),
               "timeout"));
    CHECK_EQ(database.rows(kRoutes, kEnds).size(), 2);
  }

  TEST_CASE_FIXTURE(Chain, "a timeout stops the database's own work") {
    database.sql(
        "CREATE VIEW slow AS WITH RECURSIVE c (id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM c) "
        "SELECT id FROM c WHERE id < 0");
    db.query("CREATE OR REPLACE TEMPORARY PROPERTY GRAPH g VERTEX TABLES (slow KEY (id))");
    CHECK(says(errorOf([&] { database.rows("CYPHER timeout=100ms MATCH (n) RETURN n"); }).what(),
               "timeout"));
    CHECK_EQ(database.text("RETURN 1"), "1");
  }

  TEST_CASE_FIXTURE(Chain, "a read-only database takes a temporary graph and no other") {
    Database reader(database.location(), {.readOnly = true});
    const std::string graph =
        " PROPERTY GRAPH r EDGE TABLES (edge SOURCE KEY (src) DESTINATION KEY (dst))";
    CHECK_EQ(errorOf([&] { reader.query("CREATE" + graph); }).kind(), ErrorKind::Database);
    reader.query("CREATE TEMPORARY" + graph);
    CHECK_EQ((*reader.query(kRoutes, kEnds).next())["d"].as<int>(), 5);
  }

  TEST_CASE_FIXTURE(Chain, "format 1 opens, and a newer one is refused") {
    db.query("DROP PROPERTY GRAPH g");
    database.sql(
        "CREATE TABLE wend_graphs (name text PRIMARY KEY, format bigint, definition text, imported "
        "boolean)");
    database.sql(
        "INSERT INTO wend_graphs VALUES ('old', 1, 'CREATE PROPERTY GRAPH old VERTEX TABLES "
        "(node)', FALSE)");
    CHECK_EQ(database.text("MATCH (n) RETURN count(n)"), "3");
    database.sql("UPDATE wend_graphs SET format = 1000");
    CHECK(says(errorOf([&] { database.rows("MATCH (n) RETURN n"); }).what(), "format 1000"));
  }

  TEST_CASE_FIXTURE(Chain,
                    "EXPLAIN shows the selector and the cost inside the SQL, and no user's text") {
    const std::string query =
        " MATCH (a {id: 0})-[e | e.open AND 'a secret' <> type(e)]->(b) CHEAPEST SUM e.w * 2 "
        "RETURN b";
    for (const std::string state : {"memory", "sql"}) {
      const Row search =
          database.rows(std::string("EXPLAIN CYPHER state=").append(state).append(query))[1];
      const std::string sql = search["sql"].toString();
      CHECK(says(sql, "e.\"open\""));
      CHECK(says(sql, " * "));
      CHECK_EQ(sql.find("secret"), std::string::npos);
      CHECK_EQ(sql.find("INSERT INTO wend_frontier") != std::string::npos, state == "sql");
      CHECK_EQ(search["stats"].as<Map>().at("state"), Value(state));
    }
    const Map stats = database.profile(query);
    CHECK_EQ(Value(List{stats.at("rows"), stats.at("visited"), stats.at("arcs")}).toString(),
             "[3, 3, 3]");
  }
}

TEST_SUITE("sqlite") {
  TEST_CASE_FIXTURE(Chain, "only a file that wend creates is put in WAL mode") {
    CHECK_EQ(database.sql("PRAGMA journal_mode")[0], "wal");
    TestDatabase other;
    const std::string path = other.file("own.db", "");
    other.sql("ATTACH '" + path + "' AS own");
    other.sql("CREATE TABLE own.t (id integer PRIMARY KEY)");
    Database(path).query("CREATE PROPERTY GRAPH g VERTEX TABLES (t)");
    CHECK_EQ(other.sql("SELECT count(*) FROM own.wend_graphs")[0], "1");
    CHECK_EQ(other.sql("PRAGMA own.journal_mode")[0], "delete");
  }

  TEST_CASE_FIXTURE(Chain, "a file that is no database is refused, and left alone") {
    const std::string path = database.file("notes.txt", "These are notes, and no database at all.");
    CHECK_EQ(errorOf([&] { Database{path}; }).kind(), ErrorKind::Connection);
    CHECK_EQ(std::filesystem::file_size(path), 40);
  }

  TEST_CASE_FIXTURE(Chain, "another program's lock is named") {
    database.sql("BEGIN IMMEDIATE");
    CHECK(says(errorOf([&] { db.query("CREATE PROPERTY GRAPH h VERTEX TABLES (node)"); }).what(),
               "locked"));
    database.sql("ROLLBACK");
  }
}

TEST_SUITE("postgres") {
  TEST_CASE_FIXTURE(Chain, "no message shows a password") {
    const std::string query = database.location().substr(database.location().find('?'));
    database.sql("DROP ROLE IF EXISTS needs_password");
    database.sql("CREATE ROLE needs_password LOGIN PASSWORD 'right'");
    const std::string wrong = database.location() + "&user=needs_password&password=hunter2";
    CHECK(says(errorOf([&] { Database{wrong}; }).what(), "password authentication failed"));
    for (const std::string& uri :
         {wrong, "postgresql://me:hunter2@/none" + query, "postgresql://me:hunter2%zz@/" + query,
          "postgresql://me:hunter2@[/" + query, database.location() + "&port=1&password=hunter2"}) {
      const Error error = errorOf([&] { Database{uri}; });
      CHECK_EQ(error.kind(), ErrorKind::Connection);
      CHECK_EQ((error.what() + error.hint()).find("hunter2"), std::string::npos);
    }
  }

  TEST_CASE_FIXTURE(Chain, "a missing privilege names the table, and the connection goes on") {
    const std::string schema = database.sql("SELECT current_schema()")[0];
    database.sql("DROP ROLE IF EXISTS guest");
    database.sql("CREATE ROLE guest LOGIN");
    database.sql("GRANT USAGE ON SCHEMA " + schema + " TO guest");
    database.sql("GRANT SELECT ON node TO guest");
    Database guest(database.location() + "&user=guest");
    guest.query("CREATE TEMPORARY PROPERTY GRAPH g VERTEX TABLES (" + schema +
                ".node) EDGE TABLES (edge SOURCE KEY (src) DESTINATION KEY (dst))");
    CHECK(says(errorOf([&] { guest.query(kRoutes, kEnds).next(); }).what(),
               "permission denied for table edge"));
    CHECK_EQ(textOf(*guest.query("MATCH (n) RETURN count(n)").next()), "3");
  }

  TEST_CASE_FIXTURE(Chain, "a lost connection is an error, and stays one") {
    Database victim(database.location() + "&application_name=victim");
    victim.query("CREATE TEMPORARY PROPERTY GRAPH g VERTEX TABLES (node)");
    Result result = victim.query("MATCH (n) RETURN n");
    database.sql(
        "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE application_name = "
        "'victim'");
    CHECK(says(errorOf([&] { result.next(); }).what(), "connection to PostgreSQL was lost"));
    CHECK_EQ(errorOf([&] { victim.query("RETURN 1"); }).kind(), ErrorKind::Connection);
  }

  TEST_CASE_FIXTURE(Chain, "no temporary table outlives its statement") {
    Database own(database.location() + "&application_name=tidy");
    own.query(
        "CREATE TEMPORARY PROPERTY GRAPH g EDGE TABLES (edge SOURCE KEY (src) DESTINATION KEY "
        "(dst))");
    // An uncommitted table shows to others only by the lock on it.
    const std::string held =
        "SELECT count(*) FROM pg_locks JOIN pg_stat_activity USING (pid) WHERE application_name = "
        "'tidy' AND mode = 'AccessExclusiveLock'";
    {
      Result result = own.query("CYPHER state=sql " + kRoutes, kEnds);
      result.next();
      CHECK_NE(database.sql(held)[0], "0");
    }
    CHECK_EQ(database.sql(held)[0], "0");
    CHECK_EQ(database.sql("SELECT count(*) FROM pg_class WHERE relpersistence = 't'")[0], "0");
  }
}

}  // namespace wend::test
