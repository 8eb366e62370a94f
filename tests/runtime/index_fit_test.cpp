// Searches whose selector or cost is not written as an index's: which use the index, and whether
// they give what brute force does on the values that the evaluator finds for each edge.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <map>

#include "core/utility.hpp"
#include "tests/support/examination.hpp"

namespace wend::test {
namespace {

enum class Service { None, Guides, Answers };

struct Wording {
  /// What follows the variable in the brackets, such as ":ROAD | e.open".
  std::string edges;
  std::string cost = "e.w";
};

/// Roads and ferries, whose columns hold nulls, and whatever else the database lets them hold.
class Awkward {
 public:
  Awkward(Dice& dice, int nodes) : dice_(dice), nodes_(nodes) {
    database.sql("CREATE TABLE place (id integer PRIMARY KEY, calm boolean)");
    std::vector<std::string> rows;
    rows.reserve(nodes);
    for (int i = 0; i < nodes; ++i) rows.push_back(fmt::format("({}, {})", i, anyTruth()));
    database.sql(fmt::format("INSERT INTO place VALUES {}", fmt::join(rows, ", ")));
    int number = 0;
    for (const char* table : {"road", "ferry"}) {
      database.sql(fmt::format(
          "CREATE TABLE {} (n integer PRIMARY KEY, src integer, dst integer, w integer, v integer, "
          "speed double precision, lanes integer, slope double precision, kind text, open boolean)",
          table));
      for (rows.clear(); std::ssize(rows) < 2L * nodes;) rows.push_back(anyEdge(number++));
      database.sql(fmt::format("INSERT INTO {} VALUES {}", table, fmt::join(rows, ", ")));
      database.sql(fmt::format("CREATE INDEX {0}_src ON {0} (src)", table));
      database.sql(fmt::format("CREATE INDEX {0}_dst ON {0} (dst)", table));
    }
    const char* ends =
        "SOURCE KEY (src) REFERENCES place (id) DESTINATION KEY (dst) REFERENCES place (id)";
    database.wend().query(
        fmt::format("CREATE PROPERTY GRAPH g VERTEX TABLES (place) EDGE TABLES (road {0} LABEL "
                    "ROAD, ferry {0} LABEL FERRY)",
                    ends));
  }

  void index(const Wording& wording, const std::string& kind = "HIERARCHY") {
    database.wend().query("DROP PATH INDEX IF EXISTS ix");
    database.wend().query(fmt::format("CREATE PATH INDEX ix FOR ()-[e{}]->() SUM {} USING {}",
                                      wording.edges, wording.cost, kind));
  }

  /// What EXPLAIN says of the search. The index is forced if it can serve, however small the graph.
  std::string details(const Wording& search) {
    const auto explain = [&](const char* options) -> std::string {
      const std::string query = fmt::format(
          "{}EXPLAIN MATCH ({{id: 0}})-[e{}]->({{id: 1}}) CHEAPEST SUM {} AS d RETURN d", options,
          search.edges, search.cost);
      for (const Row& row : database.rows(query, parameters)) {
        if (row["operator"] == Value("CheapestPaths")) return row["details"].as<std::string>();
      }
      return {};
    };
    const std::string details = explain("");
    return details.find("`ix`: it should take") == std::string::npos ? details
                                                                     : explain("CYPHER index=ix ");
  }

  /// Judges the search for all pairs, if the index serves it.
  Service judge(const Wording& search) {
    INFO("the search [e", search.edges, "] SUM ", search.cost);
    const std::string plan = details(search);
    if (plan.find("passed over") != std::string::npos) return Service::None;
    const TestGraph graph = evaluated(search);
    for (const bool routed : {false, true}) judgePairs(search, graph, routed);
    return plan.find("as A*") == std::string::npos ? Service::Answers : Service::Guides;
  }

  TestDatabase database;
  Map parameters = {{"k", 3},
                    {"half", 0.5},
                    {"yes", true},
                    {"kinds", List{"b", "a"}},
                    {"jams", List{1, 2, 3, 5, 8, 13, 21}},
                    {"delays", Map{{"a", 2.5}, {"b", 1}}}};

