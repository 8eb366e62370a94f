// Each rewrite where it must fire, and where it must not.
#include "core/strings.hpp"
#include "tests/support/oracle.hpp"

namespace wend::test {
namespace {

struct Plans {
  Plans() { store(database, {2, {{0, 1, 1}}}); }

  /// The operators from first to last.
  std::string steps(const std::string& query) {
    std::vector<std::string> names;
    for (const Row& row : database.rows("EXPLAIN " + query)) {
      names.insert(names.begin(), row["operator"].as<std::string>());
    }
    names.pop_back();
    return join(names, " ");
  }

  bool mentions(const std::string& query, const std::string& words) {
    return database.text("EXPLAIN " + query).find(words) != std::string::npos;
  }

  TestDatabase database;
};

const std::string kSearch = "MATCH p = (a {id: 0})-[e]->(b) CHEAPEST SUM e.w AS d ";

}  // namespace

TEST_SUITE("planner") {
  TEST_CASE_FIXTURE(Plans, "a path's edges are read only if something can tell") {
    for (const char* rest : {"RETURN [n IN nodes(p) | n.id]", "RETURN length(p), nodes(p)",
                             "UNWIND nodes(p) AS n RETURN n.n ORDER BY length(p)"}) {
      CHECK_MESSAGE(mentions(kSearch + rest, "nodes only"), rest);
    }
    for (const char* rest : {"RETURN p", "RETURN length(p), e", "RETURN size(relationships(p))",
                             "RETURN count(DISTINCT p)", "RETURN [x IN [p] | length(x)]",
                             "CALL { WITH p RETURN p AS q } RETURN nodes(q)"}) {
      CHECK_MESSAGE(!mentions(kSearch + rest, "nodes only"), rest);
    }
  }

  TEST_CASE_FIXTURE(Plans,
                    "conditions on the ends run before the search, and those on the path after") {
    CHECK_EQ(steps(kSearch + "WHERE b.n = 1 AND length(p) > 1 RETURN d"),
             "NodeSeek NodeSeek CheapestPaths Filter");
    CHECK_EQ(steps("MATCH (a)-->(b) WHERE a.n > 1 RETURN b"), "NodeScan Expand");
    CHECK_EQ(steps("MATCH (a)-->(b) WHERE a.n > rand() RETURN b"), "NodeScan Expand Filter");
  }

  TEST_CASE_FIXTURE(Plans, "only an upper bound on the total enters the search") {
    CHECK(mentions(kSearch + "WHERE 5 >= d RETURN b", "up to 5"));
    CHECK_FALSE(mentions(kSearch + "WHERE d >= 5 RETURN b", "up to"));
    CHECK_FALSE(mentions(kSearch + "WHERE d <= b.n RETURN b", "up to"));
  }

  TEST_CASE_FIXTURE(Plans, "only the nearest rows stop the search early") {
    CHECK(mentions(kSearch + "RETURN b ORDER BY d LIMIT 1", "nearest only"));
    CHECK_FALSE(mentions(kSearch + "RETURN b ORDER BY d DESC LIMIT 1", "nearest only"));
    CHECK_FALSE(mentions(kSearch + "RETURN d, count(*) ORDER BY d LIMIT 1", "nearest only"));
  }

  TEST_CASE_FIXTURE(Plans, "a path is built only if it is used") {
    CHECK(mentions(kSearch + "RETURN d", "totals only"));
    CHECK_FALSE(mentions(kSearch + "RETURN size(e)", "totals only"));
  }

  TEST_CASE_FIXTURE(Plans, "reachability is a search unless trails are counted or read") {
    CHECK(mentions("MATCH ({id: 0})-[*]->(b) RETURN count(DISTINCT b)", "CheapestPaths"));
    CHECK_FALSE(mentions("MATCH ({id: 0})-[*]->(b) RETURN count(b)", "CheapestPaths"));
    CHECK_FALSE(mentions("MATCH ({id: 0})-[e*]->(b) RETURN DISTINCT size(e)", "CheapestPaths"));
    CHECK_FALSE(mentions("MATCH ({id: 0})-[*2..]->(b) RETURN DISTINCT b", "CheapestPaths"));
    CHECK_FALSE(mentions("CYPHER rewrites=off MATCH ({id: 0})-[*]->(b) RETURN DISTINCT b",
                         "CheapestPaths"));
  }
}

}  // namespace wend::test
