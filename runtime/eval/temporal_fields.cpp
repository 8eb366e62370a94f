#include "runtime/eval/temporal_fields.hpp"

#include <fmt/format.h>

#include "core/strings.hpp"
#include "core/temporal/calendar.hpp"
#include "core/temporal/iso.hpp"
#include "core/utility.hpp"
#include "runtime/eval/operations.hpp"

namespace wend {
namespace {

using Kind = Temporal::Kind;

[[noreturn]] void refuse(const std::string& message) { throw Error(ErrorKind::Argument, message); }

/// Hands out each field once, so that what is left over can be refused.
class Fields {
 public:
  explicit Fields(const Map& map) {
    for (const auto& [name, value] : map) left_[lowerAscii(name)] = {name, value};
  }

  bool has(std::string_view name) const { return left_.contains(lowerAscii(name)); }

  std::optional<Value> take(std::string_view name) {
    auto entry = left_.extract(lowerAscii(name));
    return entry ? std::optional(entry.mapped().second) : std::nullopt;
  }

  std::int64_t integer(std::string_view name, std::int64_t otherwise) {
    return take(name).value_or(otherwise).as<std::int64_t>();
  }

  long double number(std::string_view name) {
    const Value value = take(name).value_or(0);
    const auto* whole = value.getIf<std::int64_t>();
    return whole != nullptr ? static_cast<long double>(*whole) : value.as<double>();
  }

  /// Each of the fields needs the one before it.
  void requireInOrder(std::initializer_list<std::string_view> names) const {
    for (const auto* name = names.begin() + 1; name != names.end(); ++name) {
      if (has(*name) && !has(name[-1])) refuse(fmt::format("`{}` needs `{}` too", *name, name[-1]));
    }
  }

  void requireAllTaken() const {
    if (!left_.empty())
      refuse(fmt::format("the field `{}` does not belong here", left_.begin()->second.first));
  }

