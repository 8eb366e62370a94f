// No change gets past a path index, and its triggers and tables get in nobody's way.
#include <fmt/format.h>

#include "tests/support/test_database.hpp"

namespace wend::test {
namespace {

/// From 1 to 3 there is a way of 2, by the roads 1 and 2, and one of 9.
struct Watched {
  static constexpr const char* kEnds = "SOURCE KEY (src) DESTINATION KEY (dst)";

  void sql(const std::vector<std::string>& statements) {
    for (const std::string& statement : statements) database.sql(statement);
  }

  void makeRoads(const std::string& more = "", const std::string& after = "") {
    database.sql(fmt::format(
        "CREATE TABLE road (id integer PRIMARY KEY, src integer, dst integer, km integer{}) {}",
        more, after));
  }

  void addRoads() {
    database.sql(
        "INSERT INTO road (id, src, dst, km) VALUES (1, 1, 2, 1), (2, 2, 3, 1), (3, 1, 3, 9)");
  }

  /// `edge` is what stands between the brackets.
  void index(const std::string& edge = "e", const std::string& cost = "e.km",
             const std::string& tables = fmt::format("EDGE TABLES (road {})", kEnds)) {
    database.wend().query("CREATE PROPERTY GRAPH g " + tables);
    database.wend().query(fmt::format("CREATE PATH INDEX ix FOR ()-[{}]->() SUM {}", edge, cost));
    route = fmt::format("MATCH ({{id: {}}})-[{}]->({{id: {}}}) CHEAPEST SUM {} AS d RETURN d", from,
                        edge, to, cost);
  }

  void indexRoads(const std::string& more = "", const std::string& edge = "e",
                  const std::string& cost = "e.km") {
    makeRoads(more);
    addRoads();
    index(edge, cost);
  }

  bool isStale() { return database.rows("SHOW PATH INDEXES").at(0)["stale"].as<bool>(); }

  /// The names of its tables, which change when it is built anew.
  std::string build() {
    return database.sql("SELECT id || ' ' || generation FROM wend_path_indexes").at(0);
  }

  void expectFresh(const std::string& total) {
    CHECK_FALSE(isStale());
    CHECK_EQ(database.text("CYPHER index=none " + route), total);
    CHECK_EQ(database.text("CYPHER index=ix " + route), total);
    if (!total.empty()) {
      CHECK_EQ(database.profile("CYPHER index=ix " + route).at("index"), Value("ix"));
    }
  }

  void expectNoticed(const std::vector<std::string>& changes, const std::string& total) {
    INFO(changes.back());
    REQUIRE_FALSE(isStale());
    sql(changes);
    CHECK(isStale());
    CHECK_EQ(database.text("CYPHER index=ix " + route), total);
    database.wend().query("REFRESH PATH INDEX ix");
    expectFresh(total);
  }

  void expectRepaired(const std::vector<std::string>& changes, const std::string& total) {
    const std::string before = build();
    expectNoticed(changes, total);
    CHECK_EQ(build(), before);
  }

  void expectHarmless(const std::vector<std::string>& changes, const std::string& total) {
    INFO(changes.back());
    sql(changes);
    expectFresh(total);
  }

  /// Adds a setting to the options at the end of a PostgreSQL location.
  void reconnectWith(const std::string& setting) {
    database.wend() = Database(database.location() + "%20-c" + setting);
  }

  std::string schema() { return database.sql("SELECT current_schema()").at(0); }

