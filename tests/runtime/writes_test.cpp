#include <cmath>

#include "tests/support/test_database.hpp"

namespace wend::test {

TEST_SUITE("writes") {
  TEST_CASE_FIXTURE(TestDatabase, "stored values come back as they were") {
    List values = rows(
                      "RETURN [1, 1.0, 0.1 + 0.2, -0.0, 5e-324, 1.7976931348623157e308, 1e15, "
                      "1e22, 0.0 / 0, -1 / 0.0, "
                      "-9223372036854775808, 9007199254740993, true, '', '1', 'null', '[1]', "
                      "'é😀\\u0000\\\\\"\\n', [], [1, 1.0, null], "
                      "date('-0001-01-01'), localtime('00:00:00.000000001'), time('12:00-03:30'), "
                      "localdatetime('2020-01-01T01'), "
                      "datetime('2024-10-27T02:30+01:00[Europe/Oslo]'), "
                      "[duration('P-1M2DT-0.5S')], point({x: 1e20, y: 0.1}), "
                      "point({latitude: 1, longitude: -2, height: 3})]")[0][0]
                      .as<List>();
    for (int i = 1; i < 500; ++i) values.emplace_back(std::sin(i) * std::pow(10.0, i % 60 - 30));
    wend().query("UNWIND range(0, size($all) - 1) AS i CREATE (:V {i: i, v: $all[i]})",
                 {{"all", values}});
    const std::vector<Row> stored = rows("MATCH (n) RETURN n.v ORDER BY n.i");
    REQUIRE_EQ(stored.size(), values.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
      CHECK_EQ(stored[i][0].toString(), values[i].toString());
      CHECK(stored[i][0].type() == values[i].type());
    }

    const auto findEach = [&] {
      for (std::size_t i = 0; i < 60; ++i) {
        const Map one = {{"v", values[i]}, {"all", values}};
        INFO(values[i].toString());
        CHECK_EQ(text("MATCH (n:V {v: $v}) RETURN count(*), size(collect(n))", one),
                 text("WITH size([x IN $all WHERE x = $v]) AS n RETURN n, n AS m", one));
        CHECK_EQ(text("MATCH (n:V {v: $v}) RETURN count(*)", one),
                 text("RETURN size([x IN $all WHERE x = $v])", one));
      }
    };
    findEach();
    wend().query("CREATE INDEX FOR (n:V) ON (n.v)");
    findEach();
  }

  TEST_CASE_FIXTURE(TestDatabase, "a look-up uses the index that Cypher made") {
    wend().query("UNWIND range(1, 2000) AS i CREATE (:Person {name: 'p' + i})");
    wend().query("CREATE INDEX by_name FOR (p:Person) ON (p.name)");
    const std::vector<Row> plan = rows("EXPLAIN MATCH (p:Person {name: 'p7'}) RETURN p");
    const std::string seek = plan.back()["sql"].as<List>().front().as<std::string>();
    std::string chosen;
    if (onPostgres) {
      sql("ANALYZE wend_nodes");
      sql("PREPARE seek AS " + seek);
      const std::string rest =
          sql("SELECT repeat(', ''p7''', cardinality(parameter_types) - 1) "
              "FROM pg_prepared_statements WHERE name = 'seek'")[0];
      sql("SET plan_cache_mode = force_generic_plan");
      for (const std::string& line : sql("EXPLAIN EXECUTE seek('{1}'" + rest + ")")) chosen += line;
    } else {
      for (const std::string& line : sql("EXPLAIN QUERY PLAN " + seek, 3)) chosen += line;
    }
    CHECK(says(chosen, "wend_on_by_name"));
  }

  TEST_CASE_FIXTURE(TestDatabase,
                    "other programs see a write once it is committed, and wend sees theirs") {
    wend().query("CREATE (:A {x: 1})");
    wend().query("BEGIN");
    wend().query("CREATE (:B)");
    CHECK_EQ(sql("SELECT labels FROM wend_nodes").size(), 1);
    wend().query("COMMIT");
    CHECK_EQ(sql("SELECT labels FROM wend_nodes").size(), 2);
    sql(R"(INSERT INTO wend_nodes (labels, properties) VALUES ('["C", "D"]', ' { "a" : [{"x": 1}], "\u0078" : 2 }'))");
    CHECK_EQ(text("MATCH (n:D) WHERE n.x = 2 RETURN n"), "(:C:D {a: [{x: 1}], x: 2})");
    CHECK_EQ(text("MATCH (n) WHERE n.x = 1 RETURN count(*)"), "1");
  }

  TEST_CASE_FIXTURE(TestDatabase, "a deleted node's id is not given again") {
    const Value first = rows("CREATE (n) RETURN id(n)")[0][0];
    wend().query("MATCH (n) DELETE n");
    CHECK_NE(rows("CREATE (n) RETURN id(n)")[0][0].toString(), first.toString());
  }

  TEST_CASE_FIXTURE(TestDatabase,
                    "a node from an earlier result can be changed, and itself stays as it was") {
    const Value node = rows("CREATE (n {x: 1}) RETURN n")[0][0];
    wend().query("MATCH (n) SET n.y = 2");
    wend().query("WITH $n AS n SET n.x = 3 CREATE (n)-[:R]->()", {{"n", node}});
    CHECK_EQ(node.toString(), "({x: 1})");
    CHECK_EQ(text("MATCH (n)-->() RETURN n"), "({x: 3, y: 2})");
    wend().query("MATCH (n) DETACH DELETE n");
    CHECK(says(errorOf([&] {
                 wend().query("WITH $n AS n SET n.x = 4", {{"n", node}});
               }).what(),
               "no longer"));
  }

  TEST_CASE_FIXTURE(TestDatabase,
                    "a result that is open keeps its rows while its connection writes") {
    wend().query("UNWIND range(1, 3) AS i CREATE ({i: i})");
    int rowsSeen = 0;
    for (const Row& row : wend().query("MATCH (n) RETURN n.i")) {
      wend().query("CREATE ({i: $i})", {{"i", row[0]}});
      ++rowsSeen;
    }
    CHECK_EQ(rowsSeen, 3);
    CHECK_EQ(text("MATCH (n) RETURN sum(n.i)"), "12");
  }

  TEST_CASE_FIXTURE(TestDatabase, "a read-only database refuses a write") {
    wend().query("CREATE ()");
    Database reader(location(), {.readOnly = true});
    for (const char* write : {"CREATE ()", "MATCH (n) SET n.x = 1", "MATCH (n) DELETE n",
                              "CREATE INDEX FOR (n:A) ON (n.x)"}) {
      CHECK(errorOf([&] { reader.query(write); }).kind() == ErrorKind::Database);
    }
    CHECK_EQ(text("MATCH (n) RETURN n"), "()");
  }

  TEST_CASE_FIXTURE(TestDatabase, "LOAD CSV reads local files, unless that is turned off") {
    const std::string path = file("my people.csv", "name,knows\nAnn,Bo\nBo,\n\"C, y\",Ann\n");
    const std::string load = "LOAD CSV WITH HEADERS FROM $file AS row ";
    wend().query(load +
                     "MERGE (a:P {name: row.name}) WITH a, row WHERE row.knows IS NOT NULL "
                     "MERGE (b:P {name: row.knows}) MERGE (a)-[:KNOWS]->(b)",
                 {{"file", "file://" + path}});
    CHECK_EQ(text("MATCH (a)-->(b) RETURN a.name, b.name ORDER BY a.name"),
             "'Ann' | 'Bo'; 'C, y' | 'Ann'");
    CHECK_EQ(text("LOAD CSV FROM $file AS row FIELDTERMINATOR ';' RETURN row",
                  {{"file", file("b.csv", "1,2;3\n")}}),
             "['1,2', '3']");
    CHECK(says(errorOf([&] {
                 rows(load + "RETURN row", {{"file", path + "x"}});
               }).what(),
               "my people.csvx"));
    Database closed(location(), {.fileAccess = false});
    CHECK(says(errorOf([&] {
                 closed.query(load + "RETURN row", {{"file", path}}).next();
               }).what(),
               "file access"));
  }

  TEST_CASE_FIXTURE(TestDatabase, "a registered procedure is checked, called and blamed") {
    wend().registerProcedure({"my.halves",
                              {"x"},
                              {"half"},
                              [](const List& arguments) -> std::vector<List> {
                                if (arguments[0] == Value(0)) throw std::domain_error("not zero");
                                return {{*arguments[0].getIf<double>() / 2}, {}};
                              },
                              {{ValueType::Float}}});
    CHECK_EQ(text("CALL my.halves(3) YIELD half RETURN half LIMIT 1"), "1.5");
    CHECK(says(errorOf([&] { rows("CALL my.halves(3)"); }).what(), "a row of 0 values"));
    CHECK(says(errorOf([&] { rows("CALL my.halves(0)"); }).what(), "my.halves() failed: not zero"));
    CHECK(errorOf([&] { rows("CALL my.halves('3')"); }).kind() == ErrorKind::Type);
  }
}

}  // namespace wend::test
