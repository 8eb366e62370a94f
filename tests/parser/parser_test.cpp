#include "parser/parser.hpp"

#include "tests/support/test_database.hpp"

namespace wend::test {
namespace {

ast::EdgePattern edgeOf(const std::string& bracket) {
  const auto query = std::get<ast::Query>(parse("MATCH ()-" + bracket + "->() RETURN 1").body);
  return std::get<ast::Match>(query.clauses[0].body).patterns[0].edges[0];
}

Expr returned(const std::string& expression) {
  const auto query = std::get<ast::Query>(parse("RETURN " + expression).body);
  return std::get<ast::Projection>(query.clauses[0].body).items[0].expression;
}

std::string regrouped(const std::string& expression) { return toString(returned(expression)); }

}  // namespace

TEST_SUITE("parser") {
  TEST_CASE("a bracket that is plain openCypher lists types") {
    for (const char* bracket : {"[e:A|B*2]", "[e:A|flag]", "[e:A|:B]"}) {
      CHECK_EQ(edgeOf(bracket).types.size(), 2);
      CHECK_FALSE(edgeOf(bracket).selector);
    }
    for (const char* bracket :
         {"[e:A|e.open]", "[e:A|(flag)]", "[e|flag]", "[e:A WHERE flag]", "[e:A|NOT e.x]"}) {
      CHECK_LE(edgeOf(bracket).types.size(), 1);
      CHECK(edgeOf(bracket).selector);
    }
  }

  TEST_CASE("operators group by their precedence, and from the left") {
    CHECK_EQ(regrouped("a OR b XOR c AND NOT NOT d = e"), "a OR (b XOR (c AND NOT (NOT (d = e))))");
    CHECK_EQ(regrouped("NOT a AND b XOR c OR d OR e"), "((NOT a AND b) XOR c) OR d OR e");
    CHECK_EQ(regrouped("a - b - c * d / e ^ f ^ g"), "(a - b) - ((c * d) / ((e ^ f) ^ g))");
    CHECK_EQ(regrouped("a = b + c IN d IS NOT NULL"), "a = (((b + c) IN d) IS NOT NULL)");
    CHECK_EQ(regrouped("a STARTS WITH b || c IS NULL < d"),
             "((a STARTS WITH (b + c)) IS NULL) < d");
    CHECK_EQ(regrouped("a < b <= c <> d"), "a < b AND b <= c AND c <> d");
    CHECK_EQ(regrouped("-a.b[0] ^ -+1 - -1"), "((-a.b[0]) ^ (-1)) - -1");
    for (const char* wrong : {"a IS NULL + 1", "a AND b IS NOT NULL * 2", "a = NOT b", "a NOT b"}) {
      CHECK_EQ(errorOf([&] { regrouped(wrong); }).kind(), ErrorKind::Syntax);
    }
  }

  TEST_CASE("what stands in inner brackets does not change what the outer ones are") {
    const std::string sum = "1" + repeated(" + 1", 200);
    for (const std::string& inner : {std::string("1"), sum}) {
      const auto kindOf = [&](const char* before, const char* after) {
        return returned(before + inner + after).kind;
      };
      CHECK(kindOf("[x IN [", "] | x]") == ExprKind::Comprehension);
      CHECK(kindOf("[x IN a[", "], 2]") == ExprKind::List);
      CHECK(kindOf("[(a {k: ", "})-[:R]->(b) | b]") == ExprKind::Collect);
      CHECK(kindOf("(a {k: ", "})-[r {k: 1}]->{1,2}(b:(A|B))") == ExprKind::Pattern);
      CHECK(kindOf("(a {k: ", "})") == ExprKind::MapProjection);
      CHECK(kindOf("all(x IN (", ") WHERE EXISTS { CALL { RETURN 1 } })") == ExprKind::All);
      CHECK(kindOf("reduce(s = (", "), x IN reduce(t = 0, y IN l | t) | s)") == ExprKind::Reduce);
      const std::string before = "RETURN [x IN [" + inner + ' ';
      const Error error = errorOf([&] { parse(before + "2] | x]"); });
      CHECK_EQ(error.position().value_or(Position()).column, before.size() + 1);
    }
    CHECK(returned("(a {.k})--(b)").kind == ExprKind::Subtract);
  }

  TEST_CASE("the new words are still names") {
    CHECK_NOTHROW(
        parse("WITH 1 AS cheapest, 2 AS avoid, 3 AS sum MATCH (graph:Key {source: sum}) RETURN "
              "sum(avoid)"));
  }

  TEST_CASE("a syntax error has its place, counted in characters") {
    const Error error = errorOf([] { parse("MATCH (n)\nWHERE n.é = 'é' RETRUN n"); });
    CHECK_EQ(error.kind(), ErrorKind::Syntax);
    CHECK_EQ(error.position().value_or(Position()).line, 2);
    CHECK_EQ(error.position().value_or(Position()).column, 17);
    CHECK(says(error.hint(), "RETURN"));
  }

  TEST_CASE("what would overflow the stack is refused") {
    for (const std::string& expression :
         {repeated("(", 50'000) + "1", repeated("[", 50'000), repeated("NOT ", 50'000) + "true",
          repeated("-", 50'000) + "1", "1" + repeated(" + 1", 50'000), "a" + repeated(".b", 50'000),
          repeated("CASE WHEN ", 50'000)}) {
      CHECK_THROWS_AS(parse("RETURN " + expression), Error);
    }
  }

  TEST_CASE("bad bytes and bad literals are errors") {
    for (const char* text :
         {"RETURN '\xFF'", "RETURN 9223372036854775808", "RETURN 'open", "RETURN 1 /* open"}) {
      CHECK_THROWS_AS(parse(text), Error);
    }
  }

  TEST_CASE("nothing is read past a comment or a string that never ends") {
    for (const std::string mark : {"/* ", "'", "`"}) {
      CHECK(says(errorOf([&] { parse("RETURN " + mark + repeated("(", 200)); }).what(),
                 "never ends"));
    }
  }

  TEST_CASE("a semicolon in a string, a name or a comment ends nothing") {
    const std::string first = "RETURN 'a;\\';' AS `;` // ;\n /* ; */ ;";
    CHECK(statementLength(first + " RETURN 2;") == first.size());
    CHECK_FALSE(statementLength("RETURN ';"));
    CHECK(isBlank(" ; // x\n /* y */"));
  }
}

}  // namespace wend::test
