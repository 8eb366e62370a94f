// Whatever SQL makes of a selector or a cost must be what the evaluator makes of it.
#include <fmt/format.h>

#include "tests/support/oracle.hpp"

namespace wend::test {
namespace {

class Writer {
 public:
  explicit Writer(unsigned seed) : dice_(seed) {}

  std::string number(int depth) {
    if (depth == 0)
      return dice_.among({"e.i", "e.j", "e.f", "e.g", "e.none", "2", "0", "0.5", "endNode(e).n",
                          "id(e)", "id(startNode(e))"});
    const std::string left = number(depth - 1);
    const std::string right = number(dice_.below(depth));
    switch (dice_.below(5)) {
      case 0: return fmt::format("coalesce({}, {})", left, right);
      case 1:
        return fmt::format("CASE WHEN {} THEN {} ELSE {} END", condition(depth - 1), left, right);
      case 2: return fmt::format("{}({})", dice_.among({"abs", "toFloat", "-"}), left);
      default:
        return fmt::format("({} {} {})", left, dice_.among({"+", "-", "*", "/", "%"}), right);
    }
  }

  /// Each part of its outer AND stands between {0} and {1}. The planner takes those apart, so that
  /// one that is null spares the next its errors.
  std::string selector(int depth) {
    if (depth == 0 || dice_.below(8) > 0) return "{0}" + condition(depth, {"OR", "XOR"}) + "{1}";
    const std::string left = selector(depth - 1);
    return left + " AND " + selector(depth - 1);
  }

  std::string condition(int depth,
                        std::initializer_list<const char*> links = {"AND", "OR", "XOR"}) {
    const char* comparison = dice_.among({"=", "<>", "<", "<=", ">", ">="});
    const char* text = dice_.among({"'a'", "'A'", "''", "'é'", "'%'", "e.s"});
    switch (dice_.below(depth == 0 ? 5 : 8)) {
      case 0:
        return dice_.among(
            {"e.b", "e.s IS NULL", "e.i IN [1, 2.0, null]", "e.s IN ['a', 'b']", "e.s = 1"});
      case 1: return fmt::format("e.s {} {}", comparison, text);
      case 2: return fmt::format("e.s {} {}", dice_.among({"STARTS WITH", "CONTAINS"}), text);
      case 3:
      case 4: return fmt::format("{} {} {}", number(depth), comparison, number(0));
      case 5: return fmt::format("NOT ({})", condition(depth - 1));
      default: {
        const std::string left = condition(depth - 1);
        return fmt::format("({}) {} ({})", left, dice_.among(links), condition(depth - 1));
      }
    }
  }

 private:
  Dice dice_;
};

std::string outcome(TestDatabase& database, const std::string& query) {
  try {
    return database.text(query);
  } catch (const Error& error) {
    return error.kind() == ErrorKind::Database ? error.what() : "an error";
  }
}

}  // namespace

TEST_SUITE("oracle") {
  TEST_CASE("random selectors and costs mean the same in SQL and in the evaluator") {
    TestDatabase database;
    database.sql("CREATE TABLE node (id integer PRIMARY KEY, n integer)");
    database.sql(
        "CREATE TABLE edge (src integer, dst integer PRIMARY KEY, i bigint, j integer, f double "
        "precision, g "
        "numeric, s text, b boolean)");
    database.sql("CREATE INDEX edge_src ON edge (src)");
    database.sql("CREATE INDEX edge_dst ON edge (dst)");
    database.sql("INSERT INTO node VALUES (0, 0), (1, 3), (2, NULL), (3, -1), (4, 2), (5, 7)");
    database.sql(
        "INSERT INTO edge VALUES (0, 1, 7, 2, 1.5, 4, 'a', TRUE), (0, 2, -7, 3, 0.25, 2.5, 'Ab', "
        "FALSE), "
        "(0, 3, NULL, 1, NULL, 1, NULL, NULL), (0, 4, 1, 2000000000, 2, NULL, 'é%', TRUE), "
        "(0, 5, 2, -2, -3, 8, '', FALSE)");
    database.wend().query(
        "CREATE PROPERTY GRAPH g VERTEX TABLES (node) EDGE TABLES (edge SOURCE KEY (src) "
        "DESTINATION KEY (dst))");
    int answered = 0;
    for (unsigned seed = 0; seed < 600; ++seed) {
      Writer writer(seed);
      const std::string selector = writer.selector(2);
      const std::string cost = fmt::format("coalesce(abs({}), 1)", writer.number(2));
      // Nothing inside head([...]) is translated.
      const auto query = [&](const char* open, const char* close) {
        return fmt::format(
            "CYPHER state={4} MATCH ({{id: 0}})-[e WHERE {2}]->(b) CHEAPEST SUM {0}{3}{1} AS "
            "d "
            "RETURN b.id, d ORDER BY b.id",
            open, close, fmt::format(fmt::runtime(selector), open, close), cost,
            seed % 2 == 0 ? "sql" : "memory");
      };
      INFO(query("(", ")"));
      const std::string expected = outcome(database, query("head([", "])"));
      CHECK_EQ(outcome(database, query("(", ")")), expected);
      answered += expected.find(';') != std::string::npos ? 1 : 0;
    }
    CHECK_GT(answered, 200);
  }
}

}  // namespace wend::test