 private:
  std::map<std::string, std::pair<std::string, Value>> left_;
};

std::int64_t takeDay(Fields& fields, std::optional<std::int64_t> base) {
  if (!base) {
    if (!fields.has("year")) refuse("a date needs `year`");
    fields.requireInOrder({"month", "day"});
    fields.requireInOrder({"week", "dayOfWeek"});
    fields.requireInOrder({"quarter", "dayOfQuarter"});
  }
  const CalendarDay old(base.value_or(0));
  if (fields.has("week") || fields.has("dayOfWeek")) {
    return dayByWeek(fields.integer("year", old.weekYear), fields.integer("week", old.week),
                     fields.integer("dayOfWeek", base ? old.dayOfWeek : 1));
  }
  const std::int64_t year = fields.integer("year", old.year);
  if (fields.has("ordinalDay")) return dayByOrdinal(year, fields.integer("ordinalDay", 1));
  if (fields.has("dayOfQuarter")) {
    return dayByQuarter(year, fields.integer("quarter", old.quarter),
                        fields.integer("dayOfQuarter", 1));
  }
  const std::int64_t month =
      fields.has("quarter")
          ? (inRange("quarter", fields.integer("quarter", 1), 1, 4) - old.quarter) * 3 + old.month
          : fields.integer("month", old.month);
  if (fields.has("day")) return dayByMonth(year, month, fields.integer("day", 1));
  // By way of January, so that a day which the month lacks becomes its last.
  return (Temporal{Kind::Date, dayByMonth(year, 1, old.day)} +
          Duration{inRange("month", month, 1, 12) - 1})
      .day;
}

/// The parts of a second add up, and each stays below the unit of any larger one beside it.
std::optional<std::int64_t> takeFraction(Fields& fields) {
  std::optional<std::int64_t> sum;
  std::int64_t room = kNanosPerSecond;
  std::int64_t unit = kNanosPerSecond;
  for (const char* name : {"millisecond", "microsecond", "nanosecond"}) {
    unit /= 1000;
    if (!fields.has(name)) continue;
    sum = sum.value_or(0) + inRange(name, fields.integer(name, 0), 0, room / unit - 1) * unit;
    room = unit;
  }
  return sum;
}

std::int64_t takeTime(Fields& fields, std::optional<std::int64_t> base, bool addsFraction) {
  if (!base) fields.requireInOrder({"hour", "minute", "second"});
  const std::int64_t seconds = base.value_or(0) / kNanosPerSecond;
  const std::int64_t old = base.value_or(0) % kNanosPerSecond;
  const auto fraction = takeFraction(fields);
  return nanosecondOfDay(fields.integer("hour", seconds / 3600),
                         fields.integer("minute", seconds / 60 % 60),
                         fields.integer("second", seconds % 60),
                         addsFraction ? old + fraction.value_or(0) : fraction.value_or(old));
}

/// A time of day has no date by which a named zone could choose its offset, so it takes today's.
std::optional<Temporal> takeZone(Fields& fields, Kind kind) {
  const auto name = Temporal{kind}.hasZone() ? fields.take("timezone") : std::nullopt;
  if (!name) return std::nullopt;
  return narrowed(parseZone(name->as<std::string>()), kind);
}

Temporal inZoneOf(Temporal local, const Temporal& zoned) {
  local.offset = zoned.offset;
  local.zone = zoned.zone;
  return resolved(narrowed(local, local.kind));
}

std::optional<Temporal> takeBase(Fields& fields, const char* name, bool (Temporal::*has)() const) {
  const auto value = fields.take(name);
  if (!value) return std::nullopt;
  if ((value->as<Temporal>().*has)()) return value->as<Temporal>();
  refuse(fmt::format("{} has no {}", value->toString(), name));
}

std::optional<Temporal> takeEpoch(Fields& fields) {
  if (fields.has("epochSeconds"))
    return fromEpoch(fields.integer("epochSeconds", 0), takeFraction(fields).value_or(0));
  if (!fields.has("epochMillis")) return std::nullopt;
  const std::int64_t millis = fields.integer("epochMillis", 0);
  return fromEpoch(floorDivide(millis, 1000), floorModulo(millis, 1000) * 1'000'000);
}

std::optional<std::int64_t> startOfDays(const std::string& unit, std::int64_t day) {
  const CalendarDay date(day);
  for (const auto& [name, years] :
       {std::pair{"millennium", 1000}, {"century", 100}, {"decade", 10}, {"year", 1}}) {
    if (unit == name) return dayByOrdinal(floorDivide(date.year, years) * years, 1);
  }
  if (unit == "weekyear") return dayByWeek(date.weekYear, 1, 1);
  if (unit == "quarter") return day - date.dayOfQuarter + 1;
  if (unit == "month") return day - date.day + 1;
  return unit == "week" ? std::optional(day - date.dayOfWeek + 1) : std::nullopt;
}

using Named = std::initializer_list<std::pair<std::string_view, std::int64_t>>;

std::optional<std::int64_t> lookUp(Named fields, std::string_view name) {
  const auto* found =
      findIf(fields, [&](const auto& field) { return equalsIgnoringCase(field.first, name); });
  return found != nullptr ? std::optional(found->second) : std::nullopt;
}

/// whole * scale + part, which fails if it overflows.
Value inUnits(std::int64_t whole, std::int64_t scale, std::int64_t part) {
  return applyOperator(ExprKind::Add, applyOperator(ExprKind::Multiply, whole, scale), part);
}

}  // namespace

Temporal temporalOf(Kind kind, const Map& map) {
  Fields fields(map);
  Temporal value{kind};
  std::optional<Temporal> date = kind == Kind::DateTime ? takeEpoch(fields) : std::nullopt;
  if (!date) date = takeBase(fields, "datetime", &Temporal::hasDate);
  std::optional<Temporal> time = date;
  if (!date) {
    date = takeBase(fields, "date", &Temporal::hasDate);
    time = takeBase(fields, "time", &Temporal::hasTime);
  }
  if (!value.hasDate() && !time && !fields.has("hour")) refuse("a time needs `hour`");
  if (value.hasDate()) value.day = takeDay(fields, date ? std::optional(date->day) : std::nullopt);
  if (value.hasTime())
    value.nanosecond =
        takeTime(fields, time ? std::optional(time->nanosecond) : std::nullopt, false);
  const auto zone = takeZone(fields, kind);
  fields.requireAllTaken();
  if (!time || !time->hasZone()) return zone ? inZoneOf(value, *zone) : value;
  value = inZoneOf(value, *time);
  return zone ? narrowed(sameInstantIn(value, *zone), kind) : value;
}

Temporal truncated(Kind kind, std::string_view unit, const Temporal& value, const Map& map) {
  Temporal result = value;
  result.kind = kind;
  const auto length = lookUp({{"day", kNanosPerDay},
                              {"hour", 3600 * kNanosPerSecond},
                              {"minute", 60 * kNanosPerSecond},
                              {"second", kNanosPerSecond},
                              {"millisecond", 1'000'000},
                              {"microsecond", 1000}},
                             unit);
  const auto day = result.hasDate() ? startOfDays(lowerAscii(unit), value.day) : std::nullopt;
  const bool withinDay = length && length != kNanosPerDay;
  if ((!length && !day) || (withinDay && !result.hasTime()))
    refuse(fmt::format("there is no unit `{}` here", shortened(unit)));
  if (result.hasDate() ? !value.hasDate() : !value.hasTime()) {
    refuse(fmt::format("{} has no {}", toIso(value), result.hasDate() ? "date" : "time"));
  }
  Fields fields(map);
  result.nanosecond -= result.nanosecond % length.value_or(kNanosPerDay);
  if (result.hasDate()) result.day = takeDay(fields, day.value_or(value.day));
  if (result.hasTime()) result.nanosecond = takeTime(fields, result.nanosecond, true);
  const Temporal zoned = takeZone(fields, kind).value_or(value);
  fields.requireAllTaken();
  return inZoneOf(result, zoned);
}

Duration durationOf(const Map& map) {
  Fields fields(map);
  const auto field = [&](const char* name) { return fields.number(name); };
  const Duration duration = durationOf(
      field("years") * 12 + field("quarters") * 3 + field("months"),
      field("weeks") * 7 + field("days"),
      field("hours") * 3600 + field("minutes") * 60 + field("seconds"),
      field("milliseconds") * 1'000'000 + field("microseconds") * 1000 + field("nanoseconds"));
  fields.requireAllTaken();
  return duration;
}

Value fieldOf(const Temporal& value, std::string_view name) {
  const auto is = [&](std::string_view field) { return equalsIgnoringCase(field, name); };
  const CalendarDay date(value.day);
  const auto ofDate = lookUp({{"year", date.year},
                              {"quarter", date.quarter},
                              {"month", date.month},
                              {"week", date.week},
                              {"weekYear", date.weekYear},
                              {"day", date.day},
                              {"ordinalDay", date.ordinalDay},
                              {"weekDay", date.dayOfWeek},
                              {"dayOfWeek", date.dayOfWeek},
                              {"dayOfQuarter", date.dayOfQuarter},
                              {"quarterDay", date.dayOfQuarter}},
                             name);
  if (ofDate && value.hasDate()) return *ofDate;
  const std::int64_t seconds = value.nanosecond / kNanosPerSecond;
  const std::int64_t nanos = value.nanosecond % kNanosPerSecond;
  const auto ofTime = lookUp({{"hour", seconds / 3600},
                              {"minute", seconds / 60 % 60},
                              {"second", seconds % 60},
                              {"millisecond", nanos / 1'000'000},
                              {"microsecond", nanos / 1000},
                              {"nanosecond", nanos}},
                             name);
  if (ofTime && value.hasTime()) return *ofTime;
  if (value.hasZone()) {
    if (is("timezone") && !value.zone.empty()) return value.zone;
    if (is("timezone") || is("offset")) return offsetText(value.offset);
    if (is("offsetMinutes")) return value.offset / 60;
    if (is("offsetSeconds")) return value.offset;
    if (is("epochSeconds") && value.hasDate()) return epochSecond(value);
    if (is("epochMillis") && value.hasDate())
      return inUnits(epochSecond(value), 1000, nanos / 1'000'000);
  }
  refuse(fmt::format("a {} has no field `{}`", nameOf(value.kind), name));
}

Value fieldOf(const Duration& duration, std::string_view name) {
  const auto [months, days, seconds, nanos] = duration;
  const auto plain = lookUp({{"years", months / 12},
                             {"quarters", months / 3},
                             {"months", months},
                             {"weeks", days / 7},
                             {"days", days},
                             {"hours", seconds / 3600},
                             {"minutes", seconds / 60},
                             {"seconds", seconds},
                             {"quartersOfYear", months / 3 % 4},
                             {"monthsOfQuarter", months % 3},
                             {"monthsOfYear", months % 12},
                             {"daysOfWeek", days % 7},
                             {"minutesOfHour", seconds / 60 % 60},
                             {"secondsOfMinute", seconds % 60},
                             {"millisecondsOfSecond", nanos / 1'000'000},
                             {"microsecondsOfSecond", nanos / 1000},
                             {"nanosecondsOfSecond", nanos}},
                            name);
  if (plain) return *plain;
  const auto unit =
      lookUp({{"milliseconds", 1'000'000}, {"microseconds", 1000}, {"nanoseconds", 1}}, name);
  if (!unit) refuse(fmt::format("a duration has no field `{}`", name));
  return inUnits(seconds, kNanosPerSecond / *unit, nanos / *unit);
}

}  // namespace wend
