#include "runtime/backend/postgres_text.hpp"

#include <array>
#include <charconv>
#include <cstdlib>

#include "codegen/key_sql.hpp"
#include "core/compare.hpp"
#include "core/strings.hpp"
#include "core/utility.hpp"

namespace wend {
namespace {

double floatOf(std::string_view text) {
  if (const auto number = parseFloat(text)) return *number;
  // NaN, the infinities, and a numeric that is too large or too small for a float.
  return std::strtod(std::string(text).c_str(), nullptr);
}

/// See ColumnType::Decimal. Equal numbers give the same value, however many zeros they end in.
Value decimalOf(std::string_view text) {
  if (contains(text, '.')) text = text.substr(0, text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.remove_suffix(1);
  if (const auto integer = parseInteger(text)) return *integer;
  const double nearest = floatOf(text);
  if (text.back() > '9') return nearest;  // NaN and the infinities
  std::array<char, 32> shortest{};
  const auto [end, error] = std::to_chars(shortest.data(), shortest.data() + shortest.size(),
                                          nearest, std::chars_format::fixed);
  const bool exact =
      error == std::errc() && contains(text, '.') && text == std::string_view(shortest.data(), end);
  return exact ? Value(nearest) : Value(text);
}

std::string quotedItem(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') quoted += '\\';
    quoted += c;
  }
  return quoted + '"';
}

}  // namespace

Value fromPostgres(std::string_view text, ColumnType type) {
  switch (type) {
    case ColumnType::Integer: return parseInteger(text).value();
    case ColumnType::Float: return floatOf(text);
    case ColumnType::Decimal: return decimalOf(text);

    case ColumnType::Boolean: return text == "t";
    case ColumnType::Json: return fromJson(text);
    default: return text;
  }
}

std::optional<std::string> toPostgres(const Value& value) {
  if (value.isNull()) return std::nullopt;
  const auto* text = value.getIf<std::string>();
  if (text == nullptr) return value.toString();
  if (contains(*text, '\0')) {
    throw Error(ErrorKind::Argument, "PostgreSQL cannot hold text with a zero byte");
  }
  return *text;
}

std::optional<std::string> toArrayItem(const Value& value, const Column& column) {
  if (!postgresKeys().canSeek(column, value)) return std::nullopt;
  if (column.type == ColumnType::Json) return quotedItem(toJson(value));
  if (const auto* text = value.getIf<std::string>()) return quotedItem(*text);
  // A float's shortest text need not be its exact value, which for a whole number is wanted.
  const auto integer = column.type != ColumnType::Float ? exactInteger(value) : std::nullopt;
  return integer ? std::to_string(*integer) : value.toString();
}

std::string toArray(const List& items) {
  std::vector<std::string> texts;
  texts.reserve(items.size());
  for (const Value& item : items) {
    if (const auto* inner = item.getIf<List>()) {
      texts.push_back(toArray(*inner));
    } else {
      const auto text = item.type() == ValueType::Map ? toJson(item) : toPostgres(item);
      texts.push_back(text ? quotedItem(*text) : "NULL");
    }
  }
  return '{' + join(texts, ",") + '}';
}

}  // namespace wend
