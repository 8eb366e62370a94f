#include "runtime/import/field_types.hpp"

#include <cmath>

#include "core/strings.hpp"
#include "core/utility.hpp"

namespace wend {
namespace {

bool isDigit(char c) { return c >= '0' && c <= '9'; }

std::string_view magnitudeOf(std::string_view text) {
  return text.substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
}

bool hasLeadingZero(std::string_view text) {
  const std::string_view digits = magnitudeOf(text);
  return digits.size() > 1 && digits[0] == '0' && isDigit(digits[1]);
}

/// Accountants write (5) or 5- for -5, but so do others for other things.
bool mayBeNegative(std::string_view text) {
  if (text.starts_with('(') && text.ends_with(')')) {
    return convertField(text.substr(1, text.size() - 2), ColumnType::Float).has_value();
  }
  return text.ends_with('-') && convertField(text.substr(0, text.size() - 1), ColumnType::Float);
}

constexpr std::string_view kMinusSign = "\u2212";

}  // namespace

std::optional<std::int64_t> plainInteger(std::string_view text) {
  if (hasLeadingZero(text) || text.starts_with('+') || text == "-0") return std::nullopt;
  return parseInteger(text);
}

std::optional<Value> convertField(std::string_view text, ColumnType type) {
  if (type != ColumnType::Text && text.starts_with(kMinusSign)) {
    return convertField('-' + std::string(text.substr(kMinusSign.size())), type);
  }
  if (type == ColumnType::Integer) return parseInteger(text);
  if (type == ColumnType::Boolean) {
    const bool truth = equalsIgnoringCase(text, "true");
    return truth || equalsIgnoringCase(text, "false") ? std::optional<Value>(truth) : std::nullopt;
  }
  if (type != ColumnType::Float) return text;
  std::string number(text);
  std::ranges::replace(number, ',', '.');
  const auto value = parseFloat(number);
  if (value && std::isnan(*value)) return Value();  // SQLite cannot hold it, and it means missing.
  return value;
}

std::optional<Value> convertDeclared(std::string_view text, const SourceColumn& column) {
  if (!column.isList) return convertField(text, column.declared.value());
  List items;
  for (const Record& record : recordsOf(text, ';', Quotes::Literal)) {
    for (const Field& field : record.fields) {
      auto item = convertField(field.text, column.declared.value());
      if (!item) return std::nullopt;
      items.push_back(std::move(*item));
    }
  }
  return toJson(items);
}

void TypeGuess::see(std::string_view text) {
  if (text.starts_with(kMinusSign)) return see('-' + std::string(text.substr(kMinusSign.size())));
  ++count_;
  if (plainInteger(text)) {
    booleans_ = false;
    ++numberCount_;
    return;
  }
  booleans_ = booleans_ && convertField(text, ColumnType::Boolean);
  integers_ = false;
  // Digits that a number would lose, at the front or past 64 bits, mark an identifier.
  const bool identifier = hasLeadingZero(text) || allOf(magnitudeOf(text), isDigit);
  zeros_ = zeros_ || identifier;
  if (identifier || !convertField(text, ColumnType::Float)) {
    numbers_ = false;
    if (mayBeNegative(text)) ++numberCount_;
    return;
  }
  ++numberCount_;
  points_ = points_ || contains(text, '.');
  const std::size_t comma = text.find(',');
  if (comma == std::string_view::npos) return;
  commas_ = true;
  plainDecimals_ = plainDecimals_ || text.size() - comma != 4 || magnitudeOf(text).starts_with('0');
}

ColumnType TypeGuess::type() const {
  if (count_ == 0) return ColumnType::Text;
  if (booleans_) return ColumnType::Boolean;
  if (integers_) return ColumnType::Integer;
  return numbers_ && !ambiguous() ? ColumnType::Float : ColumnType::Text;
}

}  // namespace wend
