#include "runtime/search/arcs/cost_scale.hpp"

#include <numeric>

#include "core/limits.hpp"
#include "core/temporal/calendar.hpp"
#include "core/temporal/time_text.hpp"

namespace wend {
namespace {

/// The greatest power of two that divides the nanoseconds of a second.
constexpr std::int64_t kGrainOfSeconds = 512;

}  // namespace

std::optional<Total> amountOf(const Value& value) {
  if (value.isNumber()) return Total{value.as<double>(), value.type() == ValueType::Float};
  const Value time = asTime(value);
  const auto* duration = time.getIf<Duration>();
  if (duration == nullptr || duration->months != 0) return std::nullopt;
  const double seconds =
      static_cast<double>(duration->days) * kSecondsPerDay + static_cast<double>(duration->seconds);
  return Total{std::fma(seconds, kNanosPerSecond, duration->nanoseconds)};
}

void CostScale::note(const ElementRef& edge, const Value& cost) {
  if (const auto* duration = cost.getIf<Duration>()) {
    noteGrain(std::gcd(kGrainOfSeconds, duration->nanoseconds));
    if (!firstDuration_) firstDuration_ = {edge, cost};
  } else if (cost.as<double>() != kInfinity) {
    noteNumbers();
    if (!firstNumber_) firstNumber_ = {edge, cost};
  }
}

std::optional<Value> CostScale::valueOf(const Total& total) const {
  if (total.fractional) return total.value;
  if (total.value >= limits::kExactTotal * static_cast<double>(std::max<std::int64_t>(grain_, 1))) {
    return std::nullopt;
  }
  const auto whole = static_cast<std::int64_t>(total.value);
  if (!hasDurations()) return whole;
  return Duration{.seconds = whole / kNanosPerSecond,
                  .nanoseconds = static_cast<std::int32_t>(whole % kNanosPerSecond)};
}

}  // namespace wend
