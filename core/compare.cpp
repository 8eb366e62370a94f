#include "core/compare.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "core/element.hpp"
#include "core/temporal/calendar.hpp"
#include "core/temporal/time_text.hpp"

namespace wend {
namespace {

using Type = Value::Type;

/// x86's and AArch64's long double holds every 64-bit integer, so mixed comparisons are exact.
long double widen(const Value& number) {
  if (const auto* integer = number.getIf<std::int64_t>()) return static_cast<long double>(*integer);
  return number.as<double>();
}

bool isNaN(const Value& value) {
  return value.type() == Type::Float && std::isnan(value.as<double>());
}

int rank(const Value& value) {
  switch (value.type()) {
    case Type::Map: return 0;
    case Type::Node: return 1;
    case Type::Relationship: return 2;
    case Type::List: return 3;
    case Type::Path: return 4;
    case Type::Point: return 5;
    case Type::Temporal: return 6;
    case Type::Duration: return 7;
    case Type::String: return 8;
    case Type::Boolean: return 9;
    case Type::Integer:
    case Type::Float: return isNaN(value) ? 11 : 10;
    case Type::Null: break;
  }
  return 12;
}

/// By instant, and then by what tells two readings of one instant apart.
auto sortKey(const Temporal& value) {
  return std::tuple(value.kind, epochSecond(value), value.nanosecond % kNanosPerSecond,
                    value.offset, std::string_view(value.zone));
}

/// By mean length. The sum may wrap for durations that no calendar holds, and still orders them.
auto sortKey(const Duration& value) {
  const auto seconds = static_cast<std::uint64_t>(value.months) * kSecondsPerMonth +
                       static_cast<std::uint64_t>(value.days) * kSecondsPerDay +
                       static_cast<std::uint64_t>(value.seconds);
  return std::tuple(static_cast<std::int64_t>(seconds), value.nanoseconds, value.months,
                    value.days);
}

List sortKey(const Point& value) { return {value.srid(), value.x, value.y, value.z.value_or(0)}; }

std::weak_ordering orderEntities(const Entity& left, const Entity& right) {
  const auto tables = left.element().shape->table <=> right.element().shape->table;
  return std::is_neq(tables) ? tables : order(left.element().locator, right.element().locator);
}

template <class Range, class Order>
std::weak_ordering orderItems(const Range& left, const Range& right, Order orderItem) {
  return std::lexicographical_compare_three_way(left.begin(), left.end(), right.begin(),
                                                right.end(), orderItem);
}

std::size_t mix(std::size_t seed, std::size_t hash) {
  const std::size_t mixed = (seed ^ hash) * 0x9E3779B97F4A7C15ULL;
  return mixed ^ (mixed >> 29U);
}

/// Folds one more pair into the equality of two lists or maps: false beats null beats true.
void foldEquality(std::optional<bool>& all, std::optional<bool> pair) {
  if (all != false && pair != true) all = pair;
}

}  // namespace

std::optional<bool> equals(const Value& left, const Value& right) {
  if (left.isNull() || right.isNull()) return std::nullopt;
  if (left.isNumber() && right.isNumber()) return widen(left) == widen(right);
  if (const auto times = compareAsTimes(left, right)) return std::is_eq(*times);
  if (left.type() != right.type()) return false;
  std::optional<bool> all = true;
  if (const auto* items = left.getIf<List>()) {
    const auto& others = right.as<List>();
    if (items->size() != others.size()) return false;
    for (std::size_t i = 0; i < others.size(); ++i) {
      foldEquality(all, equals((*items)[i], others[i]));
    }
    return all;
  }
  if (const auto* entries = left.getIf<Map>()) {
    const auto& others = right.as<Map>();
    if (entries->size() != others.size()) return false;
    for (const auto& [key, value] : *entries) {
      const auto other = others.find(key);
      foldEquality(all, other == others.end() ? false : equals(value, other->second));
    }
    return all;
  }
  return left == right;
}

std::optional<std::partial_ordering> compare(const Value& left, const Value& right) {
  if (left.isNumber() && right.isNumber()) return widen(left) <=> widen(right);
  if (const auto times = compareAsTimes(left, right)) return *times;
  if (left.type() != right.type()) return std::nullopt;
  if (left.type() == Type::String || left.type() == Type::Boolean) return order(left, right);
  const auto* temporal = left.getIf<Temporal>();
  if (temporal != nullptr && temporal->kind == right.as<Temporal>().kind) return order(left, right);
  if (left.type() != Type::List) return std::nullopt;
  const auto& items = left.as<List>();
  const auto& others = right.as<List>();
  for (std::size_t i = 0; i < std::min(items.size(), others.size()); ++i) {
    if (equals(items[i], others[i]) != true) return compare(items[i], others[i]);
  }
  return items.size() <=> others.size();
}

std::weak_ordering order(const Value& left, const Value& right) {
  if (left.type() == Type::Integer && right.type() == Type::Integer) {
    return left.as<std::int64_t>() <=> right.as<std::int64_t>();
  }
  if (const auto ranks = rank(left) <=> rank(right); std::is_neq(ranks)) return ranks;
  switch (left.type()) {
    case Type::Null: break;
    case Type::Boolean: return left.as<bool>() <=> right.as<bool>();
    case Type::Integer:
    case Type::Float:
      if (widen(left) < widen(right)) return std::weak_ordering::less;
      if (widen(left) > widen(right)) return std::weak_ordering::greater;
      break;
    case Type::String: return left.as<std::string>() <=> right.as<std::string>();
    case Type::Temporal: return sortKey(left.as<Temporal>()) <=> sortKey(right.as<Temporal>());
    case Type::Duration: return sortKey(left.as<Duration>()) <=> sortKey(right.as<Duration>());
    case Type::Point:
      return orderItems(sortKey(left.as<Point>()), sortKey(right.as<Point>()), order);
    case Type::List: return orderItems(left.as<List>(), right.as<List>(), order);
    case Type::Map:
      return orderItems(left.as<Map>(), right.as<Map>(), [](const auto& a, const auto& b) {
        const std::weak_ordering keys = a.first <=> b.first;
        return std::is_neq(keys) ? keys : order(a.second, b.second);
      });
    case Type::Node:
    case Type::Relationship: return orderEntities(*entityOf(left), *entityOf(right));
    case Type::Path: {
      const auto& a = left.as<Path>();
      const auto& b = right.as<Path>();
      const auto nodes = orderItems(a.nodes, b.nodes, orderEntities);
      return std::is_neq(nodes) ? nodes
                                : orderItems(a.relationships, b.relationships, orderEntities);
    }
  }
  return std::weak_ordering::equivalent;
}

bool operator==(const Value& left, const Value& right) {
  const auto* one = left.getIf<std::int64_t>();
  const auto* other = right.getIf<std::int64_t>();
  return one != nullptr && other != nullptr ? *one == *other : std::is_eq(order(left, right));
}

std::optional<std::int64_t> exactInteger(const Value& value) {
  if (const auto* integer = value.getIf<std::int64_t>()) return *integer;
  const auto* number = value.getIf<double>();
  if (number == nullptr || *number != std::trunc(*number)) return std::nullopt;
  if (*number < -0x1p63 || *number >= 0x1p63) return std::nullopt;
  return static_cast<std::int64_t>(*number);
}

std::size_t ValueHash::operator()(const List& values) const {
  std::size_t hash = values.size();
  for (const Value& item : values) hash = mix(hash, (*this)(item));
  return hash;
}

std::size_t ValueHash::operator()(const Value& value) const {
  if (const auto integer = exactInteger(value)) return mix(1, static_cast<std::size_t>(*integer));
  std::size_t hash = 0;
  switch (value.type()) {
    case Type::Null:
    case Type::Integer: break;
    case Type::Boolean: return mix(2, value.as<bool>() ? 1 : 0);
    case Type::Float: return isNaN(value) ? 0 : std::hash<double>()(value.as<double>());
    case Type::String: return std::hash<std::string>()(value.as<std::string>());
    case Type::Temporal:
      return (*this)(List{value.as<Temporal>().day, value.as<Temporal>().nanosecond});
    case Type::Duration: return (*this)(Value(std::get<0>(sortKey(value.as<Duration>()))));
    case Type::Point: return (*this)(sortKey(value.as<Point>()));
    case Type::List: return (*this)(value.as<List>());
    case Type::Map:
      for (const auto& entry : value.as<Map>()) hash = mix(hash, (*this)(entry.second));
      break;
    case Type::Node:
    case Type::Relationship: return (*this)(entityOf(value)->element().locator);
    case Type::Path:
      for (const Node& node : value.as<Path>().nodes) {
        hash = mix(hash, (*this)(node.element().locator));
      }
      break;
  }
  return hash;
}

}  // namespace wend
