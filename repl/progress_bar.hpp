// The command's one progress line, for as long as a statement or an import runs.
#pragma once

#include "wend/database.hpp"

namespace wend::repl {

/// Shows only if standard error is a terminal. There is one at a time.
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
