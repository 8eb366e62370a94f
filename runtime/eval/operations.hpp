// What Cypher's operators do to values. Each throws Error on a type that it does not take.
#pragma once

#include <span>
#include <string>

#include "parser/expression.hpp"

namespace wend {

/// Any operator of two operands, and Index.
Value applyOperator(ExprKind kind, const Value& left, const Value& right);
Value negate(const Value& value);

Value propertyOf(const Value& owner, std::string_view name);
/// A map, from a node, a relationship or a map.
Value propertiesOf(const Value& owner);
/// Throws Error if a string would be longer than the limit.
std::size_t withinStringLimit(std::size_t bytes);
/// Where the part starts, at or after `from`, or npos. Takes linear time.
std::size_t findText(std::string_view text, std::string_view part, std::size_t from = 0);
Value sliceOf(const Value& list, const Value& from, const Value& to);
/// With no labels, whether it is a node.
Value hasLabels(const Value& owner, std::span<const std::string> labels);

}  // namespace wend
