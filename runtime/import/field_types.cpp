#include "runtime/import/field_types.hpp"

#include <cmath>
#include <limits>

#include "core/strings.hpp"
#include "core/utility.hpp"

namespace wend {
namespace {

constexpr std::string_view kMinusSign = "\u2212";

bool isDigit(char c) { return c >= '0' && c <= '9'; }

std::string_view magnitudeOf(std::string_view text) {
  if (text.starts_with(kMinusSign)) return text.substr(kMinusSign.size());
  return text.substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
}

bool hasLeadingZero(std::string_view text) {
  const std::string_view digits = magnitudeOf(text);
  return digits.size() > 1 && digits[0] == '0' && isDigit(digits[1]);
}

std::string_view takeDigits(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return digits;
}

/// The number as a program would write it, or empty if its groups of digits are out of order. A
/// plain space groups only before decimals, since it also groups telephone numbers.
std::string normalized(std::string_view text, Decimal mark) {
  std::string plain = text.starts_with('-') || text.starts_with(kMinusSign) ? "-" : "";
  text = magnitudeOf(text);
  const char own = mark == Decimal::Point ? '.' : ',';
  const std::string_view other = mark == Decimal::Point ? "," : ".";
  const std::string_view first = takeDigits(text);
  plain += first;
  const auto separators = std::to_array<std::string_view>(
      {other, "\u00A0", "\u202F", "'", "\u2019", contains(text, own) ? " " : other});
  const auto* group = findIf(separators, [&](std::string_view s) { return text.starts_with(s); });
  if (group != nullptr && (first.empty() || first.size() > 3 || first[0] == '0')) return {};
  while (group != nullptr && text.starts_with(*group)) {
    text.remove_prefix(group->size());
    const std::string_view digits = takeDigits(text);
    if (digits.size() != 3) return {};
    plain += digits;
  }
  if (text.find_first_of(other) != std::string_view::npos || text.starts_with('-')) return {};
  for (const char c : text) plain += c == own ? '.' : c;
  return plain;
}

std::optional<Value> plainNumber(std::string_view text) {
  if (const auto integer = parseInteger(text)) return *integer;
  return parseFloat(text);
}

/// Starts with a letter, and is no word for a number. Most text is known by this alone.
bool isPlainlyText(std::string_view text) {
  if (text.empty() || text[0] < 'A' || text[0] > 'z') return false;
  return !equalsIgnoringCase(text, "NaN") && !equalsIgnoringCase(text, "inf") &&
         !equalsIgnoringCase(text, "Infinity");
}

/// An integer or a float.
std::optional<Value> readNumber(std::string_view text, std::optional<Decimal> mark) {
  if (isPlainlyText(text)) return std::nullopt;
  if (mark != Decimal::Comma) {
    if (auto number = plainNumber(text)) return number;
  }
  text = trim(text);
  if (mark) return plainNumber(normalized(text, *mark));
  auto number = contains(text, ',') ? readNumber(text, Decimal::Comma) : std::nullopt;
  return number ? number : readNumber(text, Decimal::Point);
}

std::optional<bool> readBoolean(std::string_view text) {
  const bool truth = equalsIgnoringCase(text, "true");
  return truth || equalsIgnoringCase(text, "false") ? std::optional(truth) : std::nullopt;
}

/// Accountants write (5) or 5- for -5, but so do others for other things.
bool mayBeNegative(std::string_view text) {
  if (text.starts_with('(') && text.ends_with(')')) {
    return looksLikeNumber(text.substr(1, text.size() - 2));
  }
  return text.ends_with('-') && looksLikeNumber(text.substr(0, text.size() - 1));
}

bool readItem(std::string_view text, const FieldReading& reading, Value& value) {
  if (reading.type == ColumnType::Text || reading.type == ColumnType::Json) {
    value = text;
    return true;
  }
  if (reading.type == ColumnType::Boolean) {
    const auto truth = readBoolean(text);
    if (truth) value = *truth;
    return truth.has_value();
  }
  const bool integer = reading.type == ColumnType::Integer;
  // pandas writes 12.0 for 12 once a column has a gap.
  if (integer && text.ends_with(".0") && reading.decimal != Decimal::Comma) text.remove_suffix(2);
  if (const auto plain = integer ? plainInteger(text) : std::nullopt) {
    value = *plain;
    return true;
  }
  const auto number =
      readNumber(text, integer && !reading.decimal ? Decimal::Point : reading.decimal);
  if (!number || (integer && number->type() != ValueType::Integer)) return false;
  value = integer ? *number : Value(number->as<double>());
  if (std::isnan(number->as<double>())) value = nullptr;  // It means missing, and SQLite has none.
  return true;
}

}  // namespace

std::optional<std::int64_t> plainInteger(std::string_view text) {
  const std::string_view digits = text.substr(text.starts_with('-') ? 1 : 0);
  if (digits.empty() || (digits[0] == '0' && text.size() > 1)) return std::nullopt;
  std::uint64_t magnitude = 0;
  for (const char c : digits) {
    if (!isDigit(c)) return std::nullopt;
    magnitude = 10 * magnitude + static_cast<std::uint64_t>(c - '0');
  }
  if (digits.size() > std::numeric_limits<std::int64_t>::digits10) return parseInteger(text);
  const auto number = static_cast<std::int64_t>(magnitude);
  return digits.size() < text.size() ? -number : number;
}

bool looksLikeNumber(std::string_view text) {
  return anyOf(text, isDigit) && readNumber(text, std::nullopt);
}

bool FieldReading::read(const Field& field, Value& value) const {
  const bool isText = type == ColumnType::Text && !isList;
  if (isText ? field.isNull() && !(field.quoted && keepsEmpty) : field.looksNull()) {
    value = nullptr;
    return true;
  }
  if (!isList) return readItem(field.text, *this, value);
  List items;
  for (const std::string_view item : itemsOf(field.text, ";")) {
    if (!readItem(item, *this, items.emplace_back())) return false;
  }
  value = toJson(items);
  return true;
}

void TypeGuess::see(const Field& field) {
  if (field.looksNull()) return;
  const std::string_view text = field.text;
  ++count_;
  unquoted_ = unquoted_ || !field.quoted;
  booleans_ = booleans_ && readBoolean(text);
  if (plainInteger(text)) {
    ++numberCount_;
    return;
  }
  if (!oddOne_.empty() && isPlainlyText(text)) return;  // It would tell nothing new.
  // Digits that a number would lose, at the front or past 64 bits, mark an identifier.
  const std::string_view digits = magnitudeOf(text);
  const bool identifier =
      hasLeadingZero(text) || (!digits.empty() && allOf(digits, isDigit) && text != "-0" &&
                               !(text.starts_with(kMinusSign) && plainInteger(digits)));
  identifiers_ = identifiers_ || identifier;
  bool fits = false;
  for (const Decimal mark : {Decimal::Point, Decimal::Comma}) {
    AsNumbers& numbers = numbers_.at(static_cast<std::size_t>(mark));
    const auto number = numbers.fits && !identifier ? readNumber(text, mark) : std::nullopt;
    numbers = {number.has_value(), numbers.integers && number && number->getIf<std::int64_t>()};
    fits = fits || numbers.fits;
  }
  const bool number = fits || (!identifiers_ && looksLikeNumber(text));
  if (number || mayBeNegative(text)) ++numberCount_;
  if (!number && oddOne_.empty()) oddOne_ = text;
  points_ = points_ || contains(text, '.');
  commas_ = commas_ || contains(text, ',');
}

std::optional<Decimal> TypeGuess::evidence() const {
  if (by(Decimal::Point).fits && !by(Decimal::Comma).fits && points_) return Decimal::Point;
  if (by(Decimal::Comma).fits && !by(Decimal::Point).fits && commas_) return Decimal::Comma;
  return std::nullopt;
}

FieldReading TypeGuess::reading(std::optional<Decimal> asked, std::optional<Decimal> usual) const {
  if (count_ > 0 && booleans_) return {ColumnType::Boolean};
  std::optional<Decimal> mark = asked ? asked : evidence();
  if (!mark && ambiguous()) {
    mark = commas_ ? usual : Decimal::Point;
  } else if (!mark) {
    // Groups between points could as well be an address, such as 192.168.100.101.
    mark = by(Decimal::Point).fits ? Decimal::Point : usual;
  }
  if (count_ == 0 || !mark || !by(*mark).fits) return {.keepsEmpty = unquoted_};
  return {by(*mark).integers ? ColumnType::Integer : ColumnType::Float, mark};
}

}  // namespace wend
