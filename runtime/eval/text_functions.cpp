// Functions of strings, which count in Unicode characters.
#include <fmt/core.h>
#include <unicode/locid.h>
#include <unicode/unistr.h>

#include <array>
#include <set>

#include "core/strings.hpp"
#include "runtime/eval/functions.hpp"
#include "runtime/eval/operations.hpp"

namespace wend {
namespace {

constexpr std::string_view kSpace = " \t\n\v\f\r";

const std::string& textOf(const List& a, std::size_t i = 0) { return a[i].as<std::string>(); }

std::size_t lengthOf(const Value& value) {
  if (value.as<std::int64_t>() >= 0) return value.as<std::size_t>();
  throw Error(ErrorKind::Argument, fmt::format("{} must not be negative", value.toString()));
}

Value charactersOf(std::string_view text, std::size_t first, std::size_t count) {
  text.remove_prefix(bytesOfCharacters(text, first));
  return text.substr(0, bytesOfCharacters(text, count));
}

Value right(const List& a) {
  const std::size_t size = characterCount(textOf(a));
  return charactersOf(textOf(a), size - std::min(size, lengthOf(a[1])), size);
}

Value substring(const List& a) {
  return charactersOf(textOf(a), lengthOf(a[1]), a.size() > 2 ? lengthOf(a[2]) : SIZE_MAX);
}

/// Visits the pieces of the first argument between occurrences of the second, or its characters if
/// that is empty.
template <class Visit>
void forEachPiece(const List& a, Visit visit) {
  std::string_view text = textOf(a);
  const std::string& separator = textOf(a, 1);
  for (std::size_t end = 0; separator.empty() ? !text.empty() : end != std::string_view::npos;) {
    end = separator.empty() ? bytesOfCharacters(text, 1) : findText(text, separator);
    visit(text.substr(0, end));
    if (end != std::string_view::npos) text.remove_prefix(end + separator.size());
  }
}

std::size_t countPieces(const List& a) {
  std::size_t count = 0;
  forEachPiece(a, [&](std::string_view /*piece*/) { ++count; });
  return count;
}

Value split(const List& a) {
  List pieces;
  pieces.reserve(countPieces(a));
  forEachPiece(a, [&](std::string_view piece) { pieces.emplace_back(piece); });
  return pieces;
}

std::size_t replacedBytes(const List& a) {
  const std::size_t times = textOf(a, 1).empty() ? 0 : countPieces(a) - 1;
  return withinStringLimit(textOf(a).size() - times * textOf(a, 1).size() +
                           times * textOf(a, 2).size());
}

Value replace(const List& a) {
  if (textOf(a, 1).empty()) return a[0];
  std::string result;
  std::string_view between;
  forEachPiece(a, [&](std::string_view piece) {
    result.append(std::exchange(between, textOf(a, 2))).append(piece);
  });
  return result;
}

/// Takes off white space, or else the characters of the second argument.
template <bool atStart, bool atEnd>
Value trimmed(const List& a) {
  std::set<std::string_view> unwanted;
  for (std::string_view rest = a.size() > 1 ? textOf(a, 1) : kSpace; !rest.empty();) {
    rest.remove_prefix(unwanted.insert(rest.substr(0, bytesOfCharacters(rest, 1))).first->size());
  }
  std::string_view text = textOf(a);
  while (atStart && !text.empty() &&
         unwanted.contains(text.substr(0, bytesOfCharacters(text, 1)))) {
    text.remove_prefix(bytesOfCharacters(text, 1));
  }
  while (atEnd && !text.empty()) {
    std::size_t last = text.size() - 1;
    while (last > 0 && (static_cast<unsigned char>(text[last]) & 0xC0U) == 0x80U) --last;
    if (!unwanted.contains(text.substr(last))) break;
    text = text.substr(0, last);
  }
  return text;
}

Value characters(const List& a) { return characterCount(textOf(a)); }

template <bool upper>
Value changeCase(const List& a) {
  icu::UnicodeString text = icu::UnicodeString::fromUTF8(textOf(a));
  const icu::Locale& locale = icu::Locale::getRoot();
  std::string result;
  (upper ? text.toUpper(locale) : text.toLower(locale)).toUTF8String(result);
  return result;
}

constexpr auto kTextFunctions = std::to_array<Function>({
    {"bTrim", trimmed<true, true>},
    {"char_length", characters},
    {"character_length", characters},
    {"lower", changeCase<false>},
    {"upper", changeCase<true>},
    {"left", [](const List& a) { return charactersOf(textOf(a), 0, lengthOf(a[1])); }},
    {"lTrim", trimmed<true, false>},
    {"replace", replace, Nulls::Propagate, replacedBytes},
    {"right", right},
    {"rTrim", trimmed<false, true>},
    {"split", split, Nulls::Propagate,
     [](const List& a) { return countPieces(a) * sizeof(Value); }},
    {"substring", substring},
    {"toLower", changeCase<false>},
    {"toUpper", changeCase<true>},
    {"trim", [](const List& a) -> Value { return trim(textOf(a)); }},
});

}  // namespace

std::span<const Function> textFunctions() { return kTextFunctions; }

}  // namespace wend