 private:
  const char* anyTruth() { return dice_.among({"true", "true", "false", "NULL"}); }

  std::string anyEdge(int number) {
    const int from = dice_.below(nodes_);
    const int to = dice_.below(nodes_);
    const int w = dice_.below(20);
    const int v = dice_.below(20);
    const char* speed = dice_.among({"0.5", "2", "3", "8"});
    const char* lanes = dice_.among({"NULL", "0", "1", "2", "3", onPostgres ? "-1" : "1.5"});
    const char* slope = dice_.among({"NULL", "-1", "1", "1.5", "2", onPostgres ? "'NaN'" : "'x'"});
    const char* kind = dice_.among({"NULL", "'a'", "'b'", "'c'", "''"});
    return fmt::format("({}, {}, {}, {}, {}, {}, {}, {}, {}, {})", number, from, to, w, v, speed,
                       lanes, slope, kind, anyTruth());
  }

  /// Also notes which edges cost a float.
  TestGraph evaluated(const Wording& search) {
    TestGraph graph{nodes_};
    costs_.clear();
    for (const Row& row :
         database.rows(fmt::format("MATCH (a)-[e{}]->(b) RETURN a.id, b.id, {}, e.n", search.edges,
                                   search.cost),
                       parameters)) {
      graph.edges.push_back({row[0].as<int>(), row[1].as<int>(), row[2].as<double>()});
      costs_[row[3].as<int>()] = row[2];
    }
    return graph;
  }

  void judgePairs(const Wording& search, const TestGraph& graph, bool routed) {
    // No sum of these costs is near such a bound, so rounding cannot decide it.
    const double bound = dice_.oneIn(2) ? 1e15 : dice_.below(60) + 0.000123;
    std::map<std::pair<int, int>, Row> found;
    for (const Row& row : database.rows(
             fmt::format("CYPHER index=ix UNWIND range(0, {0}) AS i UNWIND range(0, {0}) AS j "
                         "MATCH (a {{id: i}})-[e{1}]->(b {{id: j}}) CHEAPEST SUM {2} AS d "
                         "WHERE d <= {3} RETURN i, j, d{4}",
                         nodes_ - 1, search.edges, search.cost, bound,
                         routed ? ", [x IN e | x.n]" : ""),
             parameters)) {
      REQUIRE(found.emplace(std::pair(row[0].as<int>(), row[1].as<int>()), row).second);
    }
    for (int from = 0; from < nodes_; ++from) {
      const std::vector<double> least = distancesFrom(graph, {}, from);
      for (int to = 0; to < nodes_; ++to) {
        INFO("from ", from, " to ", to, " within ", bound);
        const auto row = found.find({from, to});
        REQUIRE_EQ(row != found.end(), least[to] <= bound);
        if (row != found.end() && from != to) judgeRow(row->second, least[to]);
      }
    }
  }

  void judgeRow(const Row& row, double least) {
    REQUIRE(std::abs(row[2].as<double>() - least) <= 1e-12 * least);
    const auto hasItsType = [&](const auto& entry) { return entry.second.type() == row[2].type(); };
    REQUIRE(anyOf(costs_, hasItsType));
    if (row.size() == 3) return;
    double total = 0;
    bool isFloat = false;
    for (const Value& edge : row[3].as<List>()) {
      total += costs_.at(edge.as<int>()).as<double>();
      isFloat = isFloat || costs_.at(edge.as<int>()).type() == ValueType::Float;
    }
    REQUIRE(std::abs(total - least) <= 1e-12 * least);
    REQUIRE_EQ(row[2].type() == ValueType::Float, isFloat);
  }

