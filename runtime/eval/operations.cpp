#include "runtime/eval/operations.hpp"

#include <fmt/core.h>

#include <cmath>
#include <cstring>

#include "core/collection.hpp"
#include "core/compare.hpp"
#include "core/element.hpp"
#include "core/limits.hpp"
#include "core/point.hpp"
#include "core/temporal/calendar.hpp"
#include "core/temporal/time_text.hpp"
#include "core/utility.hpp"
#include "runtime/eval/regex.hpp"
#include "runtime/eval/temporal_fields.hpp"

namespace wend {
namespace {

[[noreturn]] void refuseOperands(ExprKind kind, const Value& left, const Value& right) {
  throw Error(ErrorKind::Type, fmt::format("`{}` does not apply to {} and {}", symbolOf(kind),
                                           describe(left.type()), describe(right.type())));
}

std::int64_t integerArithmetic(ExprKind kind, std::int64_t left, std::int64_t right) {
  std::int64_t result = 0;
  bool overflow = false;
  if (kind == ExprKind::Add) {
    overflow = __builtin_add_overflow(left, right, &result);
  } else if (kind == ExprKind::Subtract) {
    overflow = __builtin_sub_overflow(left, right, &result);
  } else if (kind == ExprKind::Multiply || (kind == ExprKind::Divide && right == -1)) {
    overflow = __builtin_mul_overflow(left, right, &result);
  } else if (right == 0) {
    throw Error(ErrorKind::Arithmetic,
                fmt::format("division by zero in {} {} 0", left, symbolOf(kind)));
  } else if (right != -1) {
    result = kind == ExprKind::Divide ? left / right : left % right;
  }
  if (overflow) {
    throw Error(ErrorKind::Arithmetic,
                fmt::format("integer overflow in {} {} {}", left, symbolOf(kind), right), {},
                "convert one side with toFloat()");
  }
  return result;
}

double floatArithmetic(ExprKind kind, double left, double right) {
  switch (kind) {
    case ExprKind::Add: return left + right;
    case ExprKind::Subtract: return left - right;
    case ExprKind::Multiply: return left * right;
    case ExprKind::Divide: return left / right;
    case ExprKind::Modulo: return std::fmod(left, right);
    default: return std::pow(left, right);
  }
}

Value concatenate(const Value& left, const Value& right) {
  if (left.type() == ValueType::List || right.type() == ValueType::List) {
    List all;
    for (const Value* side : {&left, &right}) {
      const auto* items = side->getIf<List>();
      append(all, items != nullptr ? std::span(*items) : std::span(side, 1));
    }
    return all;
  }
  std::string text;
  for (const Value* side : {&left, &right}) {
    const auto* string = side->getIf<std::string>();
    if (string == nullptr && !side->isNumber()) refuseOperands(ExprKind::Add, left, right);
    withinStringLimit(text.size() + (string != nullptr ? string->size() : 0));
    text += string != nullptr ? *string : side->toString();
  }
  return text;
}

/// Nothing unless the operator applies to this duration and that other value.
std::optional<Value> withDuration(ExprKind kind, const Value& other, const Duration& duration,
                                  bool durationFirst) {
  const auto* temporal = other.getIf<Temporal>();
  if (other.isNumber()) {
    if (kind == ExprKind::Multiply) return scaled(duration, other.as<double>());
    if (kind == ExprKind::Divide && durationFirst) return scaled(duration, 1, other.as<double>());
  } else if (kind == ExprKind::Add || (kind == ExprKind::Subtract && !durationFirst)) {
    const Duration added = kind == ExprKind::Add ? duration : scaled(duration, -1);
    if (temporal != nullptr) return *temporal + added;
    if (const auto* first = other.getIf<Duration>()) return *first + added;
  }
  return std::nullopt;
}

Value fieldOf(const Point& point, std::string_view name) {
  if (name == "x" || name == "y") return name == "x" ? point.x : point.y;
  if (name == "z" && point.z) return *point.z;
  if (name == "srid") return point.srid();
  const Map fields = toMap(point);
  if (const auto found = fields.find(name); found != fields.end()) return found->second;
  throw Error(ErrorKind::Argument, fmt::format("a {} point has no field `{}`", point.crs(), name));
}

/// Whether a string from a time column stands for its time here. Beside a plain string, a number
/// or a list, + joins it as a string.
bool meetsTime(ExprKind kind, const Value& left, const Value& right) {
  if (!isFromTimeColumn(left) && !isFromTimeColumn(right)) return false;
  const auto isTime = [](const Value& value) {
    return value.type() == ValueType::Temporal || value.type() == ValueType::Duration;
  };
  const bool hasDuration =
      asTime(left).type() == ValueType::Duration || asTime(right).type() == ValueType::Duration;
  return hasDuration && (kind != ExprKind::Add || (isTime(asTime(left)) && isTime(asTime(right))));
}

Value arithmetic(ExprKind kind, const Value& left, const Value& right) {
  if (!left.isNumber() || !right.isNumber()) {
    if (meetsTime(kind, left, right)) {
      return arithmetic(kind, withOrigin(asTime(left), TextOrigin::Plain),
                        withOrigin(asTime(right), TextOrigin::Plain));
    }
    const bool first = right.type() != ValueType::Duration;
    if (const auto* duration = (first ? left : right).getIf<Duration>()) {
      if (auto result = withDuration(kind, first ? right : left, *duration, first)) return *result;
    }
    if (kind == ExprKind::Add) return concatenate(left, right);
    refuseOperands(kind, left, right);
  }
  if (left.type() == ValueType::Integer && right.type() == ValueType::Integer &&
      kind != ExprKind::Power) {
    return integerArithmetic(kind, left.as<std::int64_t>(), right.as<std::int64_t>());
  }
  return floatArithmetic(kind, left.as<double>(), right.as<double>());
}

Value comparison(ExprKind kind, const Value& left, const Value& right) {
  if (kind == ExprKind::Equal || kind == ExprKind::NotEqual) {
    const auto same = equals(left, right);
    return same ? Value(*same == (kind == ExprKind::Equal)) : Value();
  }
  const auto ordering = compare(left, right);
  if (!ordering) return {};
  switch (kind) {
    case ExprKind::Less: return std::is_lt(*ordering);
    case ExprKind::LessEqual: return std::is_lteq(*ordering);
    case ExprKind::Greater: return std::is_gt(*ordering);
    default: return std::is_gteq(*ordering);
  }
}

Value membership(const Value& item, const Value& list) {
  if (list.isNull()) return {};
  if (list.type() != ValueType::List) refuseOperands(ExprKind::In, item, list);
  const auto found = isIn(item, list);
  return found ? Value(*found) : Value();
}

Value textSearch(ExprKind kind, const Value& left, const Value& right) {
  const auto* text = left.getIf<std::string>();
  const auto* part = right.getIf<std::string>();
  if (text == nullptr || part == nullptr) return {};
  if (kind == ExprKind::Contains) return findText(*text, *part) != std::string::npos;
  if (kind == ExprKind::Matches) return matchesRegex(*text, *part);
  return kind == ExprKind::StartsWith ? text->starts_with(*part) : text->ends_with(*part);
}

Value itemOf(const Value& owner, const Value& index) {
  const auto* list = owner.getIf<List>();
  if (list == nullptr) {
    if (owner.type() == ValueType::Map || entityOf(owner) != nullptr) {
      return propertyOf(owner, index.as<std::string>());
    }
    throw Error(ErrorKind::Type, fmt::format("{} has no items", describe(owner.type())));
  }
  auto place = index.as<std::int64_t>();
  if (place < 0) place += std::ssize(*list);
  return place >= 0 && place < std::ssize(*list) ? (*list)[static_cast<std::size_t>(place)]
                                                 : Value();
}

}  // namespace

Value applyOperator(ExprKind kind, const Value& left, const Value& right) {
  if (kind == ExprKind::In) return membership(left, right);
  if (left.isNull() || right.isNull()) return {};
  if (kind == ExprKind::Index) return itemOf(left, right);
  if (kind >= ExprKind::Add) return arithmetic(kind, left, right);
  return kind >= ExprKind::StartsWith ? textSearch(kind, left, right)
                                      : comparison(kind, left, right);
}

Value negate(const Value& value) {
  if (value.isNull()) return {};
  if (const auto* integer = value.getIf<std::int64_t>()) {
    return integerArithmetic(ExprKind::Subtract, 0, *integer);
  }
  if (const Value time = asTime(value); time.type() == ValueType::Duration) {
    return scaled(time.as<Duration>(), -1);
  }
  return -value.as<double>();
}

Value propertyOf(const Value& owner, std::string_view name) {
  if (const Entity* entity = entityOf(owner)) {
    requireAlive(entity->element());
    return entity->property(name);
  }
  if (const auto* map = owner.getIf<Map>()) {
    const auto found = map->find(name);
    return found != map->end() ? found->second : Value();
  }
  if (owner.isNull()) return {};
  const Value time = asTime(owner);
  if (const auto* temporal = time.getIf<Temporal>()) return fieldOf(*temporal, name);
  if (const auto* duration = time.getIf<Duration>()) return fieldOf(*duration, name);
  if (const auto* point = owner.getIf<Point>()) return fieldOf(*point, name);
  throw Error(ErrorKind::Type,
              fmt::format("{} has no properties, so no `{}`", describe(owner.type()), name));
}

Value propertiesOf(const Value& owner) {
  if (owner.type() == ValueType::Map) return owner;
  const Entity* entity = entityOf(owner);
  if (entity == nullptr) {
    throw Error(ErrorKind::Type, fmt::format("expected a map, a node or a relationship, but got {}",
                                             describe(owner.type())));
  }
  requireAlive(entity->element());
  return entity->properties();
}

std::size_t withinStringLimit(std::size_t bytes) {
  if (bytes <= limits::kStringBytes) return bytes;
  throw Error(ErrorKind::Limit,
              fmt::format("the string would be longer than {} MB", limits::kStringBytes >> 20U));
}

std::size_t findText(std::string_view text, std::string_view part, std::size_t from) {
  const void* found = memmem(text.data() + from, text.size() - from, part.data(), part.size());
  return found != nullptr ? static_cast<std::size_t>(static_cast<const char*>(found) - text.data())
                          : std::string::npos;
}

Value sliceOf(const Value& list, const Value& from, const Value& to) {
  if (list.isNull() || from.isNull() || to.isNull()) return {};
  const List& items = list.as<List>();
  const auto place = [&](const Value& bound) {
    const auto index = bound.as<std::int64_t>();
    return std::clamp<std::int64_t>(index < 0 ? index + std::ssize(items) : index, 0,
                                    std::ssize(items));
  };
  return List(items.begin() + place(from), items.begin() + std::max(place(from), place(to)));
}

Value hasLabels(const Value& owner, std::span<const std::string> labels) {
  if (owner.isNull()) return {};
  const Entity* entity = labels.empty() ? nullptr : entityOf(owner);
  const Element& element = (entity != nullptr ? *entity : owner.as<Node>()).element();
  return allOf(labels, [&](const std::string& label) { return element.hasLabel(label); });
}

}  // namespace wend
