// Date, time and interval columns. They read as strings, and compare as SQL compares them.
//
// Unlike Cypher, SQL compares times of different kinds. A date is its midnight. A time with no
// offset is read on the clock of the other time. In an interval, a month has 30 days and a day has
// 24 hours.
#pragma once

#include <compare>
#include <optional>
#include <string_view>

#include "core/text_origin.hpp"

namespace wend {

/// The temporal value or the duration that the text spells in full, in ISO 8601 or as SQL writes
/// it: '2024-05-01', '2024-05-01 08:00+02', '08:00:30', 'PT5M'. Null for any other text. With
/// `asInterval`, '36:00' is a duration.
Value timeSpeltBy(std::string_view text, bool asInterval = false);

/// Whether it is PostgreSQL's 'infinity' or '-infinity', which compare as times but are none.
bool spellsInfinity(std::string_view text);

/// The temporal value or the duration behind a string from such a column. Any other value is
/// returned as it is.
Value asTime(const Value& value);

/// Nothing unless one value is from such a column, and the other is or spells a time that compares
/// with it.
std::optional<std::weak_ordering> compareAsTimes(const Value& left, const Value& right);

/// Keys for a hash join. Two values that are equal as strings or as times share at least one.
List timeHashKeys(const Value& value);

}  // namespace wend
