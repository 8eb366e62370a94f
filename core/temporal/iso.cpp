#include "core/temporal/iso.hpp"

#include <fmt/format.h>

#include <array>
#include <cstdlib>
#include <utility>

#include "core/strings.hpp"
#include "core/temporal/calendar.hpp"
#include "wend/error.hpp"

namespace wend {
namespace {

std::string dateText(std::int64_t day) {
  const CalendarDay date(day);
  const char* sign = date.year < 0 ? "-" : (date.year > 9999 ? "+" : "");
  return fmt::format("{}{:04}-{:02}-{:02}", sign, std::abs(date.year), date.month, date.day);
}

std::string timeText(std::int64_t nanosecond) {
  const std::int64_t seconds = nanosecond / kNanosPerSecond;
  std::string text = fmt::format("{:02}:{:02}:{:02}.{:09}", seconds / 3600, seconds / 60 % 60,
                                 seconds % 60, nanosecond % kNanosPerSecond);
  while (text.ends_with("000")) text.resize(text.size() - 3);
  if (text.ends_with('.')) text.resize(text.ends_with("00.") ? 5 : 8);
  return text;
}

/// Takes the parts of a value off the front of a text.
class Reader {
 public:
  Reader(std::string_view text, std::string_view wanted)
      : text_(text), rest_(text), wanted_(wanted) {}

  bool atEnd() const { return rest_.empty(); }

  void require(bool condition) const {
    if (condition) return;
    throw Error(ErrorKind::Argument,
                fmt::format("'{}' is not a {} in ISO 8601", shortened(text_), wanted_));
  }

  bool skip(char mark) {
    if (rest_.empty() || upperAscii(rest_.substr(0, 1))[0] != mark) return false;
    rest_.remove_prefix(1);
    return true;
  }

  /// 0 if there is none.
  int sign() { return skip('-') ? -1 : static_cast<int>(skip('+')); }

  std::size_t digits() const {
    return std::min(rest_.find_first_not_of("0123456789"), rest_.size());
  }

  std::int64_t number(std::size_t length) {
    const auto value = length <= digits() ? parseInteger(rest_.substr(0, length)) : std::nullopt;
    require(value.has_value());
    rest_.remove_prefix(length);
    return value.value_or(0);
  }

  /// Two digits, with or without a mark before them.
  std::int64_t pairOr(char mark, std::int64_t otherwise) {
    return skip(mark) || digits() > 0 ? number(2) : otherwise;
  }

  /// The billionths after a decimal mark.
  std::int64_t fraction() {
    if (!skip('.') && !skip(',')) return 0;
    std::size_t length = digits();
    require(length <= 9);
    std::int64_t value = number(length);
    for (; length < 9; ++length) value *= 10;
    return value;
  }

  std::int64_t date() {
    const int era = sign();
    const std::int64_t year = era != 0 ? era * number(digits()) : number(4);
    const bool dashed = skip('-');
    if (skip('W')) {
      const std::int64_t week = number(2);
      return dayByWeek(year, week, skip('-') || digits() > 0 ? number(1) : 1);
    }
    if (skip('Q')) {
      const std::int64_t quarter = number(1);
      return dayByQuarter(year, quarter, pairOr('-', 1));
    }
    if (digits() == 3) return dayByOrdinal(year, number(3));
    const std::int64_t month = dashed || digits() > 0 ? number(2) : 1;
    return dayByMonth(year, month, pairOr('-', 1));
  }

  std::int64_t time() {
    const std::int64_t hour = number(2);
    const std::int64_t minute = pairOr(':', 0);
    const std::int64_t second = pairOr(':', 0);
    return nanosecondOfDay(hour, minute, second, fraction());
  }

  std::optional<std::int32_t> offset() {
    if (skip('Z')) return 0;
    const int side = sign();
    if (side == 0) return std::nullopt;
    const std::int64_t seconds = time() / kNanosPerSecond;
    require(seconds <= std::int64_t{18} * 3600);
    return side * static_cast<std::int32_t>(seconds);
  }

  std::string zone() {
    if (!skip('[')) return {};
    require(rest_.size() > 1 && rest_.ends_with(']'));
    const std::string_view name = std::exchange(rest_, {});
    return std::string(name.substr(0, name.size() - 1));
  }

