#include "passwords.hpp"

#include <algorithm>

#include "words.hpp"

namespace wend::repl {
namespace {

constexpr std::size_t kNone = std::string::npos;

void mask(std::string& text, std::size_t from, std::size_t to) {
  if (from < to) text.replace(from, to - from, to - from, '*');
}

}  // namespace

std::string withoutPasswords(std::string text) {
  const auto endOf = [&](std::size_t from, const char* ends) {
    return std::min(text.find_first_of(ends, from), text.size());
  };
  for (std::size_t at = text.find("://"); at != kNone; at = text.find("://", at + 1)) {
    const std::size_t colon = text.find(':', at + 1);
    const std::size_t host = text.rfind('@', endOf(at, " \t\n"));
    if (colon != kNone && host != kNone) mask(text, colon + 1, host);
  }
  constexpr std::string_view kName = "PASSWORD=";
  const std::string upper = capitals(text);
  for (std::size_t at = upper.find(kName); at != kNone; at = upper.find(kName, at + 1)) {
    const std::size_t start = at + kName.size();
    const bool quoted = text[start] == '\'';
    mask(text, start + (quoted ? 1 : 0),
         quoted ? endOf(start + 1, "'\n") : endOf(start, " &'\"\t\n"));
  }
  return text;
}

}  // namespace wend::repl
