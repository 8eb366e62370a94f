// A hierarchy that serves while its tables change, with no REFRESH.
#include <fmt/format.h>

#include <atomic>
#include <thread>

#include "runtime/backend/connection.hpp"
#include "tests/support/examination.hpp"

namespace wend::test {
namespace {

/// A further program that writes to the database.
class Writer {
 public:
  explicit Writer(const TestDatabase& database)
      : connection_(connect(database.location(), {}, interrupt_)) {
    if (!onPostgres) sql("PRAGMA synchronous = OFF");
  }
  void sql(const std::string& statement) { connection_->rows({statement}); }

 private:
  Interrupt interrupt_;
  std::unique_ptr<Connection> connection_;
};

struct LiveTown {
  static constexpr int kSide = 20;
  static constexpr int kLast = kSide * kSide - 1;

  LiveTown() {
    store(database, graph);
    database.wend().query("DROP PROPERTY GRAPH g");
    database.wend().query(
        "CREATE PROPERTY GRAPH g VERTEX TABLES (node) EDGE TABLES (edge SOURCE KEY (src) "
        "REFERENCES node (id) DESTINATION KEY (dst) REFERENCES node (id))");
    database.wend().query("CREATE PATH INDEX ix FOR ()-[e]->() SUM e.w USING HIERARCHY");
  }

  /// The totals from one node to all, and the statement's notices.
  static std::pair<Value, std::string> totals(Database& wend, const std::string& options,
                                              int from = 0) {
    Result result =
        wend.query(fmt::format("CYPHER {} MATCH ({{id: $a}})-[e]->(b) CHEAPEST SUM e.w AS d "
                               "WITH b.id AS id, d ORDER BY id RETURN collect([id, d])",
                               options),
                   {{"a", from}});
    const Value found = (*result.next())[std::size_t{0}];
    std::string notices;
    for (const Notice& notice : result.notices()) notices += notice.message + ' ' + notice.hint;
    return {found, notices};
  }

  /// Gives the totals, once it has checked that the index alone finds them.
  static Value expectServed(Database& wend, int from = 0) {
    const auto [found, notices] = totals(wend, "index=ix", from);
    REQUIRE_EQ(notices, "");
    REQUIRE_EQ(found.toString(), totals(wend, "index=none", from).first.toString());
    return found;
  }
  Value expectServed() { return expectServed(database.wend()); }

  void expectPassedOver(const std::string& reason, const std::string& options = "") {
    const auto [found, notices] = totals(database.wend(), "index=ix " + options);
    CHECK(says(notices, reason));
    CHECK(says(notices, "REFRESH PATH INDEX ix"));
    CHECK_EQ(found, totals(database.wend(), "index=none").first);
  }

  static std::string newEdge(int id, int from, int to, int cost = 1) {
    return fmt::format("INSERT INTO edge VALUES ({}, {}, {}, {}, true)", id, from, to, cost);
  }

  /// So many rows in the log, for one edge.
  void changeOneEdge(int times) {
    database.sql("BEGIN");
    for (int i = 0; i < times; ++i) database.sql("UPDATE edge SET w = w + 1 WHERE n = 0");
    database.sql("COMMIT");
  }

