#include "runtime/backend/sqlite_jsonb.hpp"

#include <cstdlib>

#include "core/limits.hpp"
#include "core/strings.hpp"
#include "wend/error.hpp"

namespace wend {
namespace {

/// In the order of their numbers. The forms that end in 5 are JSON5's.
enum class JsonbType {
  Null,
  True,
  False,
  Integer,
  Integer5,
  Float,
  Float5,
  Text,
  EscapedText,
  EscapedText5,
  RawText,
  Array,
  Object
};

/// A header's high four bits are the size itself below this, and else tell how many bytes hold it.
constexpr unsigned kFirstLongSize = 12;

struct JsonbElement {
  JsonbType type;
  std::string_view payload;
  std::string_view whole;
};

[[noreturn]] void throwNotJsonb() { throw Error(ErrorKind::Data, "not valid binary JSON"); }

JsonbElement takeJsonb(std::string_view& bytes) {
  if (bytes.empty()) throwNotJsonb();
  const auto first = static_cast<unsigned char>(bytes.front());
  std::uint64_t size = first >> 4U;
  const std::size_t header = size < kFirstLongSize ? 1 : 1 + (1U << (size - kFirstLongSize));
  if (header > bytes.size()) throwNotJsonb();
  if (header > 1) size = 0;
  for (const char byte : bytes.substr(1, header - 1)) {
    size = size << 8U | static_cast<unsigned char>(byte);
  }
  if (size > bytes.size() - header) throwNotJsonb();
  const JsonbElement element{static_cast<JsonbType>(first & 0xfU), bytes.substr(header, size),
                             bytes.substr(0, header + size)};
  bytes.remove_prefix(element.whole.size());
  return element;
}

/// JSON5's escapes, as JSON writes them.
std::string withoutJson5(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    const auto take = [&](std::string_view from, std::string_view to) {
      if (!text.starts_with(from)) return false;
      text.remove_prefix(from.size());
      plain += to;
      return true;
    };
    if (take("\\\\", "\\\\") || take("\\\"", "\\\"") || take("\"", "\\\"") || take("\\'", "'") ||
        take("\\x", "\\u00") || take("\\v", "\\u000b") || take("\\0", "\\u0000") ||
        take("\\\r\n", "") || take("\\\n", "") || take("\\\r", "") || take("\\\u2028", "") ||
        take("\\\u2029", "")) {
      continue;
    }
    const std::string quoted = toJson(std::string(1, text.front()));
    const bool control = static_cast<unsigned char>(text.front()) < ' ';
    take(text.substr(0, 1), control ? quoted.substr(1, quoted.size() - 2) : text.substr(0, 1));
  }
  return plain;
}

/// Such as 0x1F, +1, .5 or 5., as JSON writes it.
std::string numberWithoutJson5(const JsonbElement& number) {
  std::string_view digits = number.payload;
  const bool negative = digits.starts_with('-');
  if (negative || digits.starts_with('+')) digits.remove_prefix(1);
  const bool hexadecimal = digits.starts_with("0x") || digits.starts_with("0X");
  const auto integer = hexadecimal ? parseInteger(digits.substr(2), 16) : parseInteger(digits);
  if (number.type == JsonbType::Integer5 && integer) {
    return std::to_string(negative ? -*integer : *integer);
  }
  return toJson(std::strtod(std::string(number.payload).c_str(), nullptr));
}

void writeAsText(const JsonbElement& element, std::size_t depth, std::string& text) {
  if (depth > limits::kValueDepth) throwNotJsonb();
  switch (element.type) {
    case JsonbType::Null: text += "null"; return;
    case JsonbType::True: text += "true"; return;
    case JsonbType::False: text += "false"; return;
    case JsonbType::Integer:
    case JsonbType::Float: text += element.payload; return;
    case JsonbType::Integer5:
    case JsonbType::Float5: text += numberWithoutJson5(element); return;
    case JsonbType::Text:
    case JsonbType::RawText: text += toJson(element.payload); return;
    case JsonbType::EscapedText: text.append(1, '"').append(element.payload).append(1, '"'); return;
    case JsonbType::EscapedText5: text += '"' + withoutJson5(element.payload) + '"'; return;
    case JsonbType::Array:
    case JsonbType::Object: break;
    default: throwNotJsonb();
  }
  const bool isObject = element.type == JsonbType::Object;
  text += isObject ? '{' : '[';
  std::size_t count = 0;
  for (std::string_view children = element.payload; !children.empty(); ++count) {
    if (count > 0) text += isObject && count % 2 == 1 ? ':' : ',';
    writeAsText(takeJsonb(children), depth + 1, text);
  }
  if (isObject && count % 2 == 1) throwNotJsonb();
  text += isObject ? '}' : ']';
}

std::string jsonbElement(JsonbType type, std::string_view payload) {
  // SQLite's blobs are below 2^31 bytes, so four bytes hold any size.
  const std::size_t size = payload.size();
  const unsigned widthCode = size <= 0xff ? 0 : (size <= 0xffff ? 1 : 2);
  const std::size_t high = size < kFirstLongSize ? size : kFirstLongSize + widthCode;
  std::string bytes(1, static_cast<char>(high << 4U | static_cast<unsigned>(type)));
  for (unsigned left = size < kFirstLongSize ? 0 : 1U << widthCode; left > 0; --left) {
    bytes += static_cast<char>(size >> (8 * (left - 1)));
  }
  return bytes += payload;
}

/// The value is one that fromJson() gave.
std::string toJsonb(const Value& value) {
  std::string children;
  switch (value.type()) {
    case ValueType::Boolean:
      return jsonbElement(value.as<bool>() ? JsonbType::True : JsonbType::False, "");
    case ValueType::Integer: return jsonbElement(JsonbType::Integer, toJson(value));
    case ValueType::Float: return jsonbElement(JsonbType::Float, toJson(value));
    case ValueType::String: return jsonbElement(JsonbType::RawText, value.as<std::string>());
    case ValueType::List:
      for (const Value& item : value.as<List>()) children += toJsonb(item);
      return jsonbElement(JsonbType::Array, children);
    case ValueType::Map:
      for (const auto& [name, member] : value.as<Map>())
        children += toJsonb(name) + toJsonb(member);
      return jsonbElement(JsonbType::Object, children);
    default: return jsonbElement(JsonbType::Null, "");
  }
}

}  // namespace

std::optional<std::string> jsonbToText(std::string_view bytes) {
  try {
    std::string text;
    writeAsText(takeJsonb(bytes), 0, text);
    return bytes.empty() ? std::optional(std::move(text)) : std::nullopt;
  } catch (const Error&) {
    return std::nullopt;
  }
}

std::optional<std::string> patchJsonb(std::string_view object, const Map& patch) {
  try {
    const JsonbElement old = takeJsonb(object);
    if (!object.empty() || (old.type != JsonbType::Object && old.type != JsonbType::Null)) {
      return std::nullopt;
    }
    std::string members;
    for (std::string_view rest = old.payload; !rest.empty();) {
      const JsonbElement name = takeJsonb(rest);
      const JsonbElement value = takeJsonb(rest);
      std::string quoted;
      writeAsText(name, 0, quoted);
      const Value plain = fromJson(quoted);
      if (!patch.contains(plain.as<std::string>())) members.append(name.whole).append(value.whole);
    }
    for (const auto& [name, value] : patch) {
      if (!value.isNull()) members += toJsonb(name) + toJsonb(value);
    }
    return jsonbElement(JsonbType::Object, members);
  } catch (const Error&) {
    return std::nullopt;
  }
}

}  // namespace wend
