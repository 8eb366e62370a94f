// Parsing, binding and planning cost in step with the text, whatever its shape.
#ifndef WEND_SANITIZED

#include <fmt/format.h>

#include <random>

#include "parser/parser.hpp"
#include "planner/planner.hpp"
#include "tests/support/allocations.hpp"
#include "tests/support/test_database.hpp"

namespace wend::test {
namespace {

/// The part so many times over, with each # replaced by its number.
std::string series(std::string_view part, int count, std::string_view separator = ", ") {
  std::string text;
  for (int i = 0; i < count; ++i) {
    if (i > 0) text += separator;
    for (const char c : part) text += c == '#' ? std::to_string(i) : std::string(1, c);
  }
  return text;
}

std::string nested(const std::string& before, const std::string& after, int depth) {
  return repeated(before, depth) + "x" + repeated(after, depth);
}

/// Hardly two of its leaves lie within the same sequence of brackets.
std::string randomTree(int leaves, std::mt19937& random) {
  if (leaves == 1) return "x";
  const std::string left = randomTree(leaves / 2, random);
  const std::string right = randomTree(leaves - leaves / 2, random);
  switch (random() % 4) {
    case 0: return fmt::format("[{}, {}]", left, right);
    case 1: return fmt::format("{{a: {}, b: {}}}", left, right);
    case 2: return fmt::format("coalesce({}, {})", left, right);
    default: return fmt::format("({} = {})", left, right);
  }
}

std::string randomTree(int leaves) {
  std::mt19937 random(static_cast<unsigned>(leaves));
  return randomTree(leaves, random);
}

Allocations toPlan(const std::string& text) {
  return allocationsOf([&] {
    const Interrupt interrupt;
    planQuery(std::get<ast::Query>(parse(text).body), Graph(), {}, {interrupt});
  });
}

/// Compares a statement with one four times its size. Both may use the variable x.
void checkGrowth(const std::function<std::string(int)>& statementOfSize, int size = 200) {
  const std::string small = "WITH null AS x " + statementOfSize(size);
  const std::string large = "WITH null AS x " + statementOfSize(4 * size);
  INFO(small.substr(0, 100));
  toPlan(small);  // ANTLR learns each form the first time that it meets it.
  const std::size_t forSmall = toPlan(small).total / small.size();
  const std::size_t forLarge = toPlan(large).total / large.size();
  CHECK_LE(forLarge, forSmall * 3 / 2);
  CHECK_LE(forLarge, 1500);
}

}  // namespace

TEST_SUITE("parser") {
  TEST_CASE("long expressions cost in step with their text") {
    checkGrowth([](int n) { return "RETURN [" + series("x", n, ",") + "]"; });
    checkGrowth([](int n) { return "RETURN [" + series("1+1", n, ",") + "]"; });
    checkGrowth([](int n) { return "RETURN [" + series("{a: #, b: date(x)}", n) + "]"; });
    checkGrowth([](int n) { return "RETURN [" + series("[y IN x | y]", n) + "]"; });
    checkGrowth([](int n) { return "RETURN {" + series("k#: x.k#", n) + "}"; });
    checkGrowth([](int n) { return "RETURN " + series("x = #", n, " OR "); });
    checkGrowth([](int n) { return "RETURN " + series("x", n, " <= "); });
    checkGrowth([](int n) { return "RETURN " + series("x", n, " + "); });
    checkGrowth([](int n) { return "RETURN CASE x " + series("WHEN # THEN x", n, " ") + " END"; });
  }

  TEST_CASE("a long list needs no more memory than its tree and its plan") {
    constexpr int kItems = 20'000;
    const std::string text = "WITH 1 AS x RETURN [" + series("x", kItems) + "]";
    CHECK_LE(toPlan(text).peak / kItems, 3 * sizeof(Expr));
  }

  TEST_CASE("expressions whose kind shows only at their end cost in step with their text") {
    checkGrowth([](int n) { return "RETURN [y IN [" + randomTree(n) + "] | y]"; });
    checkGrowth([](int n) { return "RETURN all(y IN [" + randomTree(n + 1) + "] WHERE true)"; });
    checkGrowth([](int n) { return "RETURN ({k: " + randomTree(n + 2) + "})"; });
  }

  TEST_CASE("deep expressions cost in step with their text") {
    checkGrowth([](int n) { return "RETURN " + nested("[y IN ", " | y]", n); }, 20);
    checkGrowth([](int n) { return "RETURN " + nested("({key: ", "})", n); }, 10);
    checkGrowth([](int n) { return "RETURN " + nested("abs(", ")", n); }, 20);
    checkGrowth([](int n) { return "RETURN count(" + nested("any(y IN x WHERE ", ")", n) + ")"; },
                4);
  }

  TEST_CASE("projections cost in step with their text") {
    checkGrowth([](int n) { return "RETURN " + series("sum(x + #) AS a#", n); });
    checkGrowth([](int n) {
      return "RETURN " + series("x + # AS a#", n) + " ORDER BY " + series("x + #", n);
    });
    checkGrowth([](int n) { return "RETURN sum(x)" + repeated(" + 1", n); });
    checkGrowth([](int n) { return "RETURN x ORDER BY [y IN x | x" + repeated(" + 1", n) + "]"; });
    checkGrowth([](int n) { return series("WITH *, # AS a#", n, " ") + " RETURN 1"; });
  }

  TEST_CASE("clauses and patterns cost in step with their text") {
    checkGrowth([](int n) { return series("MATCH (a#) WHERE a#.k = 1", n, " ") + " RETURN 1"; });
    checkGrowth([](int n) { return series("OPTIONAL MATCH (a# {k: x})", n, " ") + " RETURN 1"; },
                100);
    checkGrowth([](int n) { return "MATCH " + series("(a# {key: 1})", n) + " RETURN 1"; });
    checkGrowth(
        [](int n) { return "MATCH (a) WHERE " + series("a.k <> #", n, " AND ") + " RETURN 1"; });
    checkGrowth([](int n) { return series("RETURN # AS y", n, " UNION "); });
    checkGrowth(
        [](int n) { return series("CREATE (a#) FOREACH (i IN x | SET a#.k = i)", n, " "); });
    checkGrowth([](int n) { return series("MERGE (a#:Label# {key: #})", n, " "); });
    checkGrowth([](int n) { return "CREATE (a)" + series("-[:R]->(a#)", n, ""); });
  }
}

}  // namespace wend::test

#endif
