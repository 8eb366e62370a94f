// An empty database of the back end under test, which goes when the test ends.
#pragma once

#include <doctest/doctest.h>

#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "tests/support/extension_client.hpp"

namespace wend {
class Connection;
class Interrupt;
}  // namespace wend

namespace wend::test {

inline bool onPostgres = false;
/// Whether ask() and rows() go through the server's extension, where only names tell columns apart.
inline bool throughExtension = false;

class TestDatabase {
 public:
  TestDatabase();
  TestDatabase(const TestDatabase&) = delete;
  TestDatabase& operator=(const TestDatabase&) = delete;
  ~TestDatabase();

  const std::string& location() const { return location_; }
  Database& wend() { return *database_; }

  /// Runs SQL as another program would, on a connection of its own. Gives one column as text.
  std::vector<std::string> sql(const std::string& statement, std::size_t column = 0);
  /// Writes a file that goes with the database, and gives its path.
  std::string file(const std::string& name, const std::string& content) const;

  Answer ask(const std::string& query, const Map& parameters = {});
  std::vector<Row> rows(const std::string& query, const Map& parameters = {});
  /// The rows in Cypher's notation, with " | " between values and "; " between rows.
  std::string text(const std::string& query, const Map& parameters = {});
  /// The `stats` of the search that the query runs.
  Map profile(const std::string& query, const Map& parameters = {});

 private:
  std::filesystem::path folder_;
  std::string schema_;
  std::string location_;
  std::unique_ptr<Interrupt> interrupt_;
  std::unique_ptr<Connection> other_;
  std::unique_ptr<Database> database_;
  std::unique_ptr<ExtensionClient> extension_;
};

std::string textOf(const Row& row);

std::string repeated(const std::string& text, int times);

/// The Error that the work throws. Fails the test if it throws none.
Error errorOf(const std::function<void()>& work);

/// Whether the text holds the part, in any letter case. Shows the text if it does not.
bool says(const std::string& text, const std::string& part);

}  // namespace wend::test
