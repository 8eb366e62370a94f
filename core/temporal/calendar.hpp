// The arithmetic of dates, times, zones and durations. Everything throws Error past its range.
#pragma once

#include <cstdint>
#include <string_view>

#include "wend/temporal.hpp"

namespace wend {

inline constexpr std::int64_t kSecondsPerDay = 86'400;
inline constexpr std::int64_t kNanosPerSecond = 1'000'000'000;
inline constexpr std::int64_t kNanosPerDay = kSecondsPerDay * kNanosPerSecond;
/// The mean over the calendar's cycle of 400 years.
inline constexpr std::int64_t kSecondsPerMonth = 2'629'746;

/// Division that rounds down, and its remainder.
constexpr std::int64_t floorDivide(std::int64_t a, std::int64_t b) {
  return a / b - (a % b < 0 ? 1 : 0);
}
constexpr std::int64_t floorModulo(std::int64_t a, std::int64_t b) { return (a % b + b) % b; }

/// Gives the value, if it lies in the range.
std::int64_t inRange(std::string_view field, std::int64_t value, std::int64_t low,
                     std::int64_t high);

/// A day in each of the ways to name it. Weeks are ISO 8601's, and Monday is day 1.
struct CalendarDay {
  explicit CalendarDay(std::int64_t sinceEpoch);

  std::int64_t year, month, day;
  std::int64_t weekYear, week, dayOfWeek;
  std::int64_t quarter, dayOfQuarter;
  std::int64_t ordinalDay;
};

/// Each gives the days since 1970-01-01.
std::int64_t dayByMonth(std::int64_t year, std::int64_t month, std::int64_t day);
std::int64_t dayByWeek(std::int64_t weekYear, std::int64_t week, std::int64_t dayOfWeek);
std::int64_t dayByQuarter(std::int64_t year, std::int64_t quarter, std::int64_t dayOfQuarter);
std::int64_t dayByOrdinal(std::int64_t year, std::int64_t ordinalDay);
std::int64_t nanosecondOfDay(std::int64_t hour, std::int64_t minute, std::int64_t second,
                             std::int64_t nanosecond);

/// The name of the function that makes such values: "date", "localtime" and so on.
std::string_view nameOf(Temporal::Kind kind);
/// Drops the parts that the kind lacks.
Temporal narrowed(Temporal value, Temporal::Kind kind);

std::int64_t epochSecond(const Temporal& value);
/// A DateTime in UTC.
Temporal fromEpoch(std::int64_t second, std::int64_t nanosecond);
Temporal currentTime();

/// What the clocks of another value's zone show at the same instant.
Temporal sameInstantIn(const Temporal& value, const Temporal& zoned);
/// Finds the offset that the value's named zone has at its local time. A time that the clocks
/// skipped moves forward, and one that they showed twice keeps its offset if it can.
Temporal resolved(Temporal value);

/// Fractions of a unit pass to the next smaller one, by its mean length.
Duration durationOf(long double months, long double days, long double seconds,
                    long double nanoseconds);
Duration scaled(const Duration& duration, long double times, long double over = 1);
Duration operator+(const Duration& left, const Duration& right);
Temporal operator+(const Temporal& value, const Duration& duration);

enum class DurationUnit { Any, Months, Days, Seconds };
/// A part that one value lacks is taken from the other, save that a day starts at midnight.
Duration between(Temporal from, Temporal to, DurationUnit unit);

}  // namespace wend
