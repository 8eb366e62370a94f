// Dates, times and durations, in the Gregorian calendar. Value::toString() writes them in ISO 8601.
#pragma once

#include <cstdint>
#include <string>

namespace wend {

/// A date, a time of day, or both, as the calendar and the clock of its own zone show it. The parts
/// that its kind lacks are zero.
struct Temporal {
  enum class Kind { DateTime, LocalDateTime, Date, Time, LocalTime };

  Kind kind = Kind::Date;
  std::int64_t day = 0;         ///< Since 1970-01-01.
  std::int64_t nanosecond = 0;  ///< Since midnight.
  std::int32_t offset = 0;      ///< Seconds ahead of UTC.
  std::string zone = {};        ///< Such as "Europe/Stockholm". Empty for a plain offset.

  bool hasDate() const { return kind <= Kind::Date; }
  bool hasTime() const { return kind != Kind::Date; }
  bool hasZone() const { return kind == Kind::DateTime || kind == Kind::Time; }
};

/// Months and days vary in length, so they are counted apart.
struct Duration {
  std::int64_t months = 0;
  std::int64_t days = 0;
  std::int64_t seconds = 0;
  std::int32_t nanoseconds = 0;  ///< From 0 to 999,999,999, also where `seconds` is negative.
};

}  // namespace wend
