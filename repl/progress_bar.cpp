#include "progress_bar.hpp"

#include "terminal/progress_line.hpp"
#include "terminal/text.hpp"

namespace wend::repl {
namespace {

ProgressLine& progressLine() {
  static ProgressLine line;
  return line;
}

}  // namespace

ProgressBar::ProgressBar(Database& database) {
  static const bool kWanted = takesEscapes(stderr);
  if (!kWanted) return;
  progressLine().begin();
  database.onProgress([](const Progress& progress) { progressLine().update(progress); });
}

void ProgressBar::dismiss() { progressLine().end(); }

}  // namespace wend::repl
