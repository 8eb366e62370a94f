// Every kind of path index against brute force: fresh, after another connection's writes, and after
// REFRESH.
#include <fmt/format.h>

#include <cmath>

#include "core/utility.hpp"
#include "tests/support/examination.hpp"

namespace wend::test {
namespace {

constexpr const char* kIndexedGraph =
    "CREATE OR REPLACE PROPERTY GRAPH g VERTEX TABLES (node KEY (id)) EDGE TABLES (edge "
    "SOURCE KEY (src) REFERENCES node (id) DESTINATION KEY (dst) REFERENCES node (id))";

/// A graph, its tables, and the index `ix` on them.
class Indexed {
 public:
  Indexed(TestDatabase& database, Dice& dice, TestGraph graph, const std::string& kind, bool small)
      : database_(database),
        dice_(dice),
        graph_(std::move(graph)),
        form_(randomForm(dice, graph_)) {
    // An edge's number is its place, so those to dangling keys would be in the way of new ones.
    store(database, graph_, form_);
    database.sql(fmt::format("UPDATE edge SET n = -n WHERE n >= {}", graph_.edges.size()));
    database.ask("DROP PROPERTY GRAPH g");
    database.ask(kIndexedGraph);
    const int direction = dice.below(3);
    const Rules rules{direction != 1, direction != 0, dice.oneIn(3)};
    syllabus_ = {small, false, kind.starts_with("SEGMENTS"),
                 true,  rules, dice.among({"e.w", "e.w", "head([e.w])"})};
    database.ask(fmt::format("CREATE PATH INDEX ix FOR (){}-[e{}]-{}() SUM {} USING {}",
                             rules.along ? "" : "<", rules.onlyOpen ? " | e.open" : "",
                             rules.against ? "" : ">", syllabus_.cost, kind));
    const Row row = database.rows("SHOW PATH INDEXES").at(0);
    bounds_ = row["details"] == Value("no core") || row["kind"] == Value("landmarks");
    live_ = row["details"] == Value("no core");
    syllabus_.openEnds = row["kind"] != Value("landmarks");
  }
  Indexed(const Indexed&) = delete;
  Indexed& operator=(const Indexed&) = delete;
  ~Indexed() { CHECK_NOTHROW(database_.ask("DROP PROPERTY GRAPH g")); }

  void examineAll(int questions, bool fresh) {
    REQUIRE_EQ(database_.rows("SHOW PATH INDEXES").at(0)["stale"], Value(!fresh));
    for (int i = 0; i < questions; ++i) {
      Syllabus syllabus = syllabus_;
      if (bounds_ && dice_.oneIn(2)) {
        syllabus.stricter = syllabus.bans = true;
        syllabus.openEnds = false;
      }
      const bool passedOver =
          anyOf(examine(database_, dice_, graph_, syllabus), [](const Notice& notice) {
            return notice.message.find("without the path index") != std::string::npos;
          });
      REQUIRE_EQ(passedOver, !fresh && !live_);
    }
  }

  void changeAndRefresh(int changes, int questions) {
    insertEdge(dice_.below(graph_.nodes), dice_.below(graph_.nodes));
    for (int i = 1; i < changes; ++i) change();
    examineAll(1, false);
    for (int i = 0; live_ && i < questions; ++i) {
      changeUnderSearches();
      examineAll(1, false);
    }
    database_.ask("REFRESH PATH INDEX ix");
    examineAll(questions, true);
  }

 private:
  std::string key(int node) const {
    return form_.textKeys ? fmt::format("'k{}'", node) : std::to_string(node);
  }
  double cost() { return dice_.below(12) * (form_.floatCosts ? 0.75 : 1); }

  void insertEdge(int from, int to) {
    const TestEdge& edge = graph_.edges.emplace_back(TestEdge{from, to, cost()});
    database_.sql(fmt::format("INSERT INTO edge VALUES ({}, {}, {}, {}, true)",
                              graph_.edges.size() - 1, key(from), key(to), edge.cost));
  }

  void deleteEdge(std::size_t id) {
    database_.sql(fmt::format("DELETE FROM edge WHERE n = {}", id));
    database_.sql(fmt::format("UPDATE edge SET n = {} WHERE n = {}", id, graph_.edges.size() - 1));
    graph_.edges[id] = graph_.edges.back();
    graph_.edges.pop_back();
  }

