// Published graphs and their published answers, from the folder that WEND_DATA names.
#include <fmt/format.h>

#include <fstream>
#include <span>
#include <sstream>

#include "runtime/import/csv_rows.hpp"
#include "tests/support/oracle.hpp"

namespace wend::test {
namespace {

std::string pathOf(const std::string& name) {
  const char* folder = std::getenv("WEND_DATA");
  return fmt::format("{}/{}", folder != nullptr ? folder : "", name);
}

std::string contentOf(const std::string& path) {
  std::ostringstream text;
  text << std::ifstream(path).rdbuf();
  REQUIRE_FALSE(text.str().empty());
  return text.str();
}

/// The rows of a CSV file, without its header.
std::vector<std::vector<std::string>> rowsOf(const std::string& name) {
  const Interrupt interrupt;
  std::vector<Notice> notices;
  std::vector<std::vector<std::string>> rows;
  for (const CsvRow& record : csvRows({pathOf(name)}, interrupt, notices)) {
    if (record.line == 1) continue;
    rows.emplace_back();
    for (const auto& field : record.fields) rows.back().push_back(field.value_or(""));
  }
  return rows;
}

/// The totals of the oracle's cheapest paths, as far as the last that wend found.
void checkTop(const std::vector<Row>& rows, const TestGraph& graph, const Rules& rules, int from,
              int to) {
  REQUIRE_EQ(rows.size(), 5);
  const auto paths = allPaths(graph, rules, from, to, rows.back()["d"].as<double>());
  REQUIRE_GE(paths.size(), 5);
  for (std::size_t i = 0; i < rows.size(); ++i) CHECK_EQ(rows[i]["d"].as<double>(), paths[i].total);
}

}  // namespace

TEST_SUITE("data") {
  TEST_CASE("New York") {
    TestDatabase database;
    database.wend().import({.edges = {{pathOf("dimacs-ny/USA-road-d.NY.dedup.gr.gz")}}});
    const Value cases = fromJson(contentOf(WEND_TESTS "/runtime/new_york.json"));
    const auto wrong = [&](const std::string& search, const std::string& answer) {
      return database.text("UNWIND $cases AS c WITH c WHERE " + answer +
                               " IS NOT NULL OPTIONAL MATCH ({id: c.source})-" + search +
                               " SUM e.weight AS d WITH c, collect(d) AS ds RETURN count(*), "
                               "count(nullIf(ds = [] + " +
                               answer + ", true))",
                           {{"cases", cases}});
    };
    const auto checkAll = [&] {
      CHECK_EQ(wrong("[e]->({id: c.target}) CHEAPEST", "c.total"), "200 | 0");
      CHECK_EQ(wrong("[e]->({id: c.target}) CHEAPEST 10", "c.top10"), "12 | 0");
      CHECK(wrong("[e | id(e) % 199 <> 0]->({id: c.target}) CHEAPEST", "c.total_open")
                .ends_with(" | 0"));
    };
    checkAll();
    for (const Value& one : std::span(cases.as<List>()).subspan(2, 4)) {
      for (const std::string state : {"memory", "sql"}) {
        const Value totals = database.rows("CYPHER state=" + state +
                                               " MATCH ({id: $source})-[e]->({id: $target}) "
                                               "CHEAPEST 10 SUM e.weight AS d RETURN collect(d)",
                                           one.as<Map>())[0][0];
        CHECK(totals == one.as<Map>().at("top10"));
      }
    }
    database.wend().query("CREATE PATH INDEX fast FOR ()-[e]->() SUM e.weight");
    database.wend().set("index", "fast");
    checkAll();
  }

  TEST_CASE("air routes that land nowhere in one country") {
    const std::string nodes = "air-routes/air-routes-latest-nodes.csv";
    const std::string edges = "air-routes/air-routes-latest-edges.csv";
    TestDatabase database;
    database.wend().import({.nodes = {{pathOf(nodes)}}, .edges = {{pathOf(edges)}}});
    const auto airports = rowsOf(nodes);
    TestGraph graph{static_cast<int>(airports.size())};
    for (const auto& row : rowsOf(edges)) {
      if (row[3] != "route" || airports[std::stoi(row[2])][10] == "US") continue;
      graph.edges.push_back({std::stoi(row[1]), std::stoi(row[2]), std::stod(row[4])});
    }
    const auto rows = database.rows(
        "MATCH (a:airport {code: 'YVR'})-[e:route | endNode(e).country <> 'US']->(b:airport {code: "
        "'LIM'}) "
        "CHEAPEST 5 SUM e.dist AS d RETURN a.id, b.id, d");
    checkTop(rows, graph, {}, rows.at(0)[0].as<int>(), rows.at(0)[1].as<int>());
  }

  TEST_CASE("the London Underground, either way and with parallel lines") {
    const std::string edges = "london-tube/london.connections.csv";
    TestDatabase database;
    database.wend().import(
        {.nodes = {{pathOf("london-tube/london.stations.csv")}}, .edges = {{pathOf(edges)}}});
    TestGraph graph{400};
    for (const auto& row : rowsOf(edges))
      graph.edges.push_back({std::stoi(row[0]), std::stoi(row[1]), std::stod(row[3])});
    const auto rows = database.rows(
        "MATCH (a {name: 'Paddington'})-[e]-(b {name: 'Aldgate'}) CHEAPEST 5 SUM e.time AS d "
        "RETURN a.id, b.id, d");
    checkTop(rows, graph, {.against = true}, rows.at(0)[0].as<int>(), rows.at(0)[1].as<int>());
  }

  TEST_CASE("Graphalytics") {
    TestDatabase database;
    using Case = std::array<const char*, 5>;
    for (const auto& [input, output, source, arrow, cost] :
         {Case{"example-directed", "example-directed-SSSP", "1", "->", "e.weight"},
          {"example-undirected", "example-undirected-SSSP", "2", "-", "e.weight"},
          {"example-directed", "example-directed-BFS", "1", "->", "1"},
          {"example-undirected", "example-undirected-BFS", "2", "-", "1"},
          {"dir-input", "dir-output", "1", "->", "e.weight"},
          {"undir-input", "undir-output", "1", "-", "e.weight"}}) {
      const std::string folder = pathOf("graphalytics-sssp/");
      database.wend().import({.nodes = {{folder + input + ".v"}},
                              .edges = {{folder + input + ".e"}},
                              .replace = true});
      std::istringstream expected(contentOf(folder + output));
      for (const Row& row :
           database.rows(fmt::format("MATCH (b) OPTIONAL MATCH ({{id: {}}})-[e]{}(b) CHEAPEST SUM "
                                     "{} AS d RETURN b.id, d ORDER BY b.id",
                                     source, arrow, cost))) {
        std::string node;
        std::string distance;
        expected >> node >> distance;
        CHECK_EQ(row[0].toString(), node);
        CHECK_EQ(row[1].isNull(), std::stod(distance) > 1e18);
        if (!row[1].isNull()) CHECK_EQ(row[1].as<double>(), doctest::Approx(std::stod(distance)));
      }
    }
  }

  TEST_CASE("pgRouting's sample") {
    TestDatabase database;
    database.wend().import({.edges = {{pathOf("pgrouting-sample/edges.csv")}}});
    database.wend().query(
        "CREATE OR REPLACE PROPERTY GRAPH imported EDGE TABLES (edges AS along SOURCE KEY (source) "
        "DESTINATION KEY (target), "
        "edges AS against SOURCE KEY (target) DESTINATION KEY (source) PROPERTIES (reverse_cost AS "
        "cost))");
    const auto cases = rowsOf("pgrouting-sample/expected_dijkstra.csv");
    CHECK_EQ(cases.size(), 33);
    for (const auto& row : cases) {
      CHECK_EQ(database.text(fmt::format("MATCH ({{id: {}}})-[e{} | e.cost >= 0]-{}({{id: {}}}) "
                                         "CHEAPEST SUM e.cost AS d RETURN d",
                                         row[3], row[2] == "1" ? "" : ":along",
                                         row[1] == "1" ? ">" : "", row[4])),
               row[5]);
    }
  }
}

}  // namespace wend::test
