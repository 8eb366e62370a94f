// Finds where the statements of a script end, without parsing them.
#include <algorithm>

#include "core/strings.hpp"
#include "wend/text.hpp"

namespace wend {
namespace {

constexpr std::size_t kOpen = std::string_view::npos;

/// The length of the comment at the front of `text`: 0 if none is there, kOpen if it never ends.
std::size_t commentLength(std::string_view text) {
  if (text.starts_with("//")) return std::min(text.find_first_of("\r\n"), text.size());
  if (!text.starts_with("/*")) return 0;
  const std::size_t close = text.find("*/", 2);
  return close == kOpen ? kOpen : close + 2;
}

/// The same for a string or a quoted name.
std::size_t quotedLength(std::string_view text) {
  const char quote = text.front();
  if (quote != '\'' && quote != '"' && quote != '`') return 0;
  for (std::size_t i = 1; i < text.size(); ++i) {
    if (text[i] == quote) return i + 1;
    if (text[i] == '\\' && quote != '`') ++i;
  }
  return kOpen;
}

}  // namespace

std::optional<std::size_t> statementLength(std::string_view script) {
  for (std::size_t at = 0; at < script.size();) {
    if (script[at] == ';') return at + 1;
    const std::string_view rest = script.substr(at);
    const std::size_t length = std::max({commentLength(rest), quotedLength(rest), std::size_t{1}});
    if (length == kOpen) break;
    at += length;
  }
  return std::nullopt;
}

bool isBlank(std::string_view text) {
  for (text = trim(text); !text.empty(); text = trim(text)) {
    const std::size_t length = text.front() == ';' ? 1 : commentLength(text);
    if (length == 0 || length == kOpen) return false;
    text.remove_prefix(length);
  }
  return true;
}

}  // namespace wend
