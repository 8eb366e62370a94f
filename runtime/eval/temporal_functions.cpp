// Functions of dates, times and durations. Those of the kind Clock get the time first, and then
// their arguments.
#include <array>

#include "core/strings.hpp"
#include "core/temporal/calendar.hpp"
#include "core/temporal/iso.hpp"
#include "core/temporal/time_text.hpp"
#include "runtime/eval/functions.hpp"
#include "runtime/eval/temporal_fields.hpp"

namespace wend {
namespace {

using Kind = Temporal::Kind;

Value reading(Kind kind, const Temporal& now, std::span<const Value> zone) {
  return narrowed(zone.empty() ? now : sameInstantIn(now, parseZone(zone[0].as<std::string>())),
                  kind);
}

template <Kind kind>
Value clock(const List& a) {
  return reading(kind, a[0].as<Temporal>(), std::span(a).subspan(1));
}

template <Kind kind>
Value realClock(const List& a) {
  return reading(kind, currentTime(), a);
}

Temporal temporalIn(const Value& value) {
  const Value time = asTime(value);
  return time.as<Temporal>();
}

/// The string of a time column may hold more parts than the kind has, as a timestamp does for
/// date().
Value fromTimeColumn(Kind kind, Temporal time) {
  if (time.hasDate() && kind <= Kind::Date) return narrowed(std::move(time), kind);
  return temporalOf(kind, {{Temporal{kind}.hasDate() ? "datetime" : "time", std::move(time)}});
}

template <Kind kind>
Value make(const List& a) {
  if (a.size() == 1) return clock<kind>(a);
  if (isFromTimeColumn(a[1]) && asTime(a[1]).type() == ValueType::Temporal) {
    return fromTimeColumn(kind, temporalIn(a[1]));
  }
  if (const auto* text = a[1].getIf<std::string>()) return parseTemporal(*text, kind);
  if (a[1].type() == ValueType::Temporal) {
    return temporalOf(kind, {{Temporal{kind}.hasDate() ? "datetime" : "time", a[1]}});
  }
  Map fields = a[1].as<Map>();
  for (auto& entry : fields) entry.second = asTime(entry.second);
  if (fields.size() == 1 && equalsIgnoringCase(fields.begin()->first, "timezone")) {
    return clock<kind>({a[0], fields.begin()->second});
  }
  return temporalOf(kind, fields);
}

template <Kind kind>
Value truncate(const List& a) {
  return truncated(kind, a[0].as<std::string>(), temporalIn(a[1]),
                   a.size() > 2 ? a[2].as<Map>() : Map());
}

template <DurationUnit unit>
Value span(const List& a) {
  return between(temporalIn(a[0]), temporalIn(a[1]), unit);
}

Value duration(const List& a) {
  if (Value time = asTime(a[0]); time.type() == ValueType::Duration) return time;
  const auto* text = a[0].getIf<std::string>();
  return text != nullptr ? parseDuration(*text) : durationOf(a[0].as<Map>());
}

constexpr auto kTemporalFunctions = std::to_array<Function>({
    {"date", make<Kind::Date>},
    {"date.realtime", realClock<Kind::Date>},
    {"date.statement", clock<Kind::Date>},
    {"date.transaction", clock<Kind::Date>},
    {"date.truncate", truncate<Kind::Date>},
    {"datetime", make<Kind::DateTime>},
    {"datetime.fromEpoch",
     [](const List& a) -> Value {
       return fromEpoch(a[0].as<std::int64_t>(), a[1].as<std::int64_t>());
     }},
    {"datetime.fromEpochMillis",
     [](const List& a) -> Value {
       return temporalOf(Kind::DateTime, {{"epochMillis", a[0]}});
     }},
    {"datetime.realtime", realClock<Kind::DateTime>},
    {"datetime.statement", clock<Kind::DateTime>},
    {"datetime.transaction", clock<Kind::DateTime>},
    {"datetime.truncate", truncate<Kind::DateTime>},
    {"duration", duration},
    {"duration.between", span<DurationUnit::Any>},
    {"duration.inDays", span<DurationUnit::Days>},
    {"duration.inMonths", span<DurationUnit::Months>},
    {"duration.inSeconds", span<DurationUnit::Seconds>},
    {"localdatetime", make<Kind::LocalDateTime>},
    {"localdatetime.realtime", realClock<Kind::LocalDateTime>},
    {"localdatetime.statement", clock<Kind::LocalDateTime>},
    {"localdatetime.transaction", clock<Kind::LocalDateTime>},
    {"localdatetime.truncate", truncate<Kind::LocalDateTime>},
    {"localtime", make<Kind::LocalTime>},
    {"localtime.realtime", realClock<Kind::LocalTime>},
    {"localtime.statement", clock<Kind::LocalTime>},
    {"localtime.transaction", clock<Kind::LocalTime>},
    {"localtime.truncate", truncate<Kind::LocalTime>},
    {"time", make<Kind::Time>},
    {"time.realtime", realClock<Kind::Time>},
    {"time.statement", clock<Kind::Time>},
    {"time.transaction", clock<Kind::Time>},
    {"time.truncate", truncate<Kind::Time>},
    {"timestamp", [](const List& a) { return fieldOf(a[0].as<Temporal>(), "epochMillis"); }},
});

}  // namespace

std::span<const Function> temporalFunctions() { return kTemporalFunctions; }

}  // namespace wend
