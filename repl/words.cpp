#include "words.hpp"

#include <algorithm>

namespace wend::repl {
namespace {

constexpr std::size_t kOpen = std::string_view::npos;

/// Of the string, quoted name or comment at the front: 0 if none is there, kOpen if it never ends.
std::size_t opaqueLength(std::string_view text) {
  const auto through = [&](std::string_view end) {
    const std::size_t at = text.find(end, 2);
    return at == kOpen ? kOpen : at + end.size();
  };
  if (text.starts_with("//")) return through("\n");
  if (text.starts_with("/*")) return through("*/");
  const char quote = text[0];
  if (quote != '\'' && quote != '"' && quote != '`') return 0;
  for (std::size_t i = 1; i < text.size(); i += text[i] == '\\' && quote != '`' ? 2 : 1) {
    if (text[i] == quote) return i + 1;
  }
  return kOpen;
}

}  // namespace

bool isWordPart(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_' ||
         static_cast<unsigned char>(c) >= 0x80U;
}

std::string capitals(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  return result;
}

std::string codeOf(std::string_view text) {
  std::string code;
  while (!text.empty()) {
    const std::size_t length = opaqueLength(text);
    if (length == kOpen) return code + '"';
    code += length > 0 ? ' ' : text[0];
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return code;
}

std::vector<std::string> keywordsOf(std::string_view text) {
  const std::string code = ' ' + codeOf(text);
  std::vector<std::string> words;
  for (auto end = code.begin(); end != code.end();) {
    const auto start = std::find_if(end, code.end(), isWordPart);
    end = std::find_if_not(start, code.end(), isWordPart);
    const bool isName =
        std::string_view(".:$").find(start[-1]) != kOpen || (end != code.end() && *end == ':');
    if (start != end && !isName) words.push_back(capitals({start, end}));
  }
  return words;
}

}  // namespace wend::repl
