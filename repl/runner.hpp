// Runs statements, and shows what comes of them.
#pragma once

#include "diagnostics.hpp"
#include "formats/format.hpp"
#include "target.hpp"

namespace wend::repl {

struct Settings {
  Map parameters;
  const Format* format = &formatNamed("table");
  bool timing = false;
  bool keepGoing = false;
};

struct Runner {
  Target& target;
  Settings settings;
  Output console = {};
  /// Where :output sends the rows.
  std::optional<Output> file = {};
  bool failed = false;
  bool quit = false;
  /// How many :source commands are running inside one another.
  int nesting = 0;
  bool hasSuggested = false;

  Database& database() const { return target.database(); }
  /// Whether a script should go no further.
  bool mustStop() const;

  void runStatement(const Source& source);
  /// If the database has tables and no graph, says how one could be declared. Only once.
  void suggestGraph();
};

}  // namespace wend::repl
