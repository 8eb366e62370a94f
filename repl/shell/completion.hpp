// What the word before the cursor could become.
#pragma once

#include "runner.hpp"

namespace wend::repl {

struct Completions {
  /// What was typed of the word, which a choice replaces.
  std::string typed;
  /// In order, each with what has to follow it, such as a space or a bracket.
  std::vector<std::string> choices;
};

class Completer {
 public:
  explicit Completer(Runner& runner) : runner_(runner) {}

  /// `text` is the statement or command as far as the cursor.
  Completions complete(std::string_view text);
  /// The database may have changed.
  void forget() { names_.reset(); }

 private:
  struct Names {
    std::vector<std::string> graphs;
    std::vector<std::string> labels;
    std::vector<std::string> types;
    std::vector<std::string> properties;
  };

  const Names& names();
  Completions completeCommand(std::string_view line);
  Completions completeStatement(std::string_view text);

  Runner& runner_;
  std::optional<Names> names_;
};

}  // namespace wend::repl
