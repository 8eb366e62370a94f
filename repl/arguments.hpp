// The command line.
#pragma once

#include <span>
#include <string>
#include <variant>
#include <vector>

#include "runner.hpp"

namespace wend::repl {

struct QueryCommand {
  struct Input {
    std::string name;
    std::string text;
  };

  std::string database = ":memory:";
  OpenOptions open;
  /// What -c and -f give, in order.
  std::vector<Input> inputs;
  std::string graph;
  std::vector<std::pair<std::string, std::string>> options;
  Settings settings;
};

struct ImportCommand {
  std::string database;
  ImportRequest request;
};

/// The text of --help or --version.
struct Answer {
  std::string text;
};

/// Throws std::logic_error on bad usage.
std::variant<QueryCommand, ImportCommand, Answer> parseArguments(
    std::vector<std::string> arguments);

/// The same for what follows :import.
std::variant<ImportRequest, Answer> parseImportLine(std::string_view line);

}  // namespace wend::repl
