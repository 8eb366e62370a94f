// Queries that would pass a limit of the database if wend sent them as they stand.
#include <fmt/core.h>

#include "core/strings.hpp"
#include "tests/support/test_database.hpp"

namespace wend::test {
namespace {

struct SmallRoadMap : TestDatabase {
  SmallRoadMap() {
    sql("CREATE TABLE town (id integer PRIMARY KEY, size integer)");
    sql("CREATE TABLE road (src integer, dst integer, km integer)");
    sql("INSERT INTO town VALUES (1, -1), (2, 5)");
    sql("INSERT INTO road VALUES (1, 2, -1), (1, 2, 5)");
    wend().query(
        "CREATE PROPERTY GRAPH g VERTEX TABLES (town) "
        "EDGE TABLES (road SOURCE KEY (src) DESTINATION KEY (dst))");
  }
};

/// What `part` gives for 0, 1, 2 and so on, with the separator between.
std::string series(int count, const std::string& separator,
                   const std::function<std::string(int)>& part) {
  std::vector<std::string> parts(static_cast<std::size_t>(count));
  for (int i = 0; std::string & text : parts) text = part(i++);
  return join(parts, separator);
}

/// True of the numbers from 0 to 68,000, which is more than either database takes as parameters.
std::string inManyLists(const std::string& property) {
  return series(340, " OR ", [&](int list) {
    const auto item = [&](int i) { return std::to_string(200 * list + i); };
    return fmt::format("{} IN [{}]", property, series(200, ", ", item));
  });
}

}  // namespace

TEST_SUITE("limits") {
  TEST_CASE_FIXTURE(SmallRoadMap, "a condition may have more constants than SQL has parameters") {
    CHECK_EQ(text("MATCH (n) WHERE " + inManyLists("n.size") + " RETURN n.id"), "2");
    CHECK_EQ(text("MATCH (n) WHERE " + inManyLists("n.size") + " RETURN count(*)"), "1");
    CHECK_EQ(text("MATCH ({id: 1})-[e WHERE " + inManyLists("e.km") +
                  "]->({id: 2}) CHEAPEST SUM e.km AS d RETURN d"),
             "5");
  }

  TEST_CASE_FIXTURE(SmallRoadMap, "a condition may be deeper, and a result wider, than SQL's") {
    const auto differs = [](int i) { return fmt::format("n.size <> {}", i); };
    CHECK_EQ(text("MATCH (n) WHERE " + series(1500, " AND ", differs) + " RETURN n.id"), "1");
    const auto sum = [](int i) { return fmt::format("sum(n.size + {0}) AS s{0}", i); };
    CHECK_EQ(text("MATCH (n) WITH " + series(1900, ", ", sum) + " RETURN s1899"), "3802");
  }

  TEST_CASE_FIXTURE(SmallRoadMap, "a limit of the database that is met all the same is named") {
    const auto column = [](int i) { return fmt::format("c{} integer", i); };
    const Error error =
        errorOf([&] { sql("CREATE TABLE t (" + series(40'000, ", ", column) + ")"); });
    CHECK(error.kind() == ErrorKind::Limit);
    CHECK(says(error.what(), "limit"));
  }
}

}  // namespace wend::test
