// A line on standard error that shows how long work has run, and how far it has come.
#pragma once

#include <memory>

#include "wend/progress.hpp"

namespace wend::repl {

/// It appears once a piece of work has run for two seconds, and leaves nothing behind. A thread
/// draws it, since the database may work for long without a word. That thread lives only while
/// work keeps coming, so many short pieces share one, and an idle program has none.
class ProgressLine {
 public:
  ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { end(); }

  void begin();
  void update(const Progress& progress);
  /// The line is gone when this returns.
  void end();

 private:
  struct Work;
  std::shared_ptr<Work> work_;
};

}  // namespace wend::repl
