// Functions of strings, which count in Unicode characters.
#include <fmt/core.h>
#include <unicode/locid.h>
#include <unicode/unistr.h>

#include <array>

#include "core/strings.hpp"
#include "runtime/eval/functions.hpp"
#include "wend/error.hpp"

namespace wend {
namespace {

constexpr std::string_view kSpace = " \t\n\v\f\r";

const std::string& textOf(const List& a, std::size_t i = 0) { return a[i].as<std::string>(); }

std::size_t lengthOf(const Value& value) {
  if (value.as<std::int64_t>() >= 0) return value.as<std::size_t>();
  throw Error(ErrorKind::Argument, fmt::format("{} must not be negative", value.toString()));
}

Value charactersOf(const std::string& text, std::size_t first, std::size_t count) {
  const auto all = characters(text);
  std::string result;
  for (std::size_t i = first; i < all.size() && i - first < count; ++i) result += all[i];
  return result;
}

Value right(const List& a) {
  const std::size_t size = characterCount(textOf(a));
  return charactersOf(textOf(a), size - std::min(size, lengthOf(a[1])), size);
}

Value substring(const List& a) {
  return charactersOf(textOf(a), lengthOf(a[1]), a.size() > 2 ? lengthOf(a[2]) : SIZE_MAX);
}

std::vector<std::string> piecesOf(std::string_view text, std::string_view separator) {
  std::vector<std::string> pieces;
  if (separator.empty()) {
    for (const std::string_view character : characters(text)) pieces.emplace_back(character);
    return pieces;
  }
  for (std::size_t end = 0; end != std::string_view::npos;) {
    end = text.find(separator);
    pieces.emplace_back(text.substr(0, end));
    if (end != std::string_view::npos) text.remove_prefix(end + separator.size());
  }
  return pieces;
}

Value split(const List& a) {
  const auto pieces = piecesOf(textOf(a), textOf(a, 1));
  return List(pieces.begin(), pieces.end());
}

Value replace(const List& a) {
  return textOf(a, 1).empty() ? a[0] : Value(join(piecesOf(textOf(a), textOf(a, 1)), textOf(a, 2)));
}

Value trimLeft(const List& a) {
  return textOf(a).substr(std::min(textOf(a).find_first_not_of(kSpace), textOf(a).size()));
}

Value trimRight(const List& a) {
  return textOf(a).substr(0, textOf(a).find_last_not_of(kSpace) + 1);
}

template <bool upper>
Value changeCase(const List& a) {
  icu::UnicodeString text = icu::UnicodeString::fromUTF8(textOf(a));
  const icu::Locale& locale = icu::Locale::getRoot();
  std::string result;
  (upper ? text.toUpper(locale) : text.toLower(locale)).toUTF8String(result);
  return result;
}

constexpr auto kFunctions = std::to_array<Function>({
    {"left", [](const List& a) { return charactersOf(textOf(a), 0, lengthOf(a[1])); }},
    {"lTrim", trimLeft},
    {"replace", replace},
    {"right", right},
    {"rTrim", trimRight},
    {"split", split},
    {"substring", substring},
    {"toLower", changeCase<false>},
    {"toUpper", changeCase<true>},
    {"trim", [](const List& a) -> Value { return trim(textOf(a)); }},
});

}  // namespace

std::span<const Function> textFunctions() { return kFunctions; }

}  // namespace wend
