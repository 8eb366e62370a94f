// Properties that are read straight from a large edge table, against those that the operators give.
#include <fmt/format.h>

#include <algorithm>

#include "tests/support/test_database.hpp"

namespace wend::test {
namespace {

/// Enough edges for a scan. Some have a null end or lead to no node, and some are loops.
struct MessyRoads {
  MessyRoads() {
    const char* const roads =
        "WITH RECURSIVE c (i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM c WHERE i < 10499) "
        "INSERT INTO road SELECT nullif(i % 103, 5), i * 7 % 101, 'c' || (i % 99), "
        "nullif(i % 10, 0) / 2.0, i % 3 = 0 FROM c";
    const char* const towns =
        "INSERT INTO town SELECT DISTINCT dst, 'c' || dst, date('1900-01-02') FROM road "
        "WHERE dst < 97";
    for (const char* statement : {
             "CREATE TABLE town (id integer PRIMARY KEY, code text UNIQUE, founded date)",
             "CREATE TABLE dock (id integer PRIMARY KEY, depth real)",
             "CREATE TABLE road (src integer, dst integer, via text, km real, open boolean)",
             "CREATE TABLE ramp (src integer, dst integer, km integer)",
             roads,
             towns,
             "INSERT INTO dock VALUES (1, 2.5), (2, NULL)",
             "INSERT INTO ramp VALUES (1, 1, 4), (2, 2, 5), (3, 9, 6)",
             "CREATE INDEX road_src ON road (src)",
             "ANALYZE road",
             "ANALYZE ramp",
         }) {
      database.sql(statement);
    }
    if (!onPostgres)
      database.sql("UPDATE road SET km = x'00ff', open = 'yes' WHERE rowid % 50 = 0");
  }

  std::vector<std::string> sortedRows(const std::string& query) {
    std::vector<std::string> lines;
    for (const Row& row : database.rows(query)) lines.push_back(textOf(row));
    std::ranges::sort(lines);
    return lines;
  }

  void check(const std::string& query, bool scans) {
    INFO(query);
    CHECK_EQ(database.text("EXPLAIN " + query).find("in the database") != std::string::npos, scans);
    const std::vector<std::string> expected = sortedRows("CYPHER rewrites=off " + query);
    CHECK_FALSE(expected.empty());
    CHECK((sortedRows(query) == expected));
  }

  void declare(const std::string& tables) {
    database.ask("CREATE OR REPLACE PROPERTY GRAPH g " + tables);
  }

  TestDatabase database;
};

}  // namespace

TEST_SUITE("queries") {
  TEST_CASE_FIXTURE(MessyRoads, "a scan of edges gives the rows that expansion gives") {
    for (const char* end : {"(dst) REFERENCES town", "(via) REFERENCES town (code)"}) {
      declare(fmt::format(
          "VERTEX TABLES (town, dock) EDGE TABLES (road SOURCE KEY (src) REFERENCES town "
          "DESTINATION KEY {}, ramp SOURCE KEY (src) REFERENCES town "
          "DESTINATION KEY (dst) REFERENCES dock)",
          end));
      check("MATCH ()-[e]->() RETURN e.src, e.km, e.open", true);
      check("MATCH (a)<-[e]-(b) RETURN a.code, a.depth, e.km, b.id", true);
      check("MATCH (a:town)-[e]->(b:town) RETURN DISTINCT a.id, b.code", true);
      check("MATCH (a)-[:road]->() WITH a.founded AS day RETURN day = date('1900-01-02')", true);
      check("MATCH ()-[e]->(:dock) RETURN e.km", false);
      check("MATCH ()-[e]-() RETURN e.km", false);
      check("MATCH (a)-[e]->(a) RETURN e.km", false);
      check("MATCH ()-[e]->() WHERE e.km > 4 RETURN e.km", false);
      check("MATCH (a)-[e]->() RETURN e.km ORDER BY a.code", false);
    }
  }

  TEST_CASE_FIXTURE(MessyRoads, "a scan of edges whose nodes have no table") {
    declare("EDGE TABLES (road SOURCE KEY (src) DESTINATION KEY (dst))");
    check("MATCH (a)-[e]->(b) RETURN a.id, b.id, b.code, e.km", true);
    declare("EDGE TABLES (road SOURCE KEY (src, via) DESTINATION KEY (dst, via))");
    check("MATCH (a)-[e]->(b) RETURN e.km", true);
    check("MATCH (a)-[e]->(b) RETURN a.id", false);
  }

  TEST_CASE_FIXTURE(MessyRoads, "a key that two nodes share is reported, and not scanned past") {
    database.sql("CREATE TABLE twin AS SELECT id FROM town UNION ALL SELECT 7");
    declare(
        "VERTEX TABLES (twin KEY (id)) EDGE TABLES (road SOURCE KEY (src) REFERENCES twin "
        "DESTINATION KEY (dst) REFERENCES twin)");
    CHECK_EQ(errorOf([&] { database.rows("MATCH ()-[e]->() RETURN e.km"); }).kind(),
             ErrorKind::Data);
  }
}

}  // namespace wend::test
