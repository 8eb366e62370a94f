#include "runtime/backend/postgres_text.hpp"

#include <cctype>
#include <cstdlib>

#include "core/compare.hpp"
#include "core/strings.hpp"
#include "core/utility.hpp"

namespace wend {
namespace {

/// Whether it is a UUID as the server prints one. No other spelling equals such a string.
bool isUuid(std::string_view text) {
  constexpr std::string_view kForm = "xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx";
  return std::ranges::equal(text, kForm, [](char c, char form) {
    return form == '-' ? c == '-' : (c >= '0' && c <= '9') || (c >= 'a' && c <= 'f');
  });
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
    case ColumnType::Float:
      if (const auto number = parseFloat(text)) return *number;
      return std::strtod(std::string(text).c_str(), nullptr);  // NaN and the infinities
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
  if (column.type == ColumnType::Integer) {
    const auto integer = exactInteger(value);
    return integer ? std::optional(std::to_string(*integer)) : std::nullopt;
  }
  if (column.type == ColumnType::Float) {
    return value.isNumber() ? std::optional(value.toString()) : std::nullopt;
  }
  if (column.type == ColumnType::Json) return quotedItem(toJson(value));
  const auto* text = value.getIf<std::string>();
  if (text == nullptr || contains(*text, '\0') || validUtf8Length(*text) != text->size() ||
      (column.sqlType == "uuid" && !isUuid(*text))) {
    return std::nullopt;
  }
  return quotedItem(*text);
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
