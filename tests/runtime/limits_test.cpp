#include "core/limits.hpp"

#include <fmt/format.h>

#include <fstream>
#include <thread>

#include "tests/support/test_database.hpp"

namespace wend::test {
namespace {

struct Limits : TestDatabase {
  /// The statement must fail at a limit, briefly, and leave the connection usable.
  void refuses(const std::string& query, const std::string& words) {
    INFO(query.substr(0, 100));
    const Error error = errorOf([&] { rows(query); });
    CHECK(error.kind() == ErrorKind::Limit);
    CHECK(says(error.what() + error.hint(), words));
    CHECK_LT(std::string(error.what()).size(), 300);
    CHECK_EQ(text("RETURN 1"), "1");
  }
};

/// Each would run for hours.
const std::vector<std::string> kEndless = {
    "WITH range(1, 100000) AS l RETURN size([a IN l WHERE size([b IN l WHERE b < 0]) > 0])",
    "WITH range(1, 100000) AS l RETURN any(a IN l WHERE any(b IN l WHERE b < 0))",
    "WITH range(1, 1000000) AS l UNWIND l AS x RETURN count(size(reverse(l)))",
    "UNWIND range(1, 9223372036854775807) AS x WITH x WHERE COUNT { UNWIND [] AS y } > 0 RETURN x",
    "MATCH (n) WITH n, range(1, 100000) AS l FOREACH (a IN l | FOREACH (b IN l | SET n.x = b))",
    "UNWIND range(1, 9999999999) AS x WITH x WHERE toString(x) =~ '(.?){500}' + x + 'z' RETURN x",
    "UNWIND range(1, 9999999999) AS x RETURN x ORDER BY x DESC LIMIT 1",
    "MATCH (a), (b), (c), (d), (e), (f), (g), (h), (i) RETURN count(*)",
    "MATCH (a)-[*]-(b) RETURN count(*)",
    "MATCH ()-->()-->()-->()-->()-->()-->()-->()-->() RETURN count(*)"};

const std::string kClique =
    "UNWIND range(1, 20) AS i CREATE () WITH count(*) AS n MATCH (a), (b) CREATE (a)-[:R]->(b)";

}  // namespace

TEST_SUITE("limits") {
  TEST_CASE_FIXTURE(Limits, "a statement past a fixed limit is refused") {
    refuses("RETURN 1" + std::string(limits::kStatementBytes, ' '), "longer than 32 MB");
    refuses("RETURN " + repeated("[", 101) + repeated("]", 101), "nested more than 100");
    refuses(repeated("CALL { ", 101) + "CREATE ()" + repeated(" }", 101), "nested more than 100");
    for (const char* link : {" + 1", " ^ 1", " IS NULL", ".k", "[0]"}) {
      refuses("RETURN null" + repeated(link, 1001), "more than 1000 operators");
    }
    refuses("RETURN " + repeated("NOT ", 1001) + "true", "more than 1000 operators");
    refuses("RETURN " + repeated("-", 1001) + "null", "more than 1000 operators");
    refuses("RETURN (1" + repeated(" + 1", 1000) + ")" + repeated(" + 1", 200),
            "more than 1200 levels");
    refuses("RETURN " + repeated("COUNT { RETURN ", 3) + "1" +
                repeated(repeated(" + 1", 400) + " }", 3),
            "more than 1200 levels");
    refuses("RETURN 1 < [" + repeated("-null, ", 499) + "1, 1] < 1", "between two comparisons");
    refuses("RETURN " + repeated("1 < (", 40) + "1" + repeated(") < 1", 40),
            "between two comparisons");
    refuses(repeated("WITH 1 AS x ", 2001) + "RETURN x", "more than 2000 operators");
    refuses("MATCH ()" + repeated("-->()", 10'000) + " RETURN 1", "more than 2000 operators");
    refuses("CREATE (" + repeated(":A", 2001) + ")", "more than 2000 names");
    for (const char* part : {" LABEL A", " PROPERTIES (a)"}) {
      refuses("CREATE PROPERTY GRAPH g VERTEX TABLES (t" + repeated(part, 2001) + ")",
              "more than 2000 names");
    }
    refuses("RETURN " + repeated("+", 1'999'999) + "1", "more than 2000000 words and signs");
    refuses("RETURN reduce(l = [], x IN range(1, 500) | [l])", "nested more than 500");
    refuses("RETURN reduce(m = 1, x IN range(1, 501) | {m: [] + m})", "nested more than 500");
    refuses("RETURN range(1, 9223372036854775807)", "more than 50000000 items");
    refuses("RETURN reduce(s = 'a', i IN range(1, 20) | s + s) =~ '(a|b)*a(a|b){500}'",
            "a text of at most");
    refuses("WITH reduce(s = 'x', i IN range(1, 20) | s + s) AS s RETURN replace(s, 'x', s)",
            "longer than 256 MB");
  }

  TEST_CASE_FIXTURE(Limits, "a statement at a fixed limit runs") {
    CHECK_EQ(text("RETURN 1" + std::string(limits::kStatementBytes - 8, ' ')), "1");
    CHECK_EQ(text("RETURN " + repeated("+", 1'999'998) + "1"), "1");
    CHECK_EQ(text("RETURN " + repeated("[", 100) + repeated("]", 100)).size(), 200);
    CHECK_EQ(text("RETURN " + repeated("COUNT { RETURN ", 100) + "1" + repeated(" }", 100)), "1");
    CHECK_EQ(text("RETURN " + repeated("CASE WHEN true THEN ", 100) + "1" + repeated(" END", 100)),
             "1");
    CHECK_EQ(text("WITH {k: 1} AS m RETURN " + repeated("abs(", 100) + "m.k" +
                  repeated(" + m.k", 1000) + repeated(")", 100)),
             "1001");
    for (const char* link : {".k", "[0]"})
      CHECK_EQ(text("RETURN null" + repeated(link, 1000)), "null");
    CHECK_EQ(text("RETURN " + repeated("NOT ", 1000) + "true"), "true");
    CHECK_EQ(text("RETURN (1" + repeated(" + 1", 1000) + ")" + repeated(" + 1", 199)), "1200");
    CHECK_EQ(text("RETURN 1 < [" + repeated("-null, ", 499) + "1] < 1"), "null");
    CHECK_EQ(text(repeated("WITH 1 AS x ", 2000) + "RETURN x"), "1");
    std::string labels;
    for (int i = 0; i < 2000; ++i) labels += fmt::format(":L{}", i);
    CHECK_EQ(text("CREATE (n" + labels + ") RETURN size(labels(n))"), "2000");
    CHECK_EQ(text("RETURN reduce(l = [], x IN range(1, 499) | [l])").size(), 1000);
    CHECK_EQ(text("UNWIND [1, 2] AS x WITH x WHERE true" + repeated(" AND x > 0", 5000) +
                  " AND x > 1 RETURN x"),
             "2");
    CHECK_EQ(text("MATCH (n) WHERE true" + repeated(" AND n.k IS NULL", 5000) + " RETURN count(n)"),
             "1");
    CHECK_EQ(text("RETURN false" + repeated(" OR 1 = 2", 5000)), "false");
  }

  TEST_CASE_FIXTURE(Limits,
                    "a long statement, which is parsed in parts, means what a short one does") {
    const std::string patterns = "CREATE (a {k: 7})" + repeated(",\n(a)-[:R]->({k: a.k})", 1000);
    CHECK_EQ(text(patterns + " RETURN a.k AS k UNION ALL RETURN 8 AS k"), "7; 8");
    CHECK_EQ(text("MATCH (n {k: 7}) WHERE n.k <> 0" + repeated(" AND n.k > 1", 1500) +
                  " RETURN count(n)"),
             "1001");
    CHECK_EQ(text("MERGE (m:M) SET m.i = 0" +
                  repeated(" MERGE (:M) ON MATCH SET m.i = m.i + 1", 600) + " RETURN m.i"),
             "600");
    const Error error = errorOf([&] { rows(patterns + ", (b {k: [1,\n 2 3]})"); });
    CHECK_EQ(error.position().value_or(Position()).line, 1002);
    CHECK_EQ(error.position().value_or(Position()).column, 4);
  }

  TEST_CASE_FIXTURE(Limits, "a long list, which is built in runs, means what a short one does") {
    const std::string ones = repeated("0 + 1, ", 2500);
    const auto total = [&](const std::string& items) {
      return "reduce(s = 0, i IN [" + ones + items + ", " + ones + "0] | s + i)";
    };
    wend().query("CREATE ()-[:R]->()");
    CHECK_EQ(text("RETURN " + total(total("7"))), "10007");
    CHECK_EQ(text("RETURN " + total("COUNT { ()-->() }")), "5001");
    CHECK_EQ(text("WITH 7 AS x RETURN COLLECT { RETURN " + total("x") + " }"), "[5007]");
    CHECK_EQ(text("RETURN [x IN [" + ones + "2, " + ones + "3] WHERE x > 1]"), "[2, 3]");
    CHECK_EQ(text("RETURN [" + ones + "2, " + ones + "3][2499..2502]"), "[1, 2, 1]");
    refuses("RETURN " + total("1" + repeated(" + 1", 1000)) + repeated(" + 1", 200), "1200 levels");
    for (const char* wrong : {"\n2 3", "\n2+,", "\n2 )", "\n  y", "\n  9223372036854775808"}) {
      const Error error = errorOf([&] { rows("RETURN " + total(wrong)); });
      CHECK_EQ(error.position().value_or(Position()).line, 2);
      CHECK_EQ(error.position().value_or(Position()).column, 3);
    }
  }

  TEST_CASE_FIXTURE(Limits, "a statement full of unknown names gives a hundred notices") {
    sql("CREATE TABLE t (id integer PRIMARY KEY)");
    wend().query("CREATE PROPERTY GRAPH g VERTEX TABLES (t)");
    std::string query = "MATCH (n) RETURN n";
    for (int i = 0; i < 300; ++i) query += fmt::format(", n.p{}", i);
    CHECK_EQ(wend().query(query).notices().size(), 100);
  }

  TEST_CASE_FIXTURE(Limits, "a file of 1,500 columns is imported, unless a row outgrows the page") {
    const auto load = [&](int columns, const std::string& value) {
      std::string heading = "id";
      for (int i = 1; i < columns; ++i) heading += fmt::format(",c{}", i);
      const std::string path =
          file("wide.csv", heading + "\n1" + repeated(',' + value, columns - 1));
      wend().import({.nodes = {{path}}, .replace = true});
      return text("MATCH (n) RETURN size(keys(n))");
    };
    CHECK_EQ(load(1500, "x"), "1500");
    CHECK(says(errorOf([&] { load(1501, "x"); }).what(), "1500"));
    if (!onPostgres) return;
    const Error error = errorOf([&] { load(1500, "9007199254740993"); });
    CHECK(error.kind() == ErrorKind::Limit);
    CHECK(says(error.what(), "a limit of PostgreSQL: row is too big"));
    CHECK_EQ(text("MATCH (n) RETURN n.c1"), "'x'");
  }

  TEST_CASE_FIXTURE(Limits, "the edges of a node count towards the memory budget") {
    wend().query(
        "UNWIND range(1, 16) AS i CREATE (a:Hub) FOREACH (j IN range(1, 300) | CREATE "
        "(a)-[:R]->())");
    const std::string query = " MATCH (:Hub)-[r]->() RETURN count(r.x IS NULL)";
    CHECK_EQ(text("CYPHER memory=1MB" + query), "4800");
    refuses("CYPHER memory=100KB" + query, "the edges of a node");
  }

  TEST_CASE_FIXTURE(Limits, "a list of 100,000 ids is ordinary") {
    wend().query("UNWIND range(1, 20000) AS i CREATE ({k: 5 * i})");
    List ids;
    for (int i = 1; i <= 100'000; ++i) ids.emplace_back(i);
    CHECK_EQ(text("MATCH (n) WHERE n.k IN $ids RETURN count(*)", {{"ids", ids}}), "20000");
    CHECK_EQ(text("MATCH (n) WHERE NOT id(n) IN " + Value(ids).toString() + " RETURN count(*)"),
             "0");
    CHECK_EQ(text("WITH $ids AS ids UNWIND ids AS id WITH ids, id ORDER BY -id RETURN count(*)",
                  {{"ids", ids}}),
             "100000");
  }

  TEST_CASE_FIXTURE(Limits, "a CREATE script of 10 MB is ordinary") {
    std::string script = "CREATE (p0)\n";
    int people = 1;
    for (; script.size() < 10'000'000; ++people) {
      script += fmt::format(
          "CREATE (p{0}:Person {{name: 'Person {0}', born: 1970, motto: '{1}'}})\n"
          "CREATE (p{0})-[:KNOWS {{since: [2001, 2]}}]->(p{2})\n",
          people, std::string(150, 'x'), people / 2);
    }
    CHECK_EQ(wend().query(script).changes().nodesCreated, people);
    CHECK_EQ(text("MATCH ()-[r]->() RETURN count(r)"), std::to_string(people - 1));
  }

  TEST_CASE_FIXTURE(Limits, "what outgrows the memory budget names the option") {
    wend().query("CREATE ()");
    const std::string many = "CYPHER memory=2MB UNWIND range(1, 1000000) AS x ";
    for (const char* rest :
         {"RETURN x ORDER BY -x", "RETURN DISTINCT x", "RETURN collect(x)", "RETURN x, count(*)",
          "RETURN count(DISTINCT x)", "CREATE (n) RETURN n", "MERGE ({x: x})", "CALL { CREATE () }",
          "WITH range(1, 1000) AS l LIMIT 1000 RETURN l ORDER BY l"}) {
      refuses(many + rest, "`memory`");
    }
    for (const char* value : {"range(1, 1000000)", "[x IN range(1, 1000) | range(1, 1000)]",
                              "reduce(l = [1], x IN range(1, 99) | l + l)",
                              "reduce(l = [1], x IN range(1, 99) | [l, l])",
                              "reduce(s = 'x', x IN range(1, 99) | s + s)",
                              "split(reduce(s = 'x', x IN range(1, 19) | s + s), '')",
                              "COLLECT { UNWIND range(1, 1000000) AS x RETURN x }"}) {
      refuses(std::string("CYPHER memory=2MB RETURN ") + value, "`memory`");
    }
    CHECK_EQ(text("MATCH (n) RETURN count(*)"), "1");
  }

  TEST_CASE_FIXTURE(Limits, "a load that reads nothing back needs little memory") {
    CHECK_EQ(wend()
                 .query("CYPHER memory=2MB UNWIND range(1, 30000) AS x CREATE ({x: x})")
                 .changes()
                 .nodesCreated,
             30'000);
    CHECK_EQ(text("CYPHER memory=2MB MATCH (n) RETURN n.x ORDER BY n.x DESC LIMIT 1"), "30000");
  }

  TEST_CASE_FIXTURE(Limits, "a timeout stops any work") {
    wend().query(kClique);
    for (const std::string& query : kEndless) refuses("CYPHER timeout=100ms " + query, "timeout");
    CHECK_EQ(text("MATCH (n) RETURN count(n.x)"), "0");
    wend().set("timeout", "1ms");
    CHECK(says(
        errorOf([&] { rows("RETURN [" + repeated("1 + 1, ", 200'000) + "mistake here]"); }).what(),
        "timeout"));
  }

  TEST_CASE_FIXTURE(Limits, "so does cancel(), and the transaction goes on") {
    wend().query("BEGIN");
    wend().query(kClique);
    for (const std::string& query : kEndless) {
      const std::jthread canceller([&](const std::stop_token& stop) {
        for (; !stop.stop_requested(); wend().cancel())
          std::this_thread::sleep_for(std::chrono::milliseconds(50));
      });
      CHECK(errorOf([&] { rows(query); }).kind() == ErrorKind::Cancelled);
    }
    wend().query("COMMIT");
    CHECK_EQ(text("MATCH (n) RETURN count(n), count(n.x)"), "20 | 0");
  }

  TEST_CASE_FIXTURE(Limits, "names and values with quotes and semicolons stay data") {
    sql(R"(CREATE TABLE "t""; --" ("k'" integer PRIMARY KEY, "v""?1$1" text, "l;" text, "{}" )" +
        std::string(onPostgres ? "jsonb)" : "text)"));
    wend().query(
        "CREATE PROPERTY GRAPH `g';` VERTEX TABLES (`t\"; --` DYNAMIC LABEL (`l;`) DYNAMIC "
        "PROPERTIES (`{}`))");
    wend().query(R"(CREATE CONSTRAINT `c"';` FOR (n:`A'";\`) REQUIRE n.`p';--` IS UNIQUE)");
    const std::string pattern =
        R"((n:`A'";\`:`[B` {`v"?1$1`: $text, `p';--`: $text, `q"\`: $text}))";
    const Map parameters = {{"text", R"('"); DROP TABLE x; --\)"}};
    wend().query("CREATE " + pattern, parameters);
    CHECK_EQ(text("MATCH " + pattern + " RETURN n.`k'`", parameters), "1");
    CHECK(errorOf([&] { wend().query("CREATE " + pattern, parameters); }).kind() ==
          ErrorKind::Data);
    CHECK_EQ(wend().query("MATCH (n) SET n.`v\"?1$1` = 'x' DELETE n").changes().nodesDeleted, 1);
  }

  TEST_CASE_FIXTURE(Limits, "a zero byte is kept or refused, and never ends a string") {
    sql("CREATE TABLE t (id integer PRIMARY KEY, name text)");
    sql("INSERT INTO t VALUES (1, 'a')");
    wend().query("CREATE PROPERTY GRAPH g VERTEX TABLES (t)");
    const Map zero = {{"s", std::string("a\0b", 3)}};
    CHECK_EQ(text("MATCH (n) WHERE n.name = $s OR n.name STARTS WITH $s RETURN count(*)", zero),
             "0");
    CHECK_EQ(text("MATCH (n {name: $s}) RETURN n", zero), "");
    CHECK_EQ(text(std::string("RETURN size('a\0b')", 18)), "3");
    if (onPostgres) {
      CHECK(says(errorOf([&] { rows("CREATE ({name: $s})", zero); }).what(),
                 "table `t` cannot hold"));
    } else {
      wend().query("CREATE ({name: $s})", zero);
      CHECK_EQ(text("MATCH (n) WHERE n.name CONTAINS 'b' RETURN size(n.name)"), "3");
    }
    CHECK(says(errorOf([&] { rows(std::string("MATCH (n:`a\0b`) RETURN n", 24)); }).what(),
               "zero byte"));
    CHECK(errorOf([&] { rows(std::string("RETURN 1\0 + 1", 13)); }).kind() == ErrorKind::Syntax);
  }

  TEST_CASE_FIXTURE(Limits, "a database in format 1 opens, and one in a later format is refused") {
    std::ifstream fixture(std::string(WEND_TESTS "/fixtures/format_1.") +
                          (onPostgres ? "postgres" : "sqlite") + ".sql");
    REQUIRE(fixture.good());
    for (std::string statement; std::getline(fixture, statement);) {
      if (!statement.starts_with("--")) sql(statement);
    }
    CHECK_EQ(text("USE roads MATCH ({id: 1})-[e]->({id: 3}) CHEAPEST SUM e.km AS d RETURN d"), "5");
    CHECK_EQ(text("USE default MATCH (a:Person {name: 'Ann'})-[r]->(b) RETURN a.born, r, b"),
             "1990-01-02 | [:KNOWS {weight: NaN}] | (:Person:Actor {name: 'Bo'})");
    CHECK(says(errorOf([&] { rows("USE default CREATE (:Person {name: 'Bo'})"); }).what(),
               "constraint `names`"));
    sql("UPDATE wend_property_indexes SET format = 2");
    CHECK(says(errorOf([&] { rows("USE default SHOW INDEXES"); }).what(), "format 2"));
    sql("UPDATE wend_graphs SET format = 2");
    const Error error = errorOf([&] { rows("USE roads MATCH (n) RETURN n"); });
    CHECK(says(error.what(), "format 2"));
    CHECK(says(error.hint(), "upgrade"));
  }
}

}  // namespace wend::test
