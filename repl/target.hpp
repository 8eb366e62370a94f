// The database that the command was given. A SQLite file that is missing is made by the first
// statement that puts something in it, so that a mistyped path leaves nothing behind.
#pragma once

#include <optional>

#include "interrupts.hpp"
#include "wend/database.hpp"

namespace wend::repl {

/// Whether the location is a SQLite file that is not there.
bool isMissingFile(const std::string& location);

class Target {
 public:
  Target(std::string location, OpenOptions options);

  /// While the file is missing, an empty database in memory stands in for it.
  Database& database() { return database_; }
  const std::string& location() const { return location_; }
  bool missing() const { return missing_; }

  /// Whether a read was refused for want of the file, which is missing still.
  bool refused() const { return missing_ && refused_; }

  void set(const std::string& option, const std::string& value);

  /// Makes the file if the statements need it. `create` does so in any case.
  void createFor(std::string_view statements);
  void create();
  /// The same, and throws Error if the statement would read a file that is missing.
  void admit(std::string_view statement);
  /// Throws Error if the file is missing.
  void require();

 private:
  std::string location_;
  OpenOptions options_;
  bool missing_;
  bool refused_ = false;
  Database database_;
  std::optional<InterruptHandler> interrupts_;
  std::vector<std::pair<std::string, std::string>> settings_;
};

}  // namespace wend::repl
