// Cuts text into statements and colon commands.
#pragma once

#include <utility>

#include "runner.hpp"

namespace wend::repl {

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
  /// The statement that has been begun.
  const std::string& pending() const { return pending_; }
  std::string takePending() { return std::exchange(pending_, {}); }

 private:
  void run(std::string_view text, bool isCommand);

  Runner& runner_;
  std::string name_;
  std::string pending_;
  std::size_t line_ = 1;
  std::string before_;
};

}  // namespace wend::repl
