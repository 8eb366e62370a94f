// Strings that stand for a value of the database which is not text.
//
// A date column reads as a string, and so does a binary key. Such a string remembers where it came
// from, through variables, lists and maps, until a function makes a new string of it. The origin
// never shows in a result, and ORDER BY, DISTINCT and hashing ignore it.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "wend/value.hpp"

namespace wend {

enum class TextOrigin : std::uint8_t {
  Plain,
  TimeColumn,      ///< A date, a time of day, or both. See core/temporal/time_text.hpp.
  IntervalColumn,  ///< A duration.
  Bytes,           ///< A SQLite blob, which must be bound as one to find its row again.
};

/// Plain for any value that is not a string.
inline TextOrigin originOf(const Value& value) {
  return value.type() == ValueType::String ? value.origin_ : TextOrigin::Plain;
}

inline Value withOrigin(Value value, TextOrigin origin) {
  value.origin_ = origin;
  return value;
}

inline bool isFromTimeColumn(const Value& value) {
  const TextOrigin origin = originOf(value);
  return origin == TextOrigin::TimeColumn || origin == TextOrigin::IntervalColumn;
}

/// Bytes as PostgreSQL writes them: \x and then two lower-case hexadecimal digits for each.
std::string hexText(std::string_view bytes);
/// The bytes that hexText() writes as this text, if there are any.
std::optional<std::string> bytesOfHexText(std::string_view text);

}  // namespace wend
