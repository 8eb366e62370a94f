#include "core/temporal/calendar.hpp"

#include <absl/time/civil_time.h>
#include <absl/time/time.h>
#include <fmt/format.h>

#include <array>
#include <chrono>
#include <cmath>

#include "core/utility.hpp"
#include "wend/error.hpp"

namespace wend {
namespace {

constexpr std::int64_t kLastYear = 999'999'999;
constexpr absl::CivilDay kEpoch(1970, 1, 1);

/// Months past 12 run on into the next year.
std::int64_t firstOf(std::int64_t year, std::int64_t month) {
  return absl::CivilDay(inRange("year", year, -kLastYear - 1, kLastYear + 1), month, 1) - kEpoch;
}

std::int64_t mondayOf(std::int64_t day) { return day - floorModulo(day + 3, 7); }

/// The first week is the one that holds the 4th of January.
std::int64_t firstMondayOf(std::int64_t weekYear) { return mondayOf(firstOf(weekYear, 1) + 3); }

std::int64_t checkedYear(std::int64_t year) { return inRange("year", year, -kLastYear, kLastYear); }

std::int64_t checkedDay(std::int64_t day) {
  if (day >= firstOf(-kLastYear, 1) && day < firstOf(kLastYear, 13)) return day;
  throw Error(ErrorKind::Arithmetic, "the date would lie beyond the year 999,999,999");
}

std::int64_t wholePart(long double number) {
  if (std::fabs(number) < 0x1p63L) return static_cast<std::int64_t>(number);
  throw Error(ErrorKind::Arithmetic, "the duration is too long, or is not a number");
}

/// A day that the later month lacks becomes its last.
std::int64_t plusMonths(std::int64_t day, std::int64_t months) {
  const absl::CivilDay date = kEpoch + day;
  const std::int64_t year = checkedYear(date.year() + months / 12);
  const std::int64_t month = date.month() + months % 12;
  return std::min(firstOf(year, month) + date.day(), firstOf(year, month + 1)) - 1;
}

absl::TimeZone zoneNamed(const std::string& name) {
  // The library would open any path that it is given.
  const auto plain = [](char c) {
    return std::isalnum(static_cast<unsigned char>(c)) != 0 || contains(std::string("/_+-"), c);
  };
  absl::TimeZone zone;
  if (allOf(name, plain) && !name.starts_with('/') && absl::LoadTimeZone(name, &zone)) return zone;
  throw Error(ErrorKind::Argument, fmt::format("there is no time zone `{}`", name), {},
              "write an offset such as +01:00, or a name such as Europe/Stockholm");
}

std::int32_t offsetAt(const absl::TimeZone& zone, std::int64_t second) {
  return zone.At(absl::FromUnixSeconds(second)).offset;
}

/// Moves the clock and the calendar, and leaves the zone as it is.
Temporal shifted(Temporal value, std::int64_t seconds, std::int64_t nanoseconds) {
  const std::int64_t time =
      value.nanosecond + seconds % kSecondsPerDay * kNanosPerSecond + nanoseconds;
  value.day = checkedDay(value.day + seconds / kSecondsPerDay + floorDivide(time, kNanosPerDay));
  value.nanosecond = floorModulo(time, kNanosPerDay);
  return value;
}

/// The whole months, or else days, that fit between two readings of one clock.
std::int64_t wholeUnits(const Temporal& from, const Temporal& to, bool months) {
  std::int64_t last = to.day;
  if (last > from.day && to.nanosecond < from.nanosecond) --last;
  if (last < from.day && to.nanosecond > from.nanosecond) ++last;
  if (!months) return last - from.day;
  const auto packed = [](std::int64_t day) {
    const absl::CivilDay date = kEpoch + day;
    return (date.year() * 12 + date.month()) * 32 + date.day();
  };
  return (packed(last) - packed(from.day)) / 32;
}

}  // namespace

std::int64_t inRange(std::string_view field, std::int64_t value, std::int64_t low,
                     std::int64_t high) {
  if (value >= low && value <= high) return value;
  throw Error(ErrorKind::Argument,
              fmt::format("the {} must be from {} to {}, not {}", field, low, high, value));
}

CalendarDay::CalendarDay(std::int64_t sinceEpoch)
    : year((kEpoch + sinceEpoch).year()),
      month((kEpoch + sinceEpoch).month()),
      day((kEpoch + sinceEpoch).day()),
      weekYear((kEpoch + mondayOf(sinceEpoch) + 3).year()),
      week((sinceEpoch - firstMondayOf(weekYear)) / 7 + 1),
      dayOfWeek(sinceEpoch - mondayOf(sinceEpoch) + 1),
      quarter((month + 2) / 3),
      dayOfQuarter(sinceEpoch - firstOf(year, quarter * 3 - 2) + 1),
      ordinalDay(sinceEpoch - firstOf(year, 1) + 1) {}

std::int64_t dayByMonth(std::int64_t year, std::int64_t month, std::int64_t day) {
  const std::int64_t first = firstOf(checkedYear(year), inRange("month", month, 1, 12));
  return first + inRange("day", day, 1, firstOf(year, month + 1) - first) - 1;
}

std::int64_t dayByWeek(std::int64_t weekYear, std::int64_t week, std::int64_t dayOfWeek) {
  const std::int64_t first = firstMondayOf(checkedYear(weekYear));
  inRange("week", week, 1, (firstMondayOf(weekYear + 1) - first) / 7);
  return checkedDay(first + (week - 1) * 7 + inRange("dayOfWeek", dayOfWeek, 1, 7) - 1);
}

std::int64_t dayByQuarter(std::int64_t year, std::int64_t quarter, std::int64_t dayOfQuarter) {
  const std::int64_t month = inRange("quarter", quarter, 1, 4) * 3 - 2;
  const std::int64_t first = firstOf(checkedYear(year), month);
  return first + inRange("dayOfQuarter", dayOfQuarter, 1, firstOf(year, month + 3) - first) - 1;
}

std::int64_t dayByOrdinal(std::int64_t year, std::int64_t ordinalDay) {
  const std::int64_t first = firstOf(checkedYear(year), 1);
  return first + inRange("ordinalDay", ordinalDay, 1, firstOf(year, 13) - first) - 1;
}

std::int64_t nanosecondOfDay(std::int64_t hour, std::int64_t minute, std::int64_t second,
                             std::int64_t nanosecond) {
  const std::int64_t minutes = inRange("hour", hour, 0, 23) * 60 + inRange("minute", minute, 0, 59);
  return (minutes * 60 + inRange("second", second, 0, 59)) * kNanosPerSecond +
         inRange("nanosecond", nanosecond, 0, kNanosPerSecond - 1);
}

std::string_view nameOf(Temporal::Kind kind) {
  constexpr auto kNames =
      std::to_array<std::string_view>({"datetime", "localdatetime", "date", "time", "localtime"});
  return kNames.at(static_cast<std::size_t>(kind));
}

Temporal narrowed(Temporal value, Temporal::Kind kind) {
  value.kind = kind;
  if (!value.hasDate()) value.day = 0;
  if (!value.hasTime()) value.nanosecond = 0;
  if (!value.hasZone()) value.offset = 0;
  if (kind != Temporal::Kind::DateTime) value.zone.clear();
  return value;
}

std::int64_t epochSecond(const Temporal& value) {
  return value.day * kSecondsPerDay + value.nanosecond / kNanosPerSecond - value.offset;
}

Temporal fromEpoch(std::int64_t second, std::int64_t nanosecond) {
  return shifted({Temporal::Kind::DateTime}, second,
                 inRange("nanosecond", nanosecond, 0, kNanosPerSecond - 1));
}

Temporal currentTime() {
  const std::chrono::nanoseconds now = std::chrono::system_clock::now().time_since_epoch();
  return fromEpoch(now.count() / kNanosPerSecond, now.count() % kNanosPerSecond);
}

Temporal sameInstantIn(const Temporal& value, const Temporal& zoned) {
  const std::int32_t offset =
      zoned.zone.empty() ? zoned.offset : offsetAt(zoneNamed(zoned.zone), epochSecond(value));
  Temporal result = shifted(value, offset - value.offset, 0);
  result.offset = offset;
  result.zone = zoned.zone;
  return result;
}

Temporal resolved(Temporal value) {
  if (value.zone.empty()) return value;
  const absl::TimeZone zone = zoneNamed(value.zone);
  if (offsetAt(zone, epochSecond(value)) == value.offset) return value;
  const std::int64_t local = epochSecond(value) + value.offset;
  const std::int64_t instant = absl::ToUnixSeconds(zone.At(absl::CivilSecond(kEpoch) + local).pre);
  value.offset = static_cast<std::int32_t>(local - instant);
  return sameInstantIn(value, value);
}

Duration durationOf(long double months, long double days, long double seconds,
                    long double nanoseconds) {
  Duration result{wholePart(months), wholePart(days)};
  const long double spare =
      (months - result.months) * kSecondsPerMonth + (days - result.days) * kSecondsPerDay;
  const std::int64_t spareNanos =
      std::llround(spare * kNanosPerSecond);  // A month of them fits with ease.
  const std::int64_t spareDays = spareNanos / kNanosPerDay;
  result.days = wholePart(static_cast<long double>(result.days) + spareDays);
  const std::int64_t whole = wholePart(seconds);
  const std::int64_t carried = wholePart(nanoseconds / kNanosPerSecond);
  const std::int64_t rest = spareNanos % kNanosPerDay +
                            std::llround((seconds - whole) * kNanosPerSecond) +
                            wholePart(nanoseconds - static_cast<long double>(carried) * 1e9L);
  result.seconds =
      wholePart(static_cast<long double>(whole) + carried + floorDivide(rest, kNanosPerSecond));
  result.nanoseconds = static_cast<std::int32_t>(floorModulo(rest, kNanosPerSecond));
  return result;
}

Duration scaled(const Duration& duration, long double times, long double over) {
  return durationOf(duration.months * times / over, duration.days * times / over,
                    duration.seconds * times / over, duration.nanoseconds * times / over);
}

Duration operator+(const Duration& left, const Duration& right) {
  const auto sum = [](long double a, long double b) { return a + b; };
  return durationOf(sum(left.months, right.months), sum(left.days, right.days),
                    sum(left.seconds, right.seconds), sum(left.nanoseconds, right.nanoseconds));
}

Temporal operator+(const Temporal& value, const Duration& duration) {
  if (!value.hasDate()) {
    return narrowed(shifted(value, duration.seconds % kSecondsPerDay, duration.nanoseconds),
                    value.kind);
  }
  Temporal result = value;
  result.day = checkedDay(
      wholePart(static_cast<long double>(plusMonths(value.day, duration.months)) + duration.days));
  if (!value.hasTime()) {
    const std::int64_t whole =
        duration.seconds + (duration.seconds < 0 && duration.nanoseconds > 0 ? 1 : 0);
    return shifted(result, whole - whole % kSecondsPerDay, 0);
  }
  result = shifted(resolved(result), duration.seconds, duration.nanoseconds);
  return sameInstantIn(result, result);
}

Duration between(Temporal from, Temporal to, DurationUnit unit) {
  const bool dated = from.hasDate() && to.hasDate();
  const auto complete = [](Temporal value, const Temporal& other) {
    if (!value.hasDate()) value.day = other.day;
    if (!value.hasZone()) {
      value.offset = other.offset;
      value.zone = other.zone;
    }
    value.kind = Temporal::Kind::DateTime;
    return resolved(std::move(value));
  };
  const Temporal start = complete(from, to);
  to = sameInstantIn(complete(std::move(to), from), start);
  from = start;

  Duration result;
  if (dated && (unit == DurationUnit::Any || unit == DurationUnit::Months)) {
    result.months = wholeUnits(from, to, true);
    from = from + Duration{result.months};
  }
  if (dated && (unit == DurationUnit::Any || unit == DurationUnit::Days)) {
    result.days = wholeUnits(from, to, false);
    from = from + Duration{0, result.days};
  }
  if (unit == DurationUnit::Months || unit == DurationUnit::Days) return result;
  return result + durationOf(0, 0, epochSecond(to) - epochSecond(from),
                             to.nanosecond % kNanosPerSecond - from.nanosecond % kNanosPerSecond);
}

}  // namespace wend
