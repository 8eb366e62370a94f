// Functions of lists and nulls, and conversions.
#include <fmt/core.h>

#include <array>
#include <cmath>
#include <random>

#include "core/compare.hpp"
#include "core/limits.hpp"
#include "core/strings.hpp"
#include "core/text_origin.hpp"
#include "runtime/eval/functions.hpp"
#include "wend/error.hpp"

namespace wend {
namespace {

[[noreturn]] void cannotConvert(const Value& value) {
  throw Error(ErrorKind::Type, fmt::format("cannot convert {}", describe(value.type())));
}

std::size_t rangeBytes(const List& a) {
  const IntegerRange integers(a);
  if (integers.size > limits::kRangeLength) {
    throw Error(ErrorKind::Limit,
                fmt::format("the list would have more than {} items", limits::kRangeLength), {},
                "UNWIND takes a range() of any length");
  }
  return integers.size * sizeof(Value);
}

Value range(const List& a) {
  const IntegerRange integers(a);
  List items;
  items.reserve(integers.size);
  while (items.size() < integers.size) items.emplace_back(integers.at(items.size()));
  return items;
}

Value reverse(const List& a) {
  const auto* text = a[0].getIf<std::string>();
  if (text == nullptr) return List(a[0].as<List>().rbegin(), a[0].as<List>().rend());
  std::string reversed(text->size(), ' ');
  for (std::string_view rest = *text; !rest.empty();) {
    const std::size_t length = bytesOfCharacters(rest, 1);
    rest.copy(&reversed[rest.size() - length], length);
    rest.remove_prefix(length);
  }
  return reversed;
}

Value size(const List& a) {
  const auto* text = a[0].getIf<std::string>();
  return text != nullptr ? characterCount(*text) : a[0].as<List>().size();
}

Value isEmpty(const List& a) {
  const auto* map = a[0].getIf<Map>();
  return map != nullptr ? map->empty() : size(a) == Value(0);
}

Value tail(const List& a) {
  const List& items = a[0].as<List>();
  return items.empty() ? items : List(items.begin() + 1, items.end());
}

Value toBoolean(const List& a) {
  if (a[0].type() == ValueType::Boolean) return a[0];
  if (const auto* integer = a[0].getIf<std::int64_t>()) return *integer != 0;
  if (a[0].type() != ValueType::String) cannotConvert(a[0]);
  const std::string word = lowerAscii(trim(a[0].as<std::string>()));
  return word == "true" || word == "false" ? Value(word == "true") : Value();
}

Value toFloat(const List& a) {
  if (a[0].isNumber()) return a[0].as<double>();
  if (a[0].type() != ValueType::String) cannotConvert(a[0]);
  const auto number = parseFloat(trim(a[0].as<std::string>()));
  return number ? Value(*number) : Value();
}

Value toInteger(const List& a) {
  if (a[0].type() == ValueType::Integer) return a[0];
  if (const auto* truth = a[0].getIf<bool>()) return *truth ? 1 : 0;
  if (const auto* text = a[0].getIf<std::string>()) {
    if (const auto integer = parseInteger(trim(*text))) return *integer;
  }
  const Value number = toFloat(a);
  if (number.isNull() || std::isnan(number.as<double>())) return {};
  if (const auto integer = exactInteger(std::trunc(number.as<double>()))) return *integer;
  throw Error(ErrorKind::Arithmetic,
              fmt::format("{} is too large for an integer", a[0].toString()));
}

Value toString(const List& a) {
  if (a[0].type() >= ValueType::List && a[0].type() <= ValueType::Path) cannotConvert(a[0]);
  return a[0].type() == ValueType::String ? withOrigin(a[0], TextOrigin::Plain)
                                          : Value(a[0].toString());
}

template <Value (*convert)(const List&)>
Value orNull(const List& a) {
  try {
    return a[0].isNull() ? Value() : convert(a);
  } catch (const Error&) {
    return {};
  }
}

template <Value (*convert)(const List&)>
Value eachOrNull(const List& a) {
  List converted;
  for (const Value& item : a[0].as<List>()) converted.push_back(orNull<convert>({item}));
  return converted;
}

Value randomUuid(const List& /*arguments*/) {
  thread_local std::random_device device;
  const auto bits = [&] { return static_cast<std::uint16_t>(device()); };
  return fmt::format("{:04x}{:04x}-{:04x}-4{:03x}-{:04x}-{:04x}{:04x}{:04x}", bits(), bits(),
                     bits(), bits() & 0xFFF, (bits() & 0x3FFF) | 0x8000, bits(), bits(), bits());
}

/// In GQL's words, though with no more said of a list than that it is one.
Value valueType(const List& a) {
  constexpr auto kTypes = std::to_array<std::string_view>(
      {"", "BOOLEAN", "INTEGER", "FLOAT", "STRING", "LIST<ANY>", "MAP", "NODE", "RELATIONSHIP",
       "PATH", "", "DURATION", "POINT"});
  constexpr auto kTemporals = std::to_array<std::string_view>(
      {"ZONED DATETIME", "LOCAL DATETIME", "DATE", "ZONED TIME", "LOCAL TIME"});
  if (a[0].isNull()) return "NULL";
  const auto* temporal = a[0].getIf<Temporal>();
  return fmt::format("{} NOT NULL", temporal != nullptr
                                        ? kTemporals.at(static_cast<std::size_t>(temporal->kind))
                                        : kTypes.at(static_cast<std::size_t>(a[0].type())));
}

constexpr auto kValueFunctions = std::to_array<Function>({
    {"coalesce", nullptr, Nulls::Skip},
    {"exists", [](const List& a) -> Value { return !a[0].isNull(); }, Nulls::Take},
    {"head", [](const List& a) { return a[0].as<List>().empty() ? Value() : a[0].as<List>()[0]; }},
    {"isEmpty", isEmpty},
    {"last",
     [](const List& a) { return a[0].as<List>().empty() ? Value() : a[0].as<List>().back(); }},
    {"nullIf", [](const List& a) { return equals(a[0], a[1]) == true ? Value() : a[0]; },
     Nulls::Take},
    {"randomUUID", randomUuid},
    {"range", range, Nulls::Propagate, rangeBytes},
    {"reverse", reverse},
    {"size", size},
    {"tail", tail},
    {"toBoolean", toBoolean},
    {"toFloat", toFloat},
    {"toInteger", toInteger},
    {"toString", toString},
    {"toBooleanOrNull", orNull<toBoolean>},
    {"toFloatOrNull", orNull<toFloat>},
    {"toIntegerOrNull", orNull<toInteger>},
    {"toStringOrNull", orNull<toString>},
    {"toBooleanList", eachOrNull<toBoolean>},
    {"toFloatList", eachOrNull<toFloat>},
    {"toIntegerList", eachOrNull<toInteger>},
    {"toStringList", eachOrNull<toString>},
    {"valueType", valueType, Nulls::Take},
});

}  // namespace

IntegerRange::IntegerRange(const List& arguments)
    : first(arguments[0].as<std::int64_t>()),
      step(arguments.size() > 2 ? arguments[2].as<std::int64_t>() : 1) {
  const auto last = arguments[1].as<std::int64_t>();
  if (step == 0) throw Error(ErrorKind::Argument, "the step of a range cannot be zero");
  if (step > 0 ? last < first : last > first) return;
  // Unsigned, since the distance between two integers may be no integer.
  const auto distance = [](std::int64_t a, std::int64_t b) {
    return static_cast<std::uint64_t>(std::max(a, b)) - static_cast<std::uint64_t>(std::min(a, b));
  };
  size = std::min(distance(first, last) / distance(0, step), UINT64_MAX - 1) + 1;
}

std::int64_t IntegerRange::at(std::uint64_t index) const {
  return static_cast<std::int64_t>(static_cast<std::uint64_t>(first) +
                                   index * static_cast<std::uint64_t>(step));
}

std::span<const Function> valueFunctions() { return kValueFunctions; }

}  // namespace wend
