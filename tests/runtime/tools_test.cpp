// The parts of the library that shells and other tools are built of.
#include <atomic>
#include <thread>

#include "core/utility.hpp"
#include "tests/support/test_database.hpp"

namespace wend::test {
namespace {

/// 0 to 1 to 2 and so on, each at a weight of 1.
void importChain(TestDatabase& database, int length) {
  std::string edges;
  for (int i = 0; i < length; ++i)
    edges += std::to_string(i) + ' ' + std::to_string(i + 1) + " 1\n";
  database.wend().import({.edges = {{database.file("chain.txt", edges)}}, .replace = true});
}

/// The edges of the graph that is suggested for the tables.
std::string suggestedEdges(const std::vector<std::string>& statements, const std::string& query) {
  TestDatabase database;
  for (const std::string& statement : statements) database.sql(statement);
  database.wend().query(database.wend().suggestGraph());
  CHECK_EQ(database.wend().suggestGraph(), "");
  return database.text("MATCH (a)-[e]->(b) " + query);
}

}  // namespace

TEST_SUITE("library") {
  TEST_CASE(
      "a prepared statement follows its parameters and the graph, and outlives the database") {
    TestDatabase database;
    CHECK_EQ(errorOf([&] { database.wend().prepare("MATCH ("); }).kind(), ErrorKind::Syntax);
    const PreparedStatement count =
        Database(database.location()).prepare("MATCH (n) WHERE n.id >= $least RETURN count(n)");
    const auto counted = [&](int least) { return textOf(*count.run({{"least", least}}).next()); };
    importChain(database, 3);
    CHECK_EQ(counted(1), "3");
    CHECK_EQ(counted(3), "1");
    importChain(database, 9);
    CHECK_EQ(counted(3), "7");
  }

  TEST_CASE("a transaction is rolled back unless it is committed") {
    TestDatabase database;
    importChain(database, 1);
    {
      const Database::Transaction dropped = database.wend().begin();
      importChain(database, 5);
      CHECK_EQ(database.text("MATCH (n) RETURN count(n)"), "6");
    }
    CHECK_EQ(database.sql("SELECT count(*) FROM nodes")[0], "2");
    Database::Transaction kept = database.wend().begin();
    importChain(database, 5);
    kept.commit();
    CHECK_EQ(database.sql("SELECT count(*) FROM nodes")[0], "6");
    CHECK(says(errorOf([&] { kept.rollback(); }).what(), "ended already"));
  }

  TEST_CASE("an import reports its progress, and can be cancelled from there") {
    TestDatabase database;
    std::int64_t loaded = 0;
    database.wend().onProgress([&](const Progress& progress) {
      if (!progress.task.starts_with("loading")) return;
      CHECK_GT(progress.done, std::exchange(loaded, progress.done));
      if (2 * progress.done > progress.total) database.wend().cancel();
    });
    CHECK_EQ(errorOf([&] { importChain(database, 30'000); }).kind(), ErrorKind::Cancelled);
    CHECK_EQ(database.text("SHOW PROPERTY GRAPHS"), "");
  }

  TEST_CASE("the schema has the labels and properties that rows bring themselves") {
    TestDatabase database;
    CHECK(database.wend().schema().nodes.empty());
    database.sql("CREATE TABLE n (id integer PRIMARY KEY, kinds text, more text)");
    database.sql(R"(INSERT INTO n VALUES (1, '["A","B"]', '{"x":1}'), (2, 'C', NULL))");
    database.wend().query(
        "CREATE PROPERTY GRAPH g VERTEX TABLES (n LABEL N DYNAMIC LABEL (kinds) "
        "DYNAMIC PROPERTIES (more))");
    const TableSchema nodes = database.wend().schema("g").nodes.at(0);
    CHECK(nodes.labels == std::vector<std::string>{"N", "A", "B", "C"});
    CHECK_EQ(nodes.properties.front().type, "integer");
    CHECK_EQ(nodes.properties.back().name, "x");
    CHECK(contains(vocabulary().keywords, "CHEAPEST"));
    CHECK(contains(vocabulary().functions, "toUpper"));
  }

  TEST_CASE("a graph is suggested from foreign keys, and from the names of columns") {
    CHECK_EQ(suggestedEdges({R"(CREATE TABLE "Big Town" (code text PRIMARY KEY))",
                             R"(CREATE TABLE link (valid_from text, valid_to text,
                                  here text REFERENCES "Big Town", "order" text REFERENCES "Big Town"))",
                             R"(INSERT INTO "Big Town" VALUES ('x'), ('y'))",
                             "INSERT INTO link VALUES (NULL, NULL, 'x', 'y')"},
                            "RETURN a.code, b.code"),
             "'x' | 'y'");
    CHECK_EQ(suggestedEdges(
                 {"CREATE TABLE stops (id int PRIMARY KEY, name text)",
                  "CREATE TABLE lines (id int PRIMARY KEY)",
                  "CREATE TABLE legs (to_stop_id int, from_stop_id int)",
                  "INSERT INTO stops VALUES (1, 'x'), (2, 'y')", "INSERT INTO legs VALUES (2, 1)"},
                 "RETURN a.name, b.name"),
             "'x' | 'y'");
    CHECK_EQ(
        suggestedEdges({"CREATE TABLE ways (source int, target int, cost int, reverse_cost int)",
                        "INSERT INTO ways VALUES (1, 2, 5, 7)"},
                       "RETURN a.id, b.id, e.cost ORDER BY a.id"),
        "1 | 2 | 5; 2 | 1 | 7");
    CHECK_EQ(suggestedEdges({"CREATE TABLE staff (id int PRIMARY KEY, boss int REFERENCES staff)",
                             "INSERT INTO staff VALUES (1, NULL), (2, 1)"},
                            "RETURN a.id, b.id"),
             "2 | 1");
    TestDatabase database;
    database.sql("CREATE TABLE shifts (id int PRIMARY KEY, start_time int, end_time int)");
    CHECK_EQ(database.wend().suggestGraph(), "");
  }
}

TEST_SUITE("threads") {
  TEST_CASE("each of many readers sees one snapshot beside a writer") {
    constexpr int kLength = 200;
    constexpr int kVersions = 8;
    TestDatabase database;
    importChain(database, kLength);
    // All edges have one weight at any time, so a total of two snapshots would show.
    const auto read = [&](const std::string& options, std::string& fault) {
      Database own(database.location());
      const PreparedStatement search =
          own.prepare("CYPHER " + options +
                      " MATCH ({id: 0})-[e]->({id: $n}) CHEAPEST SUM e.weight AS d "
                      "RETURN d, d = $n * head(e).weight AND d = $n * last(e).weight AS whole");
      for (int versions = 0, last = 0; versions < kVersions && fault.empty();) {
        const Row row = *search.run({{"n", kLength}}).begin();
        const int total = row["d"].as<int>();
        if (!row["whole"].as<bool>() || total < last) fault = textOf(row);
        versions += std::exchange(last, total) != total ? 1 : 0;
      }
    };
    const std::vector<std::string> options = {"state=memory", "state=sql", "strategy=dijkstra",
                                              "strategy=bidirectional threads=2"};
    std::vector<std::string> faults(options.size());
    std::atomic<std::size_t> reading = options.size();
    std::vector<std::jthread> readers;
    readers.reserve(options.size());
    for (std::size_t i = 0; i < options.size(); ++i) {
      readers.emplace_back([&, i] {
        try {
          read(options[i], faults[i]);
        } catch (const Error& error) {
          faults[i] = error.what();
        }
        --reading;
      });
    }
    while (reading > 0) database.sql("UPDATE edges SET weight = weight + 1");
    readers.clear();
    for (const std::string& fault : faults) CHECK_EQ(fault, "");
  }
}

}  // namespace wend::test
