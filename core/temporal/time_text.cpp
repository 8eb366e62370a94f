#include "core/temporal/time_text.hpp"

#include <algorithm>
#include <utility>

#include "core/strings.hpp"
#include "core/temporal/calendar.hpp"
#include "core/temporal/iso.hpp"
#include "wend/error.hpp"

namespace wend {
namespace {

/// Takes the parts of a time off the front of a text. Most texts that it meets are no times, so a
/// mismatch is noted and not thrown.
class TimeScanner {
 public:
  explicit TimeScanner(std::string_view text) : rest_(text) {}

  bool matchedAll() const { return matched_ && rest_.empty(); }
  bool atTimeOfDay() const { return rest_.substr(digits()).starts_with(':'); }

  bool skip(std::string_view mark) {
    if (!rest_.starts_with(mark)) return false;
    rest_.remove_prefix(mark.size());
    return true;
  }

  /// Days since 1970. Throws Error for a day that the calendar lacks.
  std::int64_t date() {
    const bool beforeChrist = rest_.ends_with(" BC");
    if (beforeChrist) rest_.remove_suffix(3);
    const int side = sign() < 0 ? -1 : 1;
    const std::int64_t year = side * number(4, 9);
    const std::int64_t month = after("-");
    const std::int64_t day = after("-");
    return matched_ ? dayByMonth(beforeChrist ? 1 - year : year, month, day) : 0;
  }

  /// Nanoseconds. Five digits of hours cannot overflow.
  std::int64_t clock() {
    const std::int64_t hours = number(1, 5);
    const std::int64_t minutes = after(":");
    const std::int64_t seconds = rest_.starts_with(':') ? after(":") : 0;
    matched_ = matched_ && minutes < 60 && seconds < 60;
    return (hours * 3600 + minutes * 60 + seconds) * kNanosPerSecond + fraction();
  }

  /// Seconds ahead of UTC.
  std::optional<std::int32_t> offset() {
    if (skip("Z")) return 0;
    const int side = sign();
    if (side == 0) return std::nullopt;
    std::int64_t seconds = number(2, 2) * 3600;
    for (std::int64_t unit = 60; unit > 0 && (skip(":") || digits() > 0); unit /= 60) {
      seconds += number(2, 2) * unit;
    }
    return side * static_cast<std::int32_t>(seconds);
  }

  /// 0 if there is none.
  int sign() { return skip("-") ? -1 : static_cast<int>(skip("+")); }

 private:
  std::size_t digits() const {
    return std::min(rest_.find_first_not_of("0123456789"), rest_.size());
  }

  std::int64_t number(std::size_t fewest, std::size_t most) {
    const std::size_t length = std::min(digits(), most);
    matched_ = matched_ && length >= fewest;
    const std::int64_t value = parseInteger(rest_.substr(0, length)).value_or(0);
    rest_.remove_prefix(length);
    return value;
  }

  std::int64_t after(std::string_view mark) {
    matched_ = skip(mark) && matched_;
    return number(2, 2);
  }

  std::int64_t fraction() {
    if (!skip(".")) return 0;
    std::size_t length = digits();
    std::int64_t billionths = number(1, 9);
    for (; length < 9; ++length) billionths *= 10;
    return billionths;
  }

  std::string_view rest_;
  bool matched_ = true;
};

Value scanTemporal(std::string_view text) {
  using Kind = Temporal::Kind;
  TimeScanner scanner(text);
  const bool hasDate = !scanner.atTimeOfDay();
  Temporal value{Kind::Date, hasDate ? scanner.date() : 0};
  if (!hasDate || scanner.skip("T") || scanner.skip(" ")) {
    value.nanosecond = scanner.clock();
    const std::optional<std::int32_t> offset = scanner.offset();
    value.offset = offset.value_or(0);
    value.kind = offset ? Kind::Time : Kind::LocalTime;
    if (hasDate) value.kind = offset ? Kind::DateTime : Kind::LocalDateTime;
  }
  // PostgreSQL's times of day include 24:00.
  const std::int64_t latest = hasDate ? kNanosPerDay - 1 : kNanosPerDay;
  return scanner.matchedAll() && value.nanosecond <= latest ? Value(value) : Value();
}

Value scanInterval(std::string_view text) {
  TimeScanner scanner(text);
  const int side = scanner.sign() < 0 ? -1 : 1;
  const std::int64_t nanoseconds = side * scanner.clock();
  return scanner.matchedAll() ? Value(durationOf(0, 0, 0, nanoseconds)) : Value();
}

/// Where a time lies on the line of all that compare with it.
struct TimePosition {
  enum class Line { Calendar, Clock, Interval, Any };
  Line line = Line::Any;
  long double second = 0;  ///< On its own clock. It holds every 64-bit integer, and infinity.
  std::int64_t nanosecond = 0;
  std::optional<std::int32_t> offset;