  /// Its edges stay in the table with dangling keys. Its key is not used again.
  void replaceNode(int node) {
    const int gone = -100 - ++replaced_;
    database_.sql(fmt::format("UPDATE edge SET src = {} WHERE src = {}", key(gone), key(node)));
    database_.sql(fmt::format("UPDATE edge SET dst = {} WHERE dst = {}", key(gone), key(node)));
    database_.sql(fmt::format("INSERT INTO node VALUES ({}, -1)", key(gone)));
    database_.ask("REFRESH PATH INDEX ix");
    database_.sql(fmt::format("DELETE FROM node WHERE id = {}", key(gone)));
    for (std::size_t id = graph_.edges.size(); id-- > 0;) {
      if (graph_.edges[id].from != node && graph_.edges[id].to != node) continue;
      database_.sql(fmt::format("UPDATE edge SET n = {} WHERE n = {}", -100'000 - ++replaced_, id));
      deleteEdge(id);
    }
  }

  /// Another program's change, or one of wend's own that it searches under and then takes back.
  void changeUnderSearches() {
    if (dice_.oneIn(4)) {
      const TestGraph before = graph_;
      database_.ask("BEGIN");
      const int node = dice_.below(graph_.nodes);
      database_.ask("MATCH ({n: $n})-[e]->() SET e.w = e.w + 3", {{"n", node}});
      for (TestEdge& edge : graph_.edges) edge.cost += edge.from == node ? 3 : 0;
      examineAll(1, false);
      database_.ask("ROLLBACK");
      graph_ = before;
    } else {
      change();
    }
    insertEdge(dice_.below(graph_.nodes), dice_.below(graph_.nodes));
  }

  void change() {
    const int what = graph_.edges.size() < 2 ? 0 : dice_.below(9);
    const int node = dice_.below(graph_.nodes);
    if (what == 0) return insertEdge(node, dice_.below(graph_.nodes));
    if (what == 1) {
      database_.sql(
          fmt::format("INSERT INTO node VALUES ({}, {})", key(graph_.nodes), graph_.nodes));
      insertEdge(node, graph_.nodes++);
      return insertEdge(graph_.nodes - 1, dice_.below(graph_.nodes));
    }
    if (what == 2) return replaceNode(node);
    const auto id = static_cast<std::size_t>(dice_.below(static_cast<int>(graph_.edges.size())));
    if (what == 3) return deleteEdge(id);
    TestEdge& edge = graph_.edges[id];
    if (what == 4) edge.open = !edge.open;
    if (what == 5) (dice_.oneIn(2) ? edge.from : edge.to) = node;
    if (what >= 6) edge.cost = cost() * (what - 5);
    database_.sql(
        !onPostgres && form_.edgeKey && dice_.oneIn(2)
            ? fmt::format("INSERT OR REPLACE INTO edge VALUES ({}, {}, {}, {}, {})", id,
                          key(edge.from), key(edge.to), edge.cost, edge.open)
            : fmt::format("UPDATE edge SET src = {}, dst = {}, w = {}, open = {} WHERE n = {}",
                          key(edge.from), key(edge.to), edge.cost, edge.open, id));
  }

  TestDatabase& database_;
  Dice& dice_;
  TestGraph graph_;
  TableForm form_;
  Syllabus syllabus_;
  bool bounds_ = false;
  /// Whether searches go on using the index when it is stale.
  bool live_ = false;
  int replaced_ = 0;
};

std::string anyKind(Dice& dice, unsigned seed) {
  switch (seed % 5) {
    case 0: return dice.among({"SEGMENTS", "SEGMENTS 0", "SEGMENTS 4.5", "SEGMENTS 25"});
    case 1: return dice.among({"LANDMARKS", "LANDMARKS 1", "LANDMARKS 5"});
    case 2: return dice.among({"WEIGHT PARTITIONS", "WEIGHT PARTITIONS 1", "WEIGHT PARTITIONS 6"});
    default: return "HIERARCHY";
  }
}

}  // namespace

TEST_SUITE("indexes") {
  TEST_CASE("on small multigraphs, with every path listed") {
    TestDatabase database;
    for (unsigned seed = 0; seed < seeds(100); ++seed) {
      Dice dice(seed);
      const std::string kind = anyKind(dice, seed);
      INFO("seed ", seed, ", ", kind);
      const int nodes = 2 + dice.below(4);
      Indexed indexed(database, dice,
                      randomGraph(dice, nodes, 1 + dice.below(nodes + 3), dice.among({0, 2, 9})),
                      kind, true);
      indexed.examineAll(6, true);
      for (int i = 0; i < 2; ++i) indexed.changeAndRefresh(2, 4);
    }
  }

  TEST_CASE("on graphs that a search sees only a part of") {
    TestDatabase database;
    for (unsigned seed = 0; seed < seeds(40); ++seed) {
      Dice dice(seed);
      const std::string kind = anyKind(dice, seed);
      INFO("seed ", seed, ", ", kind);
      Indexed indexed(database, dice,
                      dice.oneIn(2) ? grid(dice, 12, 20) : randomGraph(dice, 500, 1000, 30), kind,
                      false);
      indexed.examineAll(6, true);
      for (int i = 0; i < 2; ++i) indexed.changeAndRefresh(12, 6);
    }
  }

  TEST_CASE("on a hierarchy that stops at a core") {
    TestDatabase database;
    for (unsigned seed = 0; seed < seeds(4); ++seed) {
      INFO("seed ", seed);
      Dice dice(seed);
      Indexed indexed(database, dice, randomGraph(dice, 4000, 14'000, 30), "HIERARCHY", false);
      CHECK(
          says(database.rows("SHOW PATH INDEXES").at(0)["details"].as<std::string>(), "a core of"));
      indexed.examineAll(10, true);
      indexed.changeAndRefresh(1, 3);
    }
  }
}

}  // namespace wend::test
