#include "bindings/postgres/alarm.hpp"

#include <algorithm>
#include <climits>
#include <optional>
#include <utility>

#include "bindings/postgres/server.hpp"

namespace wend::postgres {
namespace {

std::optional<TimeoutId> alarmId;
bool alarmIsTaken = false;
volatile sig_atomic_t alarmHasRung = 0;

/// Runs in a signal handler.
void ring() {
  alarmHasRung = 1;
  QueryCancelPending = 1;
  InterruptPending = 1;
}

}  // namespace

void Alarm::set(std::chrono::steady_clock::time_point deadline) {
  if (alarmIsTaken) return;
  const auto left =
      std::chrono::ceil<std::chrono::milliseconds>(deadline - std::chrono::steady_clock::now());
  if (left.count() > INT_MAX) return;
  callServer([&] {
    // A backend forgets the timeouts that were registered before it started.
    if (!alarmId) alarmId = RegisterTimeout(USER_TIMEOUT, ring);
    alarmHasRung = 0;
    enable_timeout_after(*alarmId, std::max(static_cast<int>(left.count()), 1));
  });
  isSet_ = alarmIsTaken = true;
}

bool Alarm::stop() noexcept {
  if (!std::exchange(isSet_, false) || !alarmId) return false;
  alarmIsTaken = false;
  disable_timeout(*alarmId, false);
  if (alarmHasRung != 0) QueryCancelPending = 0;
  return alarmHasRung != 0;
}

}  // namespace wend::postgres
