// How a transaction that BEGIN began shares a SQLite file with other programs.
#include <thread>

#include "tests/support/test_database.hpp"

namespace wend::test {
namespace {

struct SharedFile {
  static constexpr const char* kCount = "MATCH (n) RETURN count(n)";

  void open(const std::string& journalMode) {
    database.wend() = Database(":memory:");
    database.sql("PRAGMA journal_mode = " + journalMode);
    database.wend() = Database(database.location());
    database.wend().query("CREATE (:A)");
  }

  /// Another program adds a node, and holds the lock for a while before it runs `end`.
  std::jthread writeSlowly(const std::string& end) {
    database.sql("BEGIN IMMEDIATE");
    addNode();
    return std::jthread([this, end] {
      std::this_thread::sleep_for(std::chrono::milliseconds(200));
      database.sql(end);
    });
  }

  void addNode() { database.sql("INSERT INTO wend_nodes DEFAULT VALUES"); }

  TestDatabase database;
};

}  // namespace

TEST_SUITE("sqlite") {
  TEST_CASE_FIXTURE(SharedFile, "a write after BEGIN waits for the lock") {
    SUBCASE("with WAL") { open("WAL"); }
    SUBCASE("with a rollback journal") { open("DELETE"); }
    std::jthread other = writeSlowly("COMMIT");
    database.wend().query("BEGIN");
    database.wend().query("CREATE (:B)");
    database.wend().query("COMMIT");
    other.join();
    CHECK_EQ(database.text(kCount), "3");

    other = writeSlowly("ROLLBACK");
    database.wend().query("BEGIN");
    CHECK_EQ(database.text(kCount), "3");
    database.wend().query("CREATE (:C)");
    CHECK_EQ(database.text(kCount), "4");
    database.wend().query("ROLLBACK");
    CHECK_EQ(database.text(kCount), "3");
  }

  TEST_CASE_FIXTURE(SharedFile, "a transaction that only reads stops no writer, and sees none") {
    open("WAL");
    database.wend().query("BEGIN");
    CHECK_EQ(database.text(kCount), "1");
    addNode();
    CHECK_EQ(database.text(kCount), "1");
    const Error error = errorOf([&] { database.wend().query("CREATE (:B)"); });
    CHECK(says(error.what(), "another program has written after its first read"));
    CHECK(says(error.hint(), "ROLLBACK"));
    CHECK_EQ(database.text(kCount), "1");
    database.wend().query("ROLLBACK");
    CHECK_EQ(database.text(kCount), "2");
  }

  TEST_CASE_FIXTURE(SharedFile, "a transaction does not wait for a writer that waits for it") {
    open("DELETE");
    database.wend().query("BEGIN");
    CHECK_EQ(database.text(kCount), "1");
    std::jthread other = writeSlowly("COMMIT");
    CHECK(says(errorOf([&] { database.wend().query("CREATE (:B)"); }).what(), "begun to commit"));
    database.wend().query("ROLLBACK");
    other.join();
    CHECK_EQ(database.text(kCount), "2");
  }

  TEST_CASE_FIXTURE(SharedFile, "a transaction on a read-only file outlasts a refused write") {
    open("WAL");
    database.wend() = Database(database.location(), {.readOnly = true});
    database.wend().query("BEGIN");
    CHECK(says(errorOf([&] { database.wend().query("CREATE (:B)"); }).what(), "readonly"));
    CHECK_EQ(database.text(kCount), "1");
    addNode();
    CHECK_EQ(database.text(kCount), "1");
    database.wend().query("COMMIT");
  }
}

}  // namespace wend::test