  /// P1Y2M3W4DT5H6M7S, after its P. Any number may have a sign and a fraction.
  Duration durationByUnits() {
    constexpr std::string_view kUnits = "YMWDHMS";
    std::array<long double, kUnits.size()> amounts{};
    std::int64_t nanoseconds = 0;
    bool inTime = false;
    require(!atEnd());
    for (std::size_t unit = 0; !atEnd(); ++unit) {
      if (!inTime && skip('T')) {
        inTime = true;
        unit = kUnits.find('H');
      }
      const int side = sign() < 0 ? -1 : 1;
      const std::int64_t whole = side * number(digits());
      const std::int64_t billionths = side * fraction();
      const std::size_t end = inTime ? kUnits.size() : kUnits.find('H');
      while (unit < end && !skip(kUnits[unit])) ++unit;
      require(unit < end);
      if (kUnits[unit] == 'S') nanoseconds = billionths;
      amounts.at(unit) = whole + (kUnits[unit] == 'S' ? 0 : billionths / 1e9L);
    }
    const auto [years, months, weeks, days, hours, minutes, seconds] = amounts;
    return durationOf(years * 12 + months, weeks * 7 + days, hours * 3600 + minutes * 60 + seconds,
                      nanoseconds);
  }

  /// P2012-02-02T14:37:21, after its P.
  Duration durationLikeDate() {
    const std::int64_t years = number(4);
    const std::int64_t months = pairOr('-', 0);
    const std::int64_t days = pairOr('-', 0);
    return durationOf(years * 12 + months, days, 0, skip('T') ? time() : 0);
  }

 private:
  std::string_view text_;
  std::string_view rest_;
  std::string_view wanted_;
};

}  // namespace

std::string offsetText(std::int32_t offset) {
  if (offset == 0) return "Z";
  return (offset < 0 ? '-' : '+') + timeText(std::abs(offset) * kNanosPerSecond);
}

std::string toIso(const Temporal& value) {
  std::string text = value.hasDate() ? dateText(value.day) : "";
  if (value.hasTime()) text += (value.hasDate() ? "T" : "") + timeText(value.nanosecond);
  if (value.hasZone()) text += offsetText(value.offset);
  return value.zone.empty() ? text : text + '[' + value.zone + ']';
}

std::string toIso(const Duration& duration) {
  const auto part = [](std::int64_t amount, char unit) {
    return amount == 0 ? std::string() : std::to_string(amount) + unit;
  };
  const bool borrows = duration.seconds < 0 && duration.nanoseconds > 0;
  const std::int64_t seconds = duration.seconds + (borrows ? 1 : 0);
  std::string time = part(seconds / 3600, 'H') + part(seconds / 60 % 60, 'M');
  if (duration.nanoseconds == 0) {
    time += part(seconds % 60, 'S');
  } else {
    time += fmt::format("{}{}.{:09}", borrows ? "-" : "", std::abs(seconds % 60),
                        borrows ? kNanosPerSecond - duration.nanoseconds : duration.nanoseconds);
    time = time.substr(0, time.find_last_not_of('0') + 1) + 'S';
  }
  const std::string date =
      part(duration.months / 12, 'Y') + part(duration.months % 12, 'M') + part(duration.days, 'D');
  if (time.empty()) return date.empty() ? "PT0S" : 'P' + date;
  return 'P' + date + 'T' + time;
}

Temporal parseTemporal(std::string_view text, Temporal::Kind kind) {
  Reader reader(text, nameOf(kind));
  Temporal value{kind};
  if (value.hasDate()) value.day = reader.date();
  // SQL writes a space where ISO 8601 has a T.
  if (value.hasTime() && (reader.skip('T') || !value.hasDate() || reader.skip(' '))) {
    value.nanosecond = reader.time();
  }
  const auto offset = value.hasZone() ? reader.offset() : std::nullopt;
  value.offset = offset.value_or(0);
  if (value.hasZone()) value.zone = reader.zone();
  reader.require(reader.atEnd());
  if (value.zone.empty()) return value;
  if (!value.hasDate()) value.offset = offset.value_or(parseZone(value.zone).offset);
  value = resolved(narrowed(value, kind));
  if (offset && value.offset != offset) {
    throw Error(ErrorKind::Argument,
                fmt::format("the offset of '{}' is not that of its time zone", shortened(text)));
  }
  return value;
}

Duration parseDuration(std::string_view text) {
  Reader reader(text, "duration");
  const bool negative = reader.sign() < 0;
  reader.require(reader.skip('P'));
  const bool byUnits = text.find_first_of("YMWDHSymwdhs") != std::string_view::npos;
  const Duration duration = byUnits ? reader.durationByUnits() : reader.durationLikeDate();
  reader.require(reader.atEnd());
  return negative ? scaled(duration, -1) : duration;
}

Temporal parseZone(std::string_view text) {
  Reader reader(text, "time zone");
  Temporal zoned{Temporal::Kind::DateTime};
  reader.require(!text.empty());
  if (text == "Z" || text.starts_with('+') || text.starts_with('-')) {
    zoned.offset = reader.offset().value_or(0);
    reader.require(reader.atEnd());
  } else {
    zoned.zone = text;
  }
  return sameInstantIn(currentTime(), zoned);
}

}  // namespace wend
