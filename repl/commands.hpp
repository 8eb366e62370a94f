// The colon commands.
#pragma once

#include <span>

#include "runner.hpp"

namespace wend::repl {

struct ColonCommand {
  std::string_view name;
  std::string_view arguments;
  /// Empty for another name of a command.
  std::string_view purpose;
  /// Throws Error, or std::logic_error for bad arguments.
  void (*run)(Runner& runner, std::string_view argument);
};

std::span<const ColonCommand> colonCommands();

/// Runs a line such as ":set memory=2GB", and reports its failure.
void runCommand(Runner& runner, const Source& source);

std::vector<std::string> graphNames(Database& database);

}  // namespace wend::repl
