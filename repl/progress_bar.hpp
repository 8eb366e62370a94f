// A line on the terminal that shows how long work has run, and how far it has come.
#pragma once

#include <memory>

#include "wend/database.hpp"

namespace wend::repl {

/// Appears after two seconds, if standard error is a terminal, and leaves nothing behind. There is
/// one at a time.
class ProgressBar {
 public:
  explicit ProgressBar(Database& database);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() { dismiss(); }

  /// Ends the current one, if there is one, so that something else can be shown.
  static void dismiss();
};

}  // namespace wend::repl
