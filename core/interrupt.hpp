// A statement's line to the outside: it is stopped by cancel() or by its timeout, and says how far
// it has come.
#pragma once

#include <fmt/core.h>

#include <atomic>
#include <chrono>
#include <functional>
#include <optional>

#include "wend/error.hpp"
#include "wend/progress.hpp"

namespace wend {

/// Any thread may poll it. Only cancel() may run while another thread calls arm().
class Interrupt {
 public:
  /// Starts a new piece of work, which no earlier cancel() affects.
  void arm(std::optional<std::chrono::milliseconds> timeout) {
    cancelled_ = false;
    start_ = std::chrono::steady_clock::now();
    retime(timeout);
  }
  /// Gives the same piece of work another timeout.
  void retime(std::optional<std::chrono::milliseconds> timeout) {
    timeout_ = timeout;
    if (timeout) deadline_ = start_ + *timeout;
  }

  /// Nothing if there is no timeout.
  std::optional<std::chrono::steady_clock::time_point> deadline() const {
    return timeout_ ? std::optional(deadline_) : std::nullopt;
  }

  void cancel() noexcept { cancelled_ = true; }

  /// For a host that has to be asked whether to stop. raised() calls `poll`, which may call
  /// cancel(). It must be quick, and safe on any thread.
  void onPoll(std::function<void()> poll) { poll_ = std::move(poll); }

  bool raised() const {
    if (poll_) poll_();
    return cancelled_.load(std::memory_order_relaxed) ||
           (timeout_ && std::chrono::steady_clock::now() > deadline_);
  }

  /// Throws if the work must stop.
  void check() const {
    if (!raised()) return;
    if (cancelled_) throw Error(ErrorKind::Cancelled, "the statement was cancelled");
    throw Error(ErrorKind::Limit,
                fmt::format("the statement ran past its timeout of {}ms", timeout_->count()), {},
                "raise the option `timeout`, or set it to none");
  }

  void onProgress(ProgressHandler handler) { onProgress_ = std::move(handler); }
  /// Also checks. For the statement's own thread only.
  void report(const Progress& progress) const {
    if (onProgress_) onProgress_(progress);
    check();
  }

 private:
  ProgressHandler onProgress_;
  std::function<void()> poll_;
  std::atomic<bool> cancelled_ = false;
  std::optional<std::chrono::milliseconds> timeout_;
  std::chrono::steady_clock::time_point start_;
  std::chrono::steady_clock::time_point deadline_;
};

}  // namespace wend
