#include "terminal/progress_line.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>

#include "terminal/text.hpp"

namespace wend::repl {

struct ProgressLine::Work {
  using Clock = std::chrono::steady_clock;

  /// Guards the rest, and the line on the screen.
  std::mutex mutex;
  bool running = false;
  bool hasPainter = false;
  /// How often the line was drawn for this piece of work.
  std::size_t frames = 0;
  Clock::time_point start;
  std::string task;
  std::int64_t done = 0;
  std::int64_t total = 0;

  /// With no total, a block runs along the bar.
  std::string line() const {
    constexpr std::size_t kCells = 24;
    const double share =
        total > 0 ? std::clamp(static_cast<double>(done) / static_cast<double>(total), 0.0, 1.0)
                  : 0;
    std::string bar;
    for (std::size_t i = 0; i < kCells; ++i) {
      const bool full = total > 0 ? static_cast<double>(i) < share * kCells
                                  : (i + kCells - frames % kCells) % kCells < 4;
      bar += full ? "█" : "░";
    }
    return fmt::format(
        "{} {}{:.0f} s  {}", bar, total > 0 ? fmt::format("{:3.0f}%  ", 100 * share) : "",
        std::chrono::duration<double>(Clock::now() - start).count(), printable(task));
  }

  void paint() {
    using namespace std::chrono_literals;
    while (true) {
      std::this_thread::sleep_for(100ms);
      const std::lock_guard lock(mutex);
      hasPainter = running;
      if (!running) return;
      if (Clock::now() - start < 2s) continue;
      const std::size_t columns = screenSize(stderr).value_or(ScreenSize()).columns;
      std::fputs(fmt::format("\r{}\033[K", prefixWithin(line(), columns - 1)).c_str(), stderr);
      ++frames;
    }
  }
};

ProgressLine::ProgressLine() : work_(std::make_shared<Work>()) {}

void ProgressLine::begin() {
  const std::lock_guard lock(work_->mutex);
  work_->running = true;
  work_->start = Work::Clock::now();
  work_->task = "running; Ctrl-C cancels";
  work_->done = work_->total = 0;
  if (work_->hasPainter) return;
  try {
    std::thread([work = work_] { work->paint(); }).detach();
    work_->hasPainter = true;
  } catch (const std::system_error&) {
    // With no thread to spare, the work goes on unseen.
  }
}

void ProgressLine::update(const Progress& progress) {
  const std::lock_guard lock(work_->mutex);
  work_->task = progress.task;
  work_->done = progress.done;
  work_->total = progress.total;
}

void ProgressLine::end() {
  const std::lock_guard lock(work_->mutex);
  work_->running = false;
  if (std::exchange(work_->frames, 0) > 0) std::fputs("\r\033[K", stderr);
}

}  // namespace wend::repl
