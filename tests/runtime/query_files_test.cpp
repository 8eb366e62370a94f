// Runs tests/queries/*.test. Each line of such a file is one of:
//
//   == title          starts a case, in an empty database
//   # comment
//   sql: STATEMENT    plain SQL; `sqlite:` or `postgres:` runs on that back end alone
//   only: BACKEND     skips the rest of the case on the other back end
//   > STATEMENT       Cypher, which indented lines continue
//   ! words           the statement fails, and its message or hint holds the words
//   ? words           the statement earns a notice that holds the words
//   + counts          all that the statement changes, as Changes::toString() says it
//   anything else     its next row, in Cypher's notation, with " | " between values
//
// A query that changes nothing must give the same with rewrites on and off, and in both states.
#include <fstream>

#include "core/strings.hpp"
#include "tests/support/test_database.hpp"

namespace wend::test {
namespace {

struct Expectation {
  std::string statement;
  std::vector<std::string> rows;
  std::vector<std::string> errorWords;
  std::vector<std::string> noticeWords;
  std::optional<std::string> changes;
};

/// Says whether the statement changed anything.
bool verify(TestDatabase& database, const Expectation& expected, const std::string& prefix) {
  INFO(prefix, expected.statement);
  std::vector<std::string> rows;
  std::string notices;
  std::string failure;
  std::string changes;
  try {
    Result result = database.wend().query(prefix + expected.statement);
    changes = result.changes().toString();
    for (const Row& row : result) rows.push_back(textOf(row));
    for (const Notice& notice : result.notices())
      notices += notice.message + ' ' + notice.hint + '\n';
  } catch (const Error& error) {
    failure = std::string(error.what()) + ' ' + error.hint();
  }
  for (const std::string& words : expected.errorWords) CHECK(says(failure, words));
  for (const std::string& words : expected.noticeWords) CHECK(says(notices, words));
  if (!expected.errorWords.empty()) return false;
  if (expected.changes) CHECK_EQ(changes, *expected.changes);
  CHECK_EQ(failure, "");
  CHECK_EQ(join(rows, "\n"), join(expected.rows, "\n"));
  return !changes.empty();
}

void verify(TestDatabase& database, const Expectation& expected) {
  if (expected.statement.empty()) {
    const bool expectsNothing = expected.rows.empty() && expected.errorWords.empty() &&
                                expected.noticeWords.empty() && !expected.changes;
    CHECK_MESSAGE(expectsNothing, "some lines follow no Cypher statement, so nothing checks them");
    return;
  }
  CHECK_MESSAGE((expected.errorWords.empty() || (expected.rows.empty() && !expected.changes)),
                "rows and changes are not checked beside an error: ", expected.statement);
  if (verify(database, expected, "") || expected.statement.find("RETURN") == std::string::npos)
    return;
  verify(database, expected, "CYPHER state=sql ");
  verify(database, expected, "CYPHER rewrites=off ");
}

void runFile(const std::filesystem::path& path) {
  const std::string own = onPostgres ? "postgres" : "sqlite";
  std::ifstream file(path);
  std::optional<TestDatabase> database;
  std::string title;
  Expectation expected;
  const auto finish = [&] {
    INFO(path.filename().string(), ": ", title);
    if (database) verify(*database, expected);
    expected = {};
  };
  for (std::string line; std::getline(file, line);) {
    const std::string mark = line.substr(0, line.find(' '));
    const std::string rest = line.substr(std::min(line.size(), mark.size() + 1));
    if (line.empty() || mark == "#") continue;
    REQUIRE_MESSAGE((mark == "==" || !title.empty()), "this line is in no case: ", line);
    if (mark == "==" || mark == ">" || mark == "sql:" || mark == "sqlite:" || mark == "postgres:")
      finish();
    if (mark == "==") {
      title = rest;
      database.emplace();
    } else if (mark == "only:") {
      finish();
      CHECK((rest == "sqlite" || rest == "postgres"));
      if (rest != own) database.reset();
    } else if (mark == "sql:" || mark == "sqlite:" || mark == "postgres:") {
      if (database && (mark == "sql:" || mark == own + ':')) database->sql(rest);
    } else if (mark == ">" || mark.empty()) {
      expected.statement += rest + '\n';
    } else if (mark == "+") {
      expected.changes = rest;
    } else if (mark == "!" || mark == "?") {
      CHECK_FALSE(rest.empty());
      (mark == "!" ? expected.errorWords : expected.noticeWords).push_back(rest);
    } else {
      expected.rows.push_back(line);
    }
  }
  finish();
}

}  // namespace

TEST_SUITE("queries") {
  TEST_CASE("the query files") {
    std::size_t files = 0;
    for (const auto& entry : std::filesystem::directory_iterator(WEND_TESTS "/queries")) {
      SUBCASE(entry.path().filename().c_str()) { runFile(entry.path()); }
      ++files;
    }
    CHECK_GT(files, 0);
  }
}

}  // namespace wend::test
