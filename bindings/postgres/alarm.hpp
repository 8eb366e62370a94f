// Enforces the option `timeout` while the server is at work or waits for a lock, where wend cannot
// look at the clock.
#pragma once

#include <chrono>

namespace wend::postgres {

/// It cancels the server's work as a client would. The process has one alarm, so in a call within a
/// call that has set it, this does nothing.
class Alarm {
 public:
  Alarm() = default;
  Alarm(const Alarm&) = delete;
  Alarm& operator=(const Alarm&) = delete;
  ~Alarm() { stop(); }

  void set(std::chrono::steady_clock::time_point deadline);
  /// Says whether it has rung, in which case the call must fail. No cancel is left pending.
  bool stop() noexcept;

 private:
  bool isSet_ = false;
};

}  // namespace wend::postgres
