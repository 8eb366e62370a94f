#include "parser/parser.hpp"

#include "tests/support/test_database.hpp"

namespace wend::test {
namespace {

ast::EdgePattern edgeOf(const std::string& bracket) {
  const auto query = std::get<ast::Query>(parse("MATCH ()-" + bracket + "->() RETURN 1").body);
  return std::get<ast::Match>(query.clauses[0].body).patterns[0].edges[0];
}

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

  TEST_CASE("a semicolon in a string, a name or a comment ends nothing") {
    const std::string first = "RETURN 'a;\\';' AS `;` // ;\n /* ; */ ;";
    CHECK(statementLength(first + " RETURN 2;") == first.size());
    CHECK_FALSE(statementLength("RETURN ';"));
    CHECK(isBlank(" ; // x\n /* y */"));
  }
}

}  // namespace wend::test
