// Temporal values and durations, to and from their named fields. Names match in any letter case,
// and everything throws Error on a name or a value that does not fit.
#pragma once

#include "wend/value.hpp"

namespace wend {

/// date({year: 2024, week: 9}), datetime({date: d, hour: 12, timezone: 'Europe/Oslo'}) and so on.
Temporal temporalOf(Temporal::Kind kind, const Map& map);

/// The start of the value's year, week, hour or other unit, with the map's fields then put in.
Temporal truncated(Temporal::Kind kind, std::string_view unit, const Temporal& value,
                   const Map& map);

Duration durationOf(const Map& map);

Value fieldOf(const Temporal& value, std::string_view name);
Value fieldOf(const Duration& duration, std::string_view name);

}  // namespace wend