  TestDatabase database;
  Dice dice{5};
  TestGraph graph = grid(dice, kSide, 100);
};

/// One of a writer's own edges changes, so that no two writers wait for each other.
std::string randomWrite(Dice& dice, int writer, int& added) {
  const int edge = 2 * dice.below(700) + writer;
  const int node = dice.below(LiveTown::kLast);
  switch (dice.below(6)) {
    case 0: return fmt::format("DELETE FROM edge WHERE n = {}", edge);
    case 1: return fmt::format("UPDATE edge SET dst = {} WHERE n = {}", node, edge);
    case 2:
      return LiveTown::newEdge(10'000 + 2 * ++added + writer, node, dice.below(LiveTown::kLast),
                               dice.below(300));
    default: return fmt::format("UPDATE edge SET w = {} WHERE n = {}", dice.below(100), edge);
  }
}

}  // namespace

TEST_SUITE("indexes") {
  TEST_CASE_FIXTURE(LiveTown, "a read-only connection follows changed, new and deleted rows") {
    Database reader(database.location(), {.readOnly = true});
    Value before = expectServed(reader);
    for (const std::string& write :
         {std::string("UPDATE edge SET w = w + 50 WHERE src = 0"), newEdge(5000, 0, kLast),
          newEdge(5001, 0, 2), std::string("DELETE FROM edge WHERE n = 5000"),
          std::string("DELETE FROM node WHERE id = 2"),
          std::string("INSERT INTO node VALUES (2, 2)")}) {
      INFO(write);
      database.sql(write);
      const Value after = expectServed(reader);
      CHECK_NE(std::exchange(before, after), after);
    }
    database.sql(newEdge(5002, 0, 1000));
    CHECK_EQ(expectServed(reader), before);
    database.sql("INSERT INTO node VALUES (1000, 1000)");
    CHECK_EQ(expectServed(reader).as<List>().size(), before.as<List>().size() + 1);
    CHECK_EQ(expectServed(), expectServed(reader));
    CHECK_EQ(database.rows("SHOW PATH INDEXES").at(0)["stale"], Value(true));
    database.wend().query("REFRESH PATH INDEX ix");
    expectServed(reader);
  }

  TEST_CASE_FIXTURE(LiveTown, "a repair is kept, and the next one reads only the new changes") {
    const auto arcsRead = [&] {
      return database
          .profile(
              fmt::format("MATCH ({{id: 0}})-[e]->({{id: {}}}) CHEAPEST SUM e.w RETURN 1", kLast))
          .at("arcs")
          .as<std::int64_t>();
    };
    database.sql("UPDATE edge SET w = w + 7");
    const std::int64_t first = arcsRead();
    CHECK_GT(first, 1000);
    database.sql("UPDATE edge SET w = w + 7 WHERE n = 0");
    CHECK_LT(arcsRead(), first / 10);
    expectServed();
  }

  TEST_CASE_FIXTURE(LiveTown, "a rollback takes its repairs back, though its numbers come again") {
    const Value original = expectServed();
    database.wend().query("BEGIN");
    database.wend().query("MATCH ({id: 0})-[e]->() SET e.w = e.w + 500");
    database.wend().query(
        "MATCH (a {id: 3}), (b {id: 300}) CREATE (a)-[:edge {n: 5000, w: 0}]->(b)");
    CHECK_NE(expectServed(), original);
    database.wend().query("ROLLBACK");
    SUBCASE("with an empty log") { CHECK_EQ(expectServed(), original); }
    SUBCASE("with other rows in the log") {
      database.sql("UPDATE edge SET w = w + 500 WHERE dst >= 390");
      CHECK_NE(expectServed(), original);
    }
  }

  TEST_CASE_FIXTURE(LiveTown, "a transaction keeps its snapshot, and the next one moves on") {
    database.sql(newEdge(5000, 0, 200));
    database.wend().query("BEGIN");
    const Value before = expectServed();
    database.sql(newEdge(5001, 0, kLast));
    CHECK_EQ(expectServed(), before);
    database.wend().query("COMMIT");
    CHECK_NE(expectServed(), before);
  }

  TEST_CASE_FIXTURE(LiveTown, "a bad cost fails only the searches that come to it") {
    database.sql("INSERT INTO node VALUES (1000, 1000)");
    database.sql(newEdge(5000, 1000, 0, -1));
    expectPassedOver("has the cost -1");
    CHECK(says(errorOf([&] { totals(database.wend(), "index=ix", 1000); }).what(), "negative"));
    database.sql("UPDATE edge SET w = 4 WHERE n = 5000");
    expectServed(database.wend(), 1000);
  }

  TEST_CASE_FIXTURE(LiveTown, "a long log is repaired only once searches have gone without") {
    changeOneEdge(5000);
    expectPassedOver("too many rows");
    const auto [found, notices] = totals(database.wend(), "index=ix");
    CHECK(says(notices, "first had to repair"));
    CHECK_EQ(expectServed(), found);
  }

  TEST_CASE_FIXTURE(LiveTown, "repairs stay within the budget, and outlast the other rows") {
    database.sql("UPDATE edge SET w = w + 7");
    expectPassedOver("`memory`", "memory=900kB");
    expectServed();
    database.wend().query("REFRESH PATH INDEX ix");
    database.sql("UPDATE edge SET w = w + 70 WHERE src = 0");
    const Value expected = totals(database.wend(), "index=none").first;
    for (int i = 0; i < 3; ++i) {
      CHECK_EQ(totals(database.wend(), "index=ix memory=1MB"), std::pair(expected, std::string()));
    }
  }

  TEST_CASE_FIXTURE(LiveTown, "searches stay exact beside writers that commit and roll back") {
    const int transactions = 30 * static_cast<int>(seeds(1));
    std::atomic<int> writing = 2;
    const auto write = [&](int number) {
      Writer writer(database);
      Dice own(number);
      for (int i = 0, added = 0; i < transactions; ++i) {
        writer.sql(onPostgres ? "BEGIN" : "BEGIN IMMEDIATE");
        for (int left = own.below(3); left >= 0; --left)
          writer.sql(randomWrite(own, number, added));
        // On PostgreSQL, this lets the other writer commit later rows of the log first.
        if (onPostgres) std::this_thread::sleep_for(std::chrono::milliseconds(own.below(20)));
        writer.sql(own.oneIn(4) ? "ROLLBACK" : "COMMIT");
        std::this_thread::sleep_for(std::chrono::milliseconds(own.below(20)));
      }
      --writing;
    };
    const std::jthread first(write, 0);
    const std::jthread second(write, 1);
    for (bool last = false; !last;) {
      last = writing == 0;
      database.wend().query("BEGIN");
      const int from = dice.below(kLast);
      const auto [found, notices] = totals(database.wend(), "index=ix", from);
      REQUIRE_EQ(notices.find("without the path index"), std::string::npos);
      REQUIRE_EQ(found.toString(), totals(database.wend(), "index=none", from).first.toString());
      database.wend().query("COMMIT");
    }
  }
}

TEST_SUITE("sqlite") {
  TEST_CASE_FIXTURE(LiveTown, "a repair survives VACUUM, and a new float cost makes floats") {
    database.sql(newEdge(5000, 0, 200));
    expectServed();
    database.sql("VACUUM");
    database.sql("UPDATE edge SET w = 0.5 WHERE n = 5000");
    CHECK(says(expectServed().toString(), "[200, 0.5]"));
  }
}

TEST_SUITE("postgres") {
  TEST_CASE_FIXTURE(LiveTown, "a change is found although a later one was committed before it") {
    Writer slow(database);
    Writer undecided(database);
    slow.sql("BEGIN");
    slow.sql(newEdge(5000, 0, 200));
    undecided.sql("BEGIN");
    undecided.sql(newEdge(5001, 0, 300));
    database.sql(newEdge(5002, 0, 100));
    const Value before = expectServed();
    undecided.sql("ROLLBACK");
    CHECK_EQ(expectServed(), before);
    slow.sql("COMMIT");
    CHECK_NE(expectServed(), before);
  }

  TEST_CASE_FIXTURE(LiveTown, "a change is found wherever VACUUM lets the log put it") {
    database.sql("BEGIN");
    database.sql("UPDATE edge SET w = w + 1");
    database.sql("ROLLBACK");
    database.sql("UPDATE edge SET w = w + 1 WHERE n < 3");
    const std::string log = database.sql("SELECT id FROM wend_path_indexes").at(0);
    for (int id = 5000; const char* vacuum : {"VACUUM", "VACUUM FULL"}) {
      const Value before = expectServed();
      database.sql(fmt::format("{} wend_path_{}_changes", vacuum, log));
      ++id;
      Writer(database).sql(newEdge(id, 0, id % 10 * 150));
      CHECK_NE(expectServed(), before);
    }
  }
}

}  // namespace wend::test