  Dice& dice_;
  int nodes_;
  std::map<int, Value> costs_;
};

struct ExpectedFit {
  Wording search;
  Service service;
  /// A part of what EXPLAIN says.
  std::string reason = {};
};

void expectOf(Awkward& graph, const Wording& index, const std::vector<ExpectedFit>& expectations) {
  INFO("the index [e", index.edges, "] SUM ", index.cost);
  graph.index(index);
  for (const auto& [search, service, reason] : expectations) {
    const std::string details = graph.details(search);
    INFO(details);
    CHECK_EQ(graph.judge(search), service);
    CHECK(says(details, reason));
  }
}

/// Few subjects and constants, so that one random condition often implies another.
std::string anyCondition(Dice& dice, int depth) {
  if (depth > 0 && !dice.oneIn(4)) {
    const std::string left = anyCondition(dice, depth - 1);
    const std::string right = anyCondition(dice, depth - 1);
    return fmt::format(
        fmt::runtime(dice.among({"({0} AND {1})", "({0} OR {1})", "({0} OR {1})", "({0} XOR {1})",
                                 "(NOT {0})", "(NOT {0})", "({0} IS NULL)", "({0} = false)",
                                 "coalesce({0}, {1})", "CASE WHEN {0} THEN {1} ELSE true END"})),
        left, right);
  }
  const char* subject = dice.among({"e.lanes", "e.lanes", "e.slope", "coalesce(e.slope, 1)"});
  const char* order = dice.among({"<", "<=", "=", "<>", ">=", ">"});
  const char* constant = dice.among({"1", "1.0", "1.5", "2", "e.slope"});
  return fmt::format(
      fmt::runtime(dice.among({"({0} {1} {2})", "({0} {1} {2})", "({2} {1} {0})", "({0} IS NULL)",
                               "({0} IN [1, 2])", "({0} IN [2, null])", "e.open",
                               "(e.open {1} true)", "(e.kind {1} 'b')", "(type(e) {1} 'ROAD')"})),
      subject, order, constant);
}

/// Never negative, and mostly made of the base.
std::string anyCost(Dice& dice, const std::string& base, int depth) {
  if (depth == 0) return dice.oneIn(8) ? dice.among({"e.v", "2", "0"}) : base;
  const std::string left = anyCost(dice, base, depth - 1);
  const std::string right = anyCost(dice, base, dice.below(depth));
  const char* constant = dice.among({"1", "2", "3", "0.25", "1.0", "1000.0", "7"});
  return fmt::format(
      fmt::runtime(dice.among({"({0} * {2})", "({2} * {0})", "({0} / {2})", "({0} + {2})",
                               "({0} + {1})", "toFloat({0})", "CASE WHEN {3} THEN {0} ELSE {1} END",
                               "({0} * CASE WHEN {3} THEN {2} ELSE 1 END)",
                               "({0} / CASE WHEN {3} THEN {2} ELSE 0.5 END)", "coalesce({0}, {2})",
                               "({0} / e.speed)", "CASE WHEN {0} < {1} THEN {1} ELSE {0} END",
                               "ceil({0})", "floor({0})", "toInteger({0} * {2})", "({0} * 5 / {2})",
                               "({0} * CASE WHEN e.lanes >= 1 THEN e.lanes ELSE {2} END)"})),
      left, right, constant, anyCondition(dice, 0));
}

/// The rows, or else the error.
std::string outcomeOf(TestDatabase& database, const std::string& query) {
  try {
    return database.text(query);
  } catch (const Error& error) {
    return error.what();
  }
}

/// A line of three edges, and a dearer one from its first node to its last.
void storeLine(TestDatabase& database, const std::array<std::string, 4>& costs) {
  database.wend().query(
      fmt::format("CREATE (a {{id: 1}})-[:R {{w: {}}}]->({{id: 2}})-[:R {{w: {}}}]->({{id: 3}})"
                  "-[:R {{w: {}}}]->(d {{id: 4}}), (a)-[:R {{w: {}}}]->(d)",
                  costs[0], costs[1], costs[2], costs[3]));
  database.wend().query("CREATE PATH INDEX ix FOR ()-[e:R]->() SUM e.w");
}

void storeIndexed(TestDatabase& database, const TestGraph& graph, const std::string& kind) {
  store(database, graph);
  database.wend().query("DROP PROPERTY GRAPH g");
  database.wend().query(
      "CREATE PROPERTY GRAPH g VERTEX TABLES (node KEY (id)) EDGE TABLES (edge SOURCE KEY (src) "
      "REFERENCES node (id) DESTINATION KEY (dst) REFERENCES node (id))");
  database.wend().query("CREATE PATH INDEX ix FOR ()-[e]->() SUM e.w USING " + kind);
}

void checkAsWithoutIndex(TestDatabase& database, const std::string& cost, const std::string& rest) {
  const std::string query =
      fmt::format("MATCH (a {{id: 1}})-[e:R]->(b) CHEAPEST SUM {} AS d {}", cost, rest);
  INFO(query);
  CHECK_EQ(outcomeOf(database, "CYPHER strategy=hierarchy " + query),
           outcomeOf(database, "CYPHER index=none " + query));
}

}  // namespace

TEST_SUITE("indexes") {
  TEST_CASE("fit: a selector that is written differently") {
    using enum Service;
    Dice dice(1);
    Awkward graph(dice, 8);
    // Only PostgreSQL keeps floats out of integer columns, and only SQLite keeps NaN out.
    const Service ifIntegers = onPostgres ? Answers : Guides;
    expectOf(graph, {" | e.open AND e.lanes > 1"},
             {{{" | 1 < e.lanes AND e.open = $yes"}, Answers},
              {{" {open: true} WHERE NOT e.lanes <= 1.0"}, Answers},
              {{" | NOT (NOT e.open OR 1 >= e['lanes'])"}, Answers},
              {{" | coalesce(e.open, false) AND e.lanes > 1 AND e.lanes > 0"}, Answers},
              {{" | e.open AND e.lanes > 1 AND e.w IS NOT NULL AND e.w >= 0"}, Answers},
              {{" | e.open <> false AND e.lanes >= 2"}, ifIntegers},
              {{" | e.open AND e.lanes IN [3, 2]"}, Guides, "only edges where e.lanes IN [3, 2]"},
              {{" | e.open AND e.lanes >= $k"}, Guides},
              {{" | e.open AND e.lanes >= 1"}, None, "only edges where e.lanes > 1"},
              {{" | coalesce(e.open, true) AND e.lanes > 1"}, None, "only edges where e.open"},
              {{" | e.open OR e.lanes > 1"}, None}});
    expectOf(graph, {" | e.slope < 2"},
             {{{" | NOT e.slope >= 2"}, onPostgres ? None : Answers},
              {{" | e.slope <= 2 AND e.slope <> 2"}, Answers},
              {{" | -1 <= e.slope < 1.5"}, Guides}});
    expectOf(graph, {" | e.kind IN ['a', 'b'] OR (e.open AND endNode(e).calm)"},
             {{{" | (endNode(e).calm AND e.open) OR e.kind IN $kinds"}, Answers},
              {{" | (e.kind = 'b' OR e.open OR 'a' = e.kind) AND (endNode(e).calm OR e.kind IN "
                "$kinds)"},
               Answers},
              {{" {kind: 'a'}"}, Guides},
              {{" | e.kind IN $kinds OR (e.open AND startNode(e).calm)"}, None},
              {{" | e.kind <> 'c'"}, None}});
    expectOf(graph, {" | e.w + e.v > 9 AND e.w <= e.v"},
             {{{" | NOT e.w > e.v AND 9 < e.v + e.w"}, Answers},
              {{" | e.v > e.w AND e.v + e.w > 12"}, Guides},
              {{" | e.v <= e.w AND e.v + e.w > 9"}, None}});
    expectOf(graph, {" | e.kind + 'b' = 'ab'"}, {{{" | 'b' + e.kind = 'ab'"}, None}});
    expectOf(graph, {":ROAD"},
             {{{" | type(e) = 'ROAD'"}, Answers},
              {{" | NOT e:FERRY"}, Answers},
              {{":ROAD|FERRY | type(e) IN ['ROAD', 'RAIL'] AND e.open"}, Guides},
              {{" | e:ROAD OR e.open"}, None, "lacks some of the types, such as FERRY"}});
    expectOf(graph, {" | type(e) <> 'FERRY'"}, {{{":ROAD"}, Answers}, {{":FERRY"}, None}});
    expectOf(graph, {}, {{{":ROAD"}, Guides, "leaves out the edges of FERRY"}});
  }

  TEST_CASE("fit: a cost that is a multiple, or at least one") {
    using enum Service;
    Dice dice(2);
    Awkward graph(dice, 8);
    expectOf(
        graph, {},
        {{{"", "e.w * 3"}, Answers, "costs are 3 times the index's"},
         {{"", "0.001 * e.w"}, Answers},
         {{"", "e.w / 1000.0"}, Answers},
         {{"", "$half * (e.w * $k)"}, Answers},
         {{"", "toFloat(e.w) / 60"}, Answers},
         {{"", "toFloat(e.w)"}, Answers},
         {{"", "coalesce(e.w, 1)"}, Answers},
         {{"", "e.w + e.w * 0.5"}, Answers},
         {{"", "CASE WHEN $yes THEN e.w ELSE e.v END"}, Answers},
         {{"", "CASE WHEN e.n IN $jams THEN 2 * e.w ELSE e.w END"}, Guides, "may be more than"},
         {{"", "e.w * CASE e.kind WHEN 'a' THEN $k WHEN 'b' THEN 1.5 ELSE 1 END"}, Guides},
         {{"", "e.w * CASE WHEN e.open THEN $half ELSE 1 END"}, Guides, "at least 0.5 times"},
         {{"", "e.w / CASE type(e) WHEN 'FERRY' THEN 0.25 ELSE 1.0 END"}, Guides},
         {{"", "e.w * coalesce($delays[e.kind], 1)"}, Guides},
         {{"", "(e.w + CASE WHEN e.open THEN 0 ELSE 9 END + abs(e.v)) / 60.0"}, Guides},
         {{"", "CASE WHEN e.v > e.w THEN e.v ELSE e.w END"}, Guides},
         {{"", "CASE WHEN e.open THEN e.w ELSE 1.0 / 0 END"}, Guides},
         {{" | e.lanes >= 1", "e.w * e.lanes"}, Guides},
         {{" | e.v >= 0", "e.v + e.w"}, Guides},
         {{"", "CASE WHEN e.open THEN e.w ELSE e.w * 3 / 2 END"}, Guides},
         {{"", "round(e.w * 1.5)"}, onPostgres ? Guides : None},
         {{"", "CASE e.n" + repeated(" WHEN 7 THEN 2 * e.w", 700) + " ELSE e.w END"}, Guides},
         {{"", "CASE e.n" + repeated(" WHEN 7 THEN e.v", 700) + " ELSE e.w END"}, None},
         {{" | NOT e.n IN range(9, 900)", "e.w * 2"}, Guides},
         {{"", "toInteger(e.w / 49.0 * 49)"}, None},
         {{"", "e.missing"}, None, "e.missing is no number"},
         {{"", "e.w / 2"}, None, "e.w / 2 may divide two integers"},
         {{"", "e.w * 0"}, None, "the factor 0"},
         {{"", "e.w * e.speed"}, None, "the factor e.speed"},
         {{"", "e.w + e.v"}, None, "the term e.v may be negative"},
         {{"", "CASE WHEN e.open THEN e.w ELSE 9 END"}, None, "the branch 9"},
         {{"", "CASE WHEN e.v < e.w THEN e.v ELSE e.w END"}, None, "the branch e.v"},
         {{"", "e.v"}, None, "its cost is e.w, and e.v may be less"}});
    expectOf(graph, {"", "e.w / e.speed"},
             {{{"", "60 * e.w / e.speed"}, Answers},
              {{"", "e.w / (e.speed / 3.6)"}, Answers},
              {{"", "e.w / CASE WHEN e.open THEN e.speed ELSE e.speed / 2 END"}, Guides},
              {{"", "e.speed / e.w"}, None}});
    expectOf(graph, {"", "e.w / (e.v + 1)"}, {{{"", "2 * e.w / (e.v + 1)"}, None}});
    expectOf(graph, {"", "e.w + e.v"},
             {{{"", "2 * (e.v + e.w)"}, Answers},
              {{"", "e.w + CASE WHEN e.open THEN 0 ELSE 4 END + e.v"}, Guides}});
    expectOf(graph, {"", "e.w * 2"}, {{{"", "3 * e.w"}, Answers}, {{"", "e.w"}, Answers}});
    expectOf(graph, {"", "e.w / 10.0"}, {{{"", "e.w * 0.5"}, Answers}, {{"", "e.w"}, Guides}});
    expectOf(graph, {"", "1"}, {{{"", "2.5"}, Answers}, {{"", "1 + abs(e.v)"}, Guides}});
    expectOf(
        graph, {"", "CASE WHEN e.open THEN e.w ELSE e.v END"},
        {{{"", "CASE WHEN e.open IS NULL OR NOT e.open THEN 2 * e.v ELSE e.w * 2 END"}, Answers},
         {{"", "CASE WHEN NOT e.open THEN e.v ELSE e.w END"}, None}});
  }

  TEST_CASE("fit: random selectors against brute force") {
    std::map<Service, unsigned> served;
    for (unsigned seed = 0; seed < seeds(20); ++seed) {
      Dice dice(seed);
      Awkward graph(dice, 6);
      const std::string own = anyCondition(dice, dice.below(3));
      INFO("seed ", seed, ", the index has ", own);
      graph.index({" | " + own});
      for (int i = 0; i < 30; ++i) {
        const char* form =
            dice.among({"{1}", "{1}", "NOT {1}", "{0} OR {1}", "NOT ({1} OR NOT {0})",
                        "({0} AND {1}) OR ({0} AND NOT {1})", "{0} <> false"});
        const std::string other = anyCondition(dice, dice.below(3));
        ++served[graph.judge({" | " + fmt::format(fmt::runtime(form), own, other)})];
      }
    }
    for (const Service service : {Service::None, Service::Guides, Service::Answers}) {
      CHECK_GT(served[service], seeds(20));
    }
  }

  TEST_CASE("fit: random costs against brute force") {
    std::map<Service, unsigned> served;
    for (unsigned seed = 0; seed < seeds(20); ++seed) {
      Dice dice(seed);
      Awkward graph(dice, 7);
      const std::string own = anyCost(dice, "e.w", dice.below(2));
      const char* kind =
          dice.among({"HIERARCHY", "HIERARCHY", "SEGMENTS 9", "LANDMARKS", "WEIGHT PARTITIONS"});
      INFO("seed ", seed, ", the index has ", own, " and is ", kind);
      graph.index({"", own}, kind);
      for (int i = 0; i < 15; ++i) {
        const std::string base = dice.oneIn(2) ? own : "e.w";
        ++served[graph.judge({"", anyCost(dice, base, 1 + dice.below(2))})];
      }
    }
    for (const Service service : {Service::None, Service::Guides, Service::Answers}) {
      CHECK_GT(served[service], seeds(20));
    }
  }

  TEST_CASE("fit: a multiple has the totals and the errors that it has with no index") {
    const std::vector<std::pair<std::array<std::string, 4>, std::vector<std::string>>> cases = {
        {{"1", "2", "4000000", "4000005"},
         {"e.w * 3", "e.w * 2.0", "e.w / 8.0", "e.w * 4000000000", "e.w * 4000000000000",
          "e.w * 4000000000000 / 4.0", "e.w * 2 ^ 70"}},
        {{"1", "0.5", "2", "4"}, {"e.w * 3", "e.w * 0.5"}},
        {{"1.0", "2.0", "1e300", "2e300"}, {"e.w * 1e10"}},
        {{"duration('PT1S')", "duration('PT0.000000001S')", "duration('P1D')", "duration('P2D')"},
         {"e.w * 3", "e.w * 200", "512 * e.w"}}};
    for (const auto& [costs, multiples] : cases) {
      TestDatabase database;
      storeLine(database, costs);
      for (const std::string& cost : multiples) {
        for (const char* rest : {"RETURN b.id, d ORDER BY b.id", "RETURN d, size(e) ORDER BY b.id",
                                 "RETURN d ORDER BY d DESC LIMIT 1"}) {
          checkAsWithoutIndex(database, cost, rest);
        }
      }
    }
    TestDatabase database;
    storeLine(database, {"1", "2", "4", "8"});
    for (const char* rest : {"WHERE d <= 9 RETURN d ORDER BY d",
                             "WHERE d <= 1.5 RETURN d ORDER BY d", "RETURN d ORDER BY d LIMIT 3"}) {
      for (const char* cost : {"e.w * 3", "e.w / 2.0"}) checkAsWithoutIndex(database, cost, rest);
    }
  }

  TEST_CASE("fit: a duration is rounded by any factor but an integer") {
    TestDatabase database;
    const std::string tick = "duration('PT0.000000001S')";
    storeLine(database, {tick, tick, tick, "duration('PT0.000000004S')"});
    const auto query = [](const char* cost) {
      return fmt::format(
          "CYPHER index=ix MATCH ({{id: 1}})-[e:R]->({{id: 4}}) CHEAPEST SUM {} AS d RETURN d",
          cost);
    };
    CHECK(says(outcomeOf(database, query("e.w / 2.0")), "cannot use the path index"));
    CHECK(says(outcomeOf(database, query("e.w * 0.4")), "cannot use the path index"));
    CHECK_EQ(database.text(query("e.w + duration('PT1S')")),
             database.text("RETURN duration('PT1.000000004S')"));
  }

  TEST_CASE("fit: a multiple reads no more than the index's own cost") {
    Dice dice(3);
    TestDatabase database;
    storeIndexed(database, grid(dice, 12, 20), "HIERARCHY");
    const auto profile = [&](const char* cost) {
      return database.profile(fmt::format(
          "CYPHER index=ix MATCH ({{id: 0}})-[e]->({{id: 143}}) CHEAPEST SUM {} AS d RETURN d",
          cost));
    };
    profile("e.w");
    const Map own = profile("e.w");
    const Map multiple = profile("e.w / 1000.0");
    for (const char* name : {"rounds", "visited", "arcs"}) {
      CHECK_EQ(multiple.at(name), own.at(name));
    }
  }

  TEST_CASE("fit: raised costs under all rules, against brute force") {
    for (unsigned seed = 0; seed < seeds(12); ++seed) {
      INFO("seed ", seed);
      Dice dice(seed);
      TestDatabase database;
      TestGraph graph = dice.oneIn(2) ? grid(dice, 12, 20) : randomGraph(dice, 300, 600, 30);
      storeIndexed(database, graph, dice.among({"HIERARCHY", "HIERARCHY", "LANDMARKS"}));
      for (std::size_t i = 0; i < graph.edges.size(); ++i) {
        TestEdge& edge = graph.edges[i];
        edge.cost = 2 * (i % 7 == 0 ? 3 * edge.cost + 1 : edge.cost);
      }
      const Syllabus syllabus{.openEnds = false,
                              .index = Rules(),
                              .cost = "2 * CASE WHEN e.n % 7 = 0 THEN 3 * e.w + 1 ELSE e.w END"};
      for (int i = 0; i < 8; ++i) {
        for (const Notice& notice : examine(database, dice, graph, syllabus)) {
          CHECK_EQ(notice.message.find("without the path index"), std::string::npos);
        }
      }
    }
  }

  TEST_CASE("fit: a guided search reads a long path and its detours in a few rounds") {
    Dice dice(4);
    TestDatabase database;
    constexpr int kSide = 50;
    storeIndexed(database, grid(dice, kSide, 1000), "HIERARCHY");
    const Map stats = database.profile(
        fmt::format("CYPHER index=ix MATCH ({{id: 0}})-[e]->({{id: {}}}) "
                    "CHEAPEST SUM CASE WHEN e.n % 19 = 0 THEN 2 * e.w ELSE e.w END AS d RETURN d",
                    kSide * kSide - 1));
    // The path has at least twice as many edges as a side.
    CHECK_LT(stats.at("rounds").as<int>(), kSide / 2);
  }
}

}  // namespace wend::test
