#include "progress_bar.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>

#include "terminal.hpp"

namespace wend::repl {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

/// Draws from a thread of its own, since the database may work for long without a word.
class Painter {
 public:
  void update(const Progress& progress) {
    const std::lock_guard lock(mutex_);
    task_ = progress.task;
    done_ = progress.done;
    total_ = progress.total;
  }

 private:
  void paint(const std::stop_token& stop) {
    std::unique_lock lock(mutex_);
    const auto stopsWithin = [&](Clock::duration time) {
      return wake_.wait_for(lock, stop, time, [&] { return stop.stop_requested(); });
    };
    if (stopsWithin(2s)) return;
    std::size_t frame = 0;
    do {
      const std::size_t columns = screenSize(stderr).value_or(ScreenSize()).columns;
      show(fmt::format("\r{}\033[K", prefixWithin(line(frame++), columns - 1)));
    } while (!stopsWithin(100ms));
    show("\r\033[K");
  }

  static void show(const std::string& text) { std::fputs(text.c_str(), stderr); }

  /// With no total, a block runs along the bar.
  std::string line(std::size_t frame) const {
    constexpr std::size_t kCells = 24;
    const double share =
        total_ > 0 ? std::clamp(static_cast<double>(done_) / static_cast<double>(total_), 0.0, 1.0)
                   : 0;
    std::string bar;
    for (std::size_t i = 0; i < kCells; ++i) {
      const bool full = total_ > 0 ? static_cast<double>(i) < share * kCells
                                   : (i + kCells - frame % kCells) % kCells < 4;
      bar += full ? "█" : "░";
    }
    return fmt::format(
        "{} {}{:.0f} s  {}", bar, total_ > 0 ? fmt::format("{:3.0f}%  ", 100 * share) : "",
        std::chrono::duration<double>(Clock::now() - start_).count(), printable(task_));
  }

  std::mutex mutex_;
  std::condition_variable_any wake_;
  Clock::time_point start_ = Clock::now();
  std::string task_ = "running; Ctrl-C cancels";
  std::int64_t done_ = 0;
  std::int64_t total_ = 0;
  std::jthread thread_{[this](const std::stop_token& stop) { paint(stop); }};
};

std::unique_ptr<Painter> painter;

}  // namespace

ProgressBar::ProgressBar(Database& database) {
  static const bool kWanted = takesEscapes(stderr);
  if (!kWanted) return;
  painter = std::make_unique<Painter>();
  database.onProgress([](const Progress& progress) {
    if (painter) painter->update(progress);
  });
}

void ProgressBar::dismiss() { painter.reset(); }

}  // namespace wend::repl
