// Runs statements through the function wend() of the PostgreSQL extension, as any client would.
#pragma once

#include <memory>

#include "wend/wend.hpp"

struct pg_conn;

namespace wend::test {

/// All that a statement gave.
struct Answer {
  std::vector<std::string> columns;
  std::vector<Row> rows;
  std::vector<Notice> notices;
};

Answer answerOf(Result result);

class ExtensionClient {
 public:
  /// Creates the extension, in the schema `public`, if the database lacks it.
  explicit ExtensionClient(const std::string& location);

  /// Values are as JSON has them, and the columns are in the order of their names. With no rows
  /// there are no columns either. Throws Error of the kind that the SQLSTATE stands for.
  /// BEGIN, COMMIT and ROLLBACK are sent as SQL, since the transaction is the caller's.
  Answer ask(std::string_view statement, const Map& parameters);
  void set(const std::string& option, const std::string& value);

 private:
  std::vector<std::string> run(const char* sql, const std::vector<std::string>& arguments);

  std::vector<Notice> notices_;
  std::unique_ptr<pg_conn, void (*)(pg_conn*)> connection_;
};

}  // namespace wend::test
