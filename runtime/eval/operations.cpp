#include "runtime/eval/operations.hpp"

#include <fmt/core.h>

#include <cmath>

#include "core/compare.hpp"
#include "core/element.hpp"
#include "core/utility.hpp"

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
    text += string != nullptr ? *string : side->toString();
  }
  return text;
}

Value arithmetic(ExprKind kind, const Value& left, const Value& right) {
  if (!left.isNumber() || !right.isNumber()) {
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
  bool unknown = false;
  for (const Value& other : list.as<List>()) {
    const auto same = equals(item, other);
    if (same == true) return true;
    unknown = unknown || !same;
  }
  return unknown ? Value() : Value(false);
}

Value textSearch(ExprKind kind, const Value& left, const Value& right) {
  const auto* text = left.getIf<std::string>();
  const auto* part = right.getIf<std::string>();
  if (text == nullptr || part == nullptr) return {};
  if (kind == ExprKind::Contains) return text->find(*part) != std::string::npos;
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
  return -value.as<double>();
}

Value propertyOf(const Value& owner, std::string_view name) {
  if (const Entity* entity = entityOf(owner)) return entity->property(name);
  if (const auto* map = owner.getIf<Map>()) {
    const auto found = map->find(name);
    return found != map->end() ? found->second : Value();
  }
  if (owner.isNull()) return {};
  throw Error(ErrorKind::Type,
              fmt::format("{} has no properties, so no `{}`", describe(owner.type()), name));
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
