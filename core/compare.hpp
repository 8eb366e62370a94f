// Cypher's three ways to compare values: equality and comparison, which may be unknown, and the
// total order of ORDER BY and DISTINCT.
#pragma once

#include <compare>
#include <optional>

#include "wend/value.hpp"

namespace wend {

/// `=`. Nothing stands for null.
std::optional<bool> equals(const Value& left, const Value& right);

/// `<` and its kin. Nothing stands for null; NaN is unordered, which makes each of them false.
std::optional<std::partial_ordering> compare(const Value& left, const Value& right);

/// The order of ORDER BY, in which null comes last.
std::weak_ordering order(const Value& left, const Value& right);

/// Agrees with operator==.
struct ValueHash {
  std::size_t operator()(const Value& value) const;
  std::size_t operator()(const List& values) const;
};

/// The integer that equals the value, if there is one: 2 for 2 and for 2.0.
std::optional<std::int64_t> exactInteger(const Value& value);

/// Roughly the memory that a value holds, for the budget. What is shared counts only in part.
std::size_t approximateBytes(const Value& value);
std::size_t approximateBytes(const List& values);

}  // namespace wend