  TestDatabase database;
  std::string from = "1";
  std::string to = "3";
  std::string route;
};

}  // namespace

TEST_SUITE("indexes") {
  TEST_CASE_FIXTURE(Watched, "columns that an index does not read may come and go") {
    makeRoads(", note text, code text");
    addRoads();
    sql({"CREATE UNIQUE INDEX one_code ON road (code)"});
    index();
    expectHarmless({"ALTER TABLE road ADD COLUMN lanes integer DEFAULT 2"}, "2");
    expectHarmless({"UPDATE road SET lanes = 3, km = km, note = 'new'"}, "2");
    expectHarmless({"ALTER TABLE road RENAME COLUMN note TO remark"}, "2");
    expectHarmless({"ALTER TABLE road DROP COLUMN remark"}, "2");
    expectHarmless({"ANALYZE road", onPostgres ? "VACUUM FULL road" : "VACUUM"}, "2");
    expectRepaired({"UPDATE road SET km = 3 WHERE id = 1"}, "4");
    expectNoticed(
        {"DROP INDEX one_code", "ALTER TABLE road DROP COLUMN code",
         "UPDATE road SET km = 4 WHERE id = 1", "INSERT INTO road VALUES (4, 3, 4, 1, 1)"},
        "5");
  }

  TEST_CASE_FIXTURE(Watched, "a new column counts if the index reads a property of its name") {
    indexRoads("", "e", "e.km + coalesce(e.toll, 0)");
    expectNoticed({"ALTER TABLE road ADD COLUMN toll integer DEFAULT 10"}, "19");
    expectRepaired({"UPDATE road SET toll = 0 WHERE id < 3"}, "2");
  }

  TEST_CASE_FIXTURE(Watched, "columns that trade names are noticed") {
    indexRoads(", miles integer DEFAULT 7");
    expectNoticed({"ALTER TABLE road RENAME km TO old", "ALTER TABLE road RENAME miles TO km",
                   "ALTER TABLE road RENAME old TO miles"},
                  "7");
  }

  TEST_CASE_FIXTURE(Watched, "a table takes writes under another name") {
    indexRoads();
    expectNoticed({"ALTER TABLE road RENAME TO way", "UPDATE way SET km = 3 WHERE id = 1",
                   "INSERT INTO way VALUES (4, 3, 4, 1)", "ALTER TABLE way RENAME TO road"},
                  "4");
  }

  TEST_CASE_FIXTURE(Watched, "a column that an index reads is not replaced unnoticed") {
    indexRoads();
    const std::string drop = "ALTER TABLE road DROP COLUMN km";
    if (onPostgres) {
      expectNoticed({drop, "INSERT INTO road VALUES (4, 3, 4)",
                     "ALTER TABLE road ADD COLUMN km integer DEFAULT 5"},
                    "5");
    } else {
      CHECK(says(errorOf([&] { sql({drop}); }).what(), "wend_path_"));
      database.wend().query("DROP PATH INDEX ix");
      sql({drop});
    }
  }

  TEST_CASE_FIXTURE(Watched, "generated costs and ends are watched") {
    const bool hasVirtual = !onPostgres || std::stoi(database.sql("SHOW server_version")[0]) >= 18;
    std::string kind = "STORED";
    SUBCASE("stored") {}
    if (hasVirtual) {
      SUBCASE("virtual") { kind = "VIRTUAL"; }
    }
    sql({fmt::format("CREATE TABLE road (id integer PRIMARY KEY, src integer, next integer, m "
                     "integer, dst integer GENERATED ALWAYS AS (src + next) {0}, km integer "
                     "GENERATED ALWAYS AS (m / 1000) {0})",
                     kind),
         "INSERT INTO road VALUES (1, 1, 1, 1000), (2, 2, 1, 1000), (3, 1, 2, 9000)"});
    index();
    expectNoticed({"UPDATE road SET m = 3000 WHERE id = 1"}, "4");
    expectNoticed({"UPDATE road SET next = 2 WHERE id = 1"}, "3");
    expectNoticed({"INSERT INTO road VALUES (4, 1, 5, 1000), (5, 6, -3, 1000)"}, "2");
    if (onPostgres && hasVirtual) {
      expectNoticed({"ALTER TABLE road ALTER km SET EXPRESSION AS (m / 100)"}, "20");
    }
  }

  TEST_CASE_FIXTURE(Watched, "a change that a collation takes for none is noticed") {
    if (onPostgres) {
      sql(
          {"CREATE COLLATION nocase (provider = icu, locale = 'und-u-ks-level2', "
           "deterministic = false)"});
    }
    indexRoads(", state text COLLATE nocase DEFAULT 'open'", "e | e.state = 'open'");
    expectRepaired({"UPDATE road SET state = 'OPEN' WHERE id = 1"}, "9");
  }

  TEST_CASE_FIXTURE(Watched, "an end that spells its node's key differently is followed") {
    if (onPostgres) {
      sql(
          {"CREATE COLLATION nocase (provider = icu, locale = 'und-u-ks-level2', "
           "deterministic = false)"});
    }
    sql({"CREATE TABLE town (id text COLLATE nocase PRIMARY KEY)",
         "INSERT INTO town VALUES ('a'), ('b'), ('c'), ('d')",
         "CREATE TABLE road (id integer PRIMARY KEY, src text, dst text, km integer)",
         "INSERT INTO road VALUES (1, 'A', 'B', 1), (2, 'B', 'C', 1), (3, 'a', 'c', 9)"});
    from = "'a'";
    to = "'c'";
    index("e", "e.km", fmt::format("VERTEX TABLES (town) EDGE TABLES (road {})", kEnds));
    expectNoticed({"UPDATE road SET km = 3 WHERE id = 1"}, "4");
    expectNoticed({"INSERT INTO road VALUES (4, 'A', 'D', 1), (5, 'D', 'C', 2)"}, "3");
    expectNoticed({"UPDATE town SET id = 'D' WHERE id = 'd'"}, "3");
    expectNoticed({"DELETE FROM town WHERE id = 'D'"}, "4");
  }

  TEST_CASE_FIXTURE(Watched, "keys of bytes and of many digits are recorded whole") {
    std::string type;
    std::string form;
    SUBCASE("bytes") {
      type = onPostgres ? "bytea" : "blob";
      form = onPostgres ? "'\\x0{}'" : "x'0{}'";
      from = "'\\\\x01'";
      to = "'\\\\x03'";
    }
    SUBCASE("digits") {
      type = "numeric";
      form = "900719925474099300{}";
      from = "9007199254740993001";
      to = "9007199254740993003";
    }
    const auto key = [&](int number) { return fmt::format(fmt::runtime(form), number); };
    const auto road = [&](int id, int source, int target, int km) {
      return fmt::format("INSERT INTO road VALUES ({}, {}, {}, {})", id, key(source), key(target),
                         km);
    };
    sql({fmt::format("CREATE TABLE road (id integer PRIMARY KEY, src {0}, dst {0}, km integer)",
                     type),
         road(1, 1, 2, 1), road(2, 2, 3, 1), road(3, 1, 3, 9)});
    index();
    expectRepaired({"UPDATE road SET km = 3 WHERE id = 1"}, "4");
    expectRepaired({road(4, 1, 4, 1), road(5, 4, 3, 2)}, "3");
  }

  TEST_CASE_FIXTURE(Watched, "an index that reads the edges' ids watches their key") {
    makeRoads();
    addRoads();
    index("e | id(e) < 10", "e.km", fmt::format("EDGE TABLES (road {} PROPERTIES (km))", kEnds));
    expectRepaired({"UPDATE road SET id = 11 WHERE id = 1"}, "9");

    sql({"CREATE TABLE lane (src integer, dst integer)"});
    database.wend().query(fmt::format("CREATE PROPERTY GRAPH h EDGE TABLES (lane {})", kEnds));
    const std::string create = "USE h CREATE PATH INDEX other FOR ()-[e | id(e) <> 1]->() SUM 1";
    CHECK(says(errorOf([&] { database.wend().query(create); }).what(), "VACUUM may change"));
  }

  TEST_CASE_FIXTURE(Watched, "an imported graph follows its tables' columns") {
    ImportRequest request;
    request.edges.push_back({database.file("roads.csv", "src,dst,km,note\n1,3,2,old\n")});
    database.wend().import(request);
    database.wend().query("CREATE PATH INDEX ix FOR ()-[e]->() SUM e.km");
    route = "MATCH ({id: 1})-[e]->({id: 3}) CHEAPEST SUM e.km AS d RETURN d";
    const std::string edges = "MATCH ()-[e]->() RETURN e";
    expectHarmless({"ALTER TABLE edges ADD COLUMN \"Toll\" integer DEFAULT 4"}, "2");
    CHECK_EQ(database.text(edges), "[:EDGE {Toll: 4, dst: 3, km: 2, note: 'old', src: 1}]");
    expectHarmless({"ALTER TABLE edges RENAME note TO remark"}, "2");
    database.wend().query("MATCH ()-[e]->() SET e.Toll = 5");
    CHECK_EQ(database.text(edges), "[:EDGE {Toll: 5, dst: 3, km: 2, remark: 'old', src: 1}]");
    expectHarmless({"ALTER TABLE edges DROP COLUMN remark"}, "2");
    CHECK_EQ(database.text(edges), "[:EDGE {Toll: 5, dst: 3, km: 2, src: 1}]");
  }
}

TEST_SUITE("sqlite") {
  TEST_CASE_FIXTURE(Watched, "a trigger that ends a write early hides nothing") {
    sql({"CREATE TABLE town (id integer PRIMARY KEY, name text)",
         "INSERT INTO town (id) VALUES (1), (2), (3)"});
    makeRoads();
    addRoads();
    index("e", "e.km", fmt::format("VERTEX TABLES (town) EDGE TABLES (road {})", kEnds));
    std::string raise;
    SUBCASE("IGNORE") { raise = "IGNORE"; }
    SUBCASE("FAIL") { raise = "FAIL, 'stop'"; }
    const auto write = [&](const std::string& event, const std::string& statement,
                           const std::string& total) {
      INFO(statement);
      const std::string before = build();
      sql({fmt::format("CREATE TRIGGER stop AFTER {} BEGIN SELECT RAISE({}); END", event, raise)});
      if (raise == "IGNORE") {
        sql({statement});
      } else {
        CHECK(says(errorOf([&] { sql({statement}); }).what(), "stop"));
      }
      sql({"DROP TRIGGER stop"});
      CHECK(isStale());
      database.wend().query("REFRESH PATH INDEX ix");
      expectFresh(total);
      CHECK_EQ(build(), before);
    };
    write("UPDATE ON road", "UPDATE road SET km = 5 WHERE id = 1", "6");
    write("DELETE ON road", "DELETE FROM road WHERE id = 2", "9");
    write("INSERT ON road", "INSERT INTO road VALUES (NULL, 2, 3, 2)", "7");
    expectRepaired({"INSERT INTO road VALUES (8, 1, 4, 1), (9, 4, 3, 2)"}, "7");
    write("INSERT ON town", "INSERT INTO town (name) VALUES ('numbered 4 by SQLite')", "3");
  }

  TEST_CASE_FIXTURE(Watched, "a table or triggers made again from their own text are noticed") {
    indexRoads();
    const auto textOfAll = [&](const std::string& type) {
      return database.sql("SELECT sql FROM sqlite_schema WHERE tbl_name = 'road' AND type = '" +
                          type + "' ORDER BY rowid");
    };
    const std::vector<std::string> triggers = textOfAll("trigger");
    std::vector<std::string> steps;
    SUBCASE("the table") {
      steps = {"DROP TABLE road", textOfAll("table").at(0), "INSERT INTO road VALUES (3, 1, 3, 9)"};
    }
    SUBCASE("the triggers") {
      steps = database.sql(
          "SELECT 'DROP TRIGGER ' || name FROM sqlite_schema WHERE tbl_name = 'road' AND type = "
          "'trigger'");
      steps.emplace_back("DELETE FROM road WHERE id = 1");
    }
    steps.insert(steps.end(), triggers.begin(), triggers.end());
    steps.emplace_back("VACUUM");
    expectNoticed(steps, "9");
  }

  TEST_CASE_FIXTURE(Watched, "what conflict clauses store and delete is noticed") {
    sql(
        {"CREATE TABLE road (id integer PRIMARY KEY, src integer NOT NULL DEFAULT 1, dst integer "
         "NOT NULL DEFAULT 3, km integer, code text UNIQUE ON CONFLICT REPLACE COLLATE NOCASE)"});
    addRoads();
    sql({"UPDATE road SET code = 'r' || id"});
    index();
    expectRepaired({"INSERT INTO road VALUES (4, 7, 8, 1, 'R1')"}, "9");
    expectNoticed({"REPLACE INTO road VALUES (5, NULL, NULL, 6, 'r5')"}, "6");
    expectRepaired({"UPDATE road SET code = 'R5' WHERE id = 4"}, "9");
    expectRepaired(
        {"INSERT INTO road VALUES (3, 0, 0, 0, NULL) ON CONFLICT (id) DO UPDATE SET km = 8"}, "8");
  }

  TEST_CASE_FIXTURE(Watched, "a table without rowids is watched") {
    makeRoads(", code text UNIQUE", "WITHOUT ROWID");
    addRoads();
    index();
    expectHarmless({"UPDATE road SET code = 'r' || id"}, "2");
    expectRepaired({"REPLACE INTO road VALUES (1, 7, 8, 1, NULL)"}, "9");
    expectRepaired({"UPDATE OR REPLACE road SET code = 'r3' WHERE id = 1"}, "");
  }
}

TEST_SUITE("postgres") {
  TEST_CASE_FIXTURE(Watched, "a type that is altered under an index is noticed") {
    sql({"CREATE TYPE state AS ENUM ('open', 'new')", "CREATE DOMAIN status AS state",
         "CREATE TYPE sign AS (open boolean)"});
    const std::string rename = "ALTER TYPE state RENAME VALUE 'open' TO 'shut'";
    SUBCASE("an enum") {
      indexRoads(", state state DEFAULT 'open'", "e | e.state = 'open' OR e.km = 9");
      expectRepaired({"UPDATE road SET km = 3 WHERE id = 1"}, "4");
      expectNoticed({rename}, "9");
    }
    SUBCASE("an array of a domain over an enum") {
      indexRoads(", states status[] DEFAULT '{open}'", "e | 'open' IN e.states OR e.km = 9");
      expectNoticed({rename}, "9");
    }
    SUBCASE("an array of a composite type") {
      indexRoads(", signs sign[] DEFAULT '{(t)}'", "e | e.signs[0].open OR e.km = 9");
      expectNoticed({"ALTER TYPE sign RENAME ATTRIBUTE open TO shut"}, "9");
    }
    SUBCASE("a column that is not read") {
      indexRoads(", state state DEFAULT 'open'");
      expectHarmless({rename}, "2");
    }
    SUBCASE("names from the catalog are refused") {
      CHECK(says(errorOf([&] { indexRoads(", near regclass[]", "e | 'road' IN e.near"); }).what(),
                 "type regclass"));
    }
  }

  TEST_CASE_FIXTURE(Watched, "an index on times serves only the zone that it was built in") {
    reconnectWith("TimeZone%3DUTC");
    indexRoads(", opened timestamptz DEFAULT '2025-01-01 02:00Z'",
               "e | e.opened STARTS WITH '2024' OR e.km = 9");
    expectFresh("9");
    reconnectWith("TimeZone%3DAmerica/New_York");
    CHECK(isStale());
    Result result = database.wend().query("CYPHER index=ix " + route);
    CHECK_EQ(textOf(*result.next()), "2");
    CHECK_EQ(result.next(), nullptr);
    CHECK(says(result.notices().front().message, "built with TimeZone=UTC"));
    database.wend().query("REFRESH PATH INDEX ix");
    expectFresh("2");
  }

  TEST_CASE_FIXTURE(Watched, "an index that reads no times serves every zone") {
    reconnectWith("TimeZone%3DUTC");
    indexRoads(", opened timestamptz");
    reconnectWith("TimeZone%3DAsia/Tokyo");
    expectFresh("2");
  }

  TEST_CASE_FIXTURE(Watched, "a writer's settings do not change what is recorded") {
    reconnectWith("TimeZone%3DUTC");
    sql({"CREATE TABLE road (id integer PRIMARY KEY, src timestamptz, dst timestamptz, km float8)",
         "INSERT INTO road VALUES (1, '2001-01-01Z', '2002-01-01Z', 1)",
         "INSERT INTO road VALUES (2, '2002-01-01Z', '2003-01-01Z', 1)",
         "SET TimeZone = 'Asia/Tokyo'", "SET DateStyle = German", "SET extra_float_digits = -15"});
    from = "'2001-01-01T00:00:00+00:00'";
    to = "'2003-01-01T00:00:00+00:00'";
    index();
    expectNoticed({"UPDATE road SET km = 1.25 WHERE id = 1"}, "2.25");
  }

  TEST_CASE_FIXTURE(Watched, "partitions that come and go are noticed") {
    makeRoads("", "PARTITION BY RANGE (id)");
    sql({"CREATE TABLE low PARTITION OF road FOR VALUES FROM (0) TO (10)",
         "CREATE TABLE high (km integer, dst integer, src integer, id integer NOT NULL)",
         "INSERT INTO high VALUES (1, 3, 1, 11)"});
    addRoads();
    index();
    const std::string attach =
        "ALTER TABLE road ATTACH PARTITION high FOR VALUES FROM (10) TO (20)";
    const std::string detach = "ALTER TABLE road DETACH PARTITION high";
    expectNoticed({attach}, "1");
    expectRepaired({"UPDATE high SET km = 0"}, "0");
    expectRepaired({"UPDATE road SET id = 5, km = 1 WHERE id = 11"}, "1");
    expectRepaired({"UPDATE road SET id = 11 WHERE id = 5"}, "1");
    expectNoticed({detach}, "2");
    expectHarmless({"UPDATE high SET km = 0"}, "2");
    expectNoticed({attach}, "0");
    expectNoticed({"DROP TABLE high"}, "2");
  }

  TEST_CASE_FIXTURE(Watched, "heirs that come and go are noticed") {
    indexRoads();
    expectNoticed(
        {"CREATE TABLE ferry (name text) INHERITS (road)", "INSERT INTO ferry VALUES (4, 1, 3, 1)"},
        "1");
    expectRepaired({"UPDATE ferry SET km = 0"}, "0");
    expectNoticed({"TRUNCATE ferry"}, "2");
    expectRepaired({"INSERT INTO ferry VALUES (4, 1, 3, 1)"}, "1");
    expectNoticed({"ALTER TABLE ferry NO INHERIT road"}, "2");
  }

  TEST_CASE_FIXTURE(Watched, "a rewrite that keeps a column's type is noticed") {
    indexRoads();
    expectNoticed({"ALTER TABLE road ALTER km TYPE integer USING km * 2"}, "4");
  }

  TEST_CASE_FIXTURE(Watched, "writes go on, and are recorded, in a schema that was renamed") {
    indexRoads();
    const std::string old = schema();
    sql({"UPDATE road SET km = km", fmt::format("ALTER SCHEMA {0} RENAME TO {0}_live", old),
         fmt::format("SET search_path = {}_live", old)});
    reconnectWith(fmt::format("search_path%3D{}_live", old));
    expectFresh("2");
    expectRepaired({"UPDATE road SET km = 3 WHERE id = 1"}, "4");
    expectNoticed({"TRUNCATE road"}, "");
    sql({fmt::format("ALTER SCHEMA {0}_live RENAME TO {0}", old)});
  }

  TEST_CASE_FIXTURE(Watched, "writes go on when the table of changes is tampered with") {
    indexRoads();
    const auto changes = [&] {
      return database.sql("SELECT 'wend_path_' || id || '_changes' FROM wend_path_indexes").at(0);
    };
    expectNoticed(
        {fmt::format("ALTER TABLE {} RENAME TO aside", changes()),
         "UPDATE road SET km = 2 WHERE id = 1", "ALTER TABLE aside RENAME TO " + changes()},
        "3");
    expectNoticed({"DROP TABLE " + changes(), "UPDATE road SET km = 3 WHERE id = 1"}, "4");
  }

  TEST_CASE_FIXTURE(Watched, "writes go on when the index's tables get another owner") {
    const std::string role = schema();
    makeRoads();
    addRoads();
    sql({"CREATE ROLE " + role + " LOGIN", fmt::format("GRANT ALL ON SCHEMA {0} TO {0}", role),
         "ALTER TABLE road OWNER TO " + role});
    database.wend() = Database(database.location() + "&user=" + role);
    index();
    database.wend() = Database(database.location());
    const std::string id = database.sql("SELECT id FROM wend_path_indexes").at(0);
    expectNoticed({fmt::format("ALTER TABLE wend_path_{}_changes OWNER TO CURRENT_USER", id),
                   "UPDATE road SET km = 3 WHERE id = 1"},
                  "4");
    sql({fmt::format("DROP OWNED BY {} CASCADE", role), "DROP ROLE " + role});
  }

  TEST_CASE_FIXTURE(Watched, "an index made under another search path can be replaced") {
    indexRoads();
    database.wend().query("DROP PATH INDEX ix");
    const std::string own = schema();
    sql({fmt::format("CREATE SCHEMA {}_first", own)});
    reconnectWith(fmt::format("search_path%3D{0}_first,{0}", own));
    database.wend().query("CREATE PATH INDEX ix FOR ()-[e]->() SUM e.km");
    sql({"SET search_path = ''", fmt::format("UPDATE {}.road SET km = 3 WHERE id = 1", own),
         "SET search_path = " + own});
    database.wend() = Database(database.location());
    CHECK(isStale());
    database.wend().query("REFRESH PATH INDEX ix");
    expectFresh("4");
    sql({fmt::format("DROP SCHEMA {}_first RESTRICT", own)});
  }

  TEST_CASE_FIXTURE(Watched, "all of wend's tables take writes under a publication") {
    const std::string name = schema();
    sql({"SET client_min_messages = error",
         fmt::format("CREATE PUBLICATION {0} FOR TABLES IN SCHEMA {0}", name)});
    indexRoads();
    for (int km = 2;
         const char* kind : {"SEGMENTS", "LANDMARKS", "WEIGHT PARTITIONS", "HIERARCHY"}) {
      database.wend().query("DROP PATH INDEX ix");
      database.wend().query(
          fmt::format("CREATE PATH INDEX ix FOR ()-[e]->() SUM e.km USING {}", kind));
      expectNoticed({fmt::format("UPDATE road SET km = {} WHERE id = 1", km)},
                    std::to_string(km + 1));
      ++km;
    }
    ImportRequest request;
    request.edges.push_back({database.file("roads.csv", "src,dst,km\n1,3,2\n")});
    database.wend().import(request);
    for (const char* statement :
         {"USE imported MATCH ()-[e]->() SET e.km = 3", "USE imported MATCH (n) DETACH DELETE n",
          "USE default CREATE (:A)-[:R]->(:A)", "USE default CREATE INDEX x FOR (a:A) ON (a.x)",
          "USE default MATCH (a)-[r]->() SET a.x = 1, r.x = 1"}) {
      database.wend().query(statement);
    }
    CHECK(database
              .sql("SELECT relname FROM pg_class c WHERE relkind = 'r' AND relnamespace = "
                   "current_schema()::regnamespace AND relreplident <> 'f' "
                   "AND NOT EXISTS (SELECT FROM pg_index WHERE "
                   "indrelid = c.oid AND indisprimary)")
              .empty());
    for (const char* graph : {"default", "imported", "g"}) {
      database.wend().query(fmt::format("DROP PROPERTY GRAPH {}", graph));
    }
    sql({"DROP PUBLICATION " + name});
  }
}

}  // namespace wend::test
