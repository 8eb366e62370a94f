// Values in PostgreSQL's text format.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "planner/graph.hpp"

namespace wend {

Value fromPostgres(std::string_view text, ColumnType type);

/// Nothing for null. Throws Error for text with a zero byte, which the server cannot hold.
std::optional<std::string> toPostgres(const Value& value);

/// The value as an item of an array of keys, or nothing if the column cannot hold such a value.
std::optional<std::string> toArrayItem(const Value& value, const Column& column);

/// The text of an array.
std::string toArray(const List& items);

}  // namespace wend
