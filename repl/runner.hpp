// Runs statements and colon commands, and shows what comes of them.
#pragma once

#include "diagnostics.hpp"
#include "formats/format.hpp"
#include "wend/database.hpp"

namespace wend::repl {

struct Settings {
  Map parameters;
  const Format* format = &formatNamed("table");
  bool timing = false;
  bool keepGoing = false;
};

struct Runner {
  Database& database;
  Settings settings;
  bool failed = false;
  bool quit = false;
  /// How many :source commands are running inside one another.
  int nesting = 0;

  /// Whether a script should go no further.
  bool mustStop() const;

  void runStatement(const Source& source);
  /// Such as ":set memory=2GB".
  void runCommand(const Source& source);
};

/// Takes a script in pieces of any size, and runs each statement once it is whole.
class Script {
 public:
  /// `name` is for messages.
  Script(Runner& runner, std::string name) : runner_(runner), name_(std::move(name)) {}

  void add(std::string_view text);
  /// Runs a last statement that has no semicolon.
  void finish();
  /// Whether no statement has been begun.
  bool idle() const;

 private:
  std::optional<std::size_t> commandLength(std::string_view rest) const;
  void run(std::string_view text, bool isCommand);

  Runner& runner_;
  std::string name_;
  std::string pending_;
  std::size_t line_ = 1;
  std::string before_;
};

}  // namespace wend::repl