  std::pair<long double, std::int64_t> local() const { return {second, nanosecond}; }
  std::pair<long double, std::int64_t> utc() const {
    return {second - offset.value_or(0), nanosecond};
  }
};

std::optional<TimePosition> positionInTime(const Value& value, bool asInterval) {
  using Line = TimePosition::Line;
  if (const auto* text = value.getIf<std::string>()) {
    if (!spellsInfinity(*text)) return positionInTime(timeSpeltBy(*text, asInterval), asInterval);
    constexpr long double kNever = std::numeric_limits<long double>::infinity();
    return TimePosition{Line::Any, text->starts_with('-') ? -kNever : kNever};
  }
  if (const auto* span = value.getIf<Duration>()) {
    constexpr long double kDaysPerMonth = 30;
    const long double days = span->months * kDaysPerMonth + span->days;
    return TimePosition{Line::Interval, days * kSecondsPerDay + span->seconds, span->nanoseconds};
  }
  const auto* time = value.getIf<Temporal>();
  if (time == nullptr) return std::nullopt;
  const std::int64_t second = time->day * kSecondsPerDay + time->nanosecond / kNanosPerSecond;
  return TimePosition{time->hasDate() ? Line::Calendar : Line::Clock,
                      static_cast<long double>(second), time->nanosecond % kNanosPerSecond,
                      time->hasZone() ? std::optional(time->offset) : std::nullopt};
}

}  // namespace

Value timeSpeltBy(std::string_view text, bool asInterval) {
  try {
    if (text.starts_with('P') || text.starts_with("-P")) {
      const bool hasNumber = text.find_first_of("0123456789") != std::string_view::npos;
      return hasNumber ? Value(parseDuration(text)) : Value();
    }
    return asInterval ? scanInterval(text) : scanTemporal(text);
  } catch (const Error&) {
    return {};  // It only looks like one, as February 30 does.
  }
}

bool spellsInfinity(std::string_view text) { return text == "infinity" || text == "-infinity"; }

Value asTime(const Value& value) {
  if (!isFromTimeColumn(value)) return value;
  const Value time =
      timeSpeltBy(value.as<std::string>(), originOf(value) == TextOrigin::IntervalColumn);
  return time.isNull() ? value : time;
}

std::optional<std::weak_ordering> compareAsTimes(const Value& left, const Value& right) {
  using Line = TimePosition::Line;
  if (!isFromTimeColumn(left) && !isFromTimeColumn(right)) return std::nullopt;
  const bool intervals =
      originOf(left) == TextOrigin::IntervalColumn || originOf(right) == TextOrigin::IntervalColumn;
  const auto one = positionInTime(left, intervals);
  const auto other = positionInTime(right, intervals);
  if (!one || !other) return std::nullopt;
  if (one->line != other->line && one->line != Line::Any && other->line != Line::Any) {
    return std::nullopt;
  }
  const bool zoned = one->offset && other->offset;
  const auto first = zoned ? one->utc() : one->local();
  const auto second = zoned ? other->utc() : other->local();
  if (first == second) return std::weak_ordering::equivalent;
  return first < second ? std::weak_ordering::less : std::weak_ordering::greater;
}

List timeHashKeys(const Value& value) {
  // '01:30' is as far from midnight as it is long, so either reading gives the same key.
  auto position = positionInTime(value, false);
  if (!position) position = positionInTime(value, true);
  if (!position) return {value};
  List keys = {static_cast<double>(position->local().first)};
  if (position->offset.value_or(0) != 0) {
    keys.emplace_back(static_cast<double>(position->utc().first));
  }
  return keys;
}

}  // namespace wend
