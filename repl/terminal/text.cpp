#include "terminal/text.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unicode/uchar.h>
#include <unicode/utf16.h>
#include <unicode/utf8.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>

namespace wend::repl {
namespace {

struct Character {
  UChar32 code;  ///< Negative if the bytes are malformed.
  std::size_t bytes;
};

Character firstOf(std::string_view text) {
  const auto* bytes = reinterpret_cast<const std::uint8_t*>(text.data());
  const auto length = static_cast<std::int32_t>(std::min<std::size_t>(text.size(), U8_MAX_LENGTH));
  std::int32_t end = 0;
  UChar32 code = 0;
  U8_NEXT(bytes, end, length, code);  // NOLINT: ICU's macro
  return {code, static_cast<std::size_t>(end)};
}

std::size_t columnsOf(UChar32 code) {
  constexpr UChar32 kSoftHyphen = 0xAD;
  if (code <= kSoftHyphen) return 1;
  // The later parts of a Korean syllable join its first.
  const int syllable = u_getIntPropertyValue(code, UCHAR_HANGUL_SYLLABLE_TYPE);
  if (syllable == U_HST_VOWEL_JAMO || syllable == U_HST_TRAILING_JAMO) return 0;
  const auto category = u_charType(code);
  if (category == U_NON_SPACING_MARK || category == U_ENCLOSING_MARK || category == U_FORMAT_CHAR) {
    return 0;
  }
  const int width = u_getIntPropertyValue(code, UCHAR_EAST_ASIAN_WIDTH);
  return width == U_EA_WIDE || width == U_EA_FULLWIDTH ? 2 : 1;
}

/// Control characters, those that override the direction of what follows, and Unicode's
/// noncharacters. XML forbids U+FFFE and U+FFFF, so a drawing or a page with one cannot be read.
bool isUnprintable(UChar32 code) {
  return code < ' ' || (code >= 0x7F && code < 0xA0) || (code >= 0x202A && code <= 0x202E) ||
         (code >= 0x2066 && code <= 0x2069) || U_IS_UNICODE_NONCHAR(code);
}

/// The escape that both Cypher and JSON read as this character.
std::string escapeOf(UChar32 code) {
  if (U_IS_BMP(code)) return fmt::format("\\u{:04x}", code);
  return escapeOf(U16_LEAD(code)) + escapeOf(U16_TRAIL(code));
}

}  // namespace

bool isTerminal(std::FILE* stream) { return isatty(fileno(stream)) != 0; }

bool takesEscapes(std::FILE* stream) {
  const char* terminal = std::getenv("TERM");
  return terminal != nullptr && std::string_view(terminal) != "dumb" && isTerminal(stream);
}

std::optional<ScreenSize> screenSize(std::FILE* stream) {
  winsize size{};
  if (ioctl(fileno(stream), TIOCGWINSZ, &size) != 0 || size.ws_col == 0) return std::nullopt;
  return ScreenSize{size.ws_col, size.ws_row};
}

std::string printable(std::string_view text, std::string_view kept) {
  std::string result;
  while (!text.empty()) {
    const auto [code, bytes] = firstOf(text);
    const std::size_t named = std::string_view("\n\r\t").find(text[0]);
    if (code < 0) {
      result += "\uFFFD";
    } else if (!isUnprintable(code) || kept.find(text[0]) != std::string_view::npos) {
      result += text.substr(0, bytes);
    } else if (named != std::string_view::npos) {
      result += {'\\', std::string_view("nrt")[named]};
    } else {
      result += escapeOf(code);
    }
    text.remove_prefix(bytes);
  }
  return result;
}

std::size_t widthOf(std::string_view text) {
  std::size_t width = 0;
  for (; !text.empty(); text.remove_prefix(firstOf(text).bytes))
    width += columnsOf(firstOf(text).code);
  return width;
}

std::string_view prefixWithin(std::string_view text, std::size_t width) {
  std::size_t end = 0;
  while (end < text.size()) {
    const auto [code, bytes] = firstOf(text.substr(end));
    if (columnsOf(code) > width) break;
    width -= columnsOf(code);
    end += bytes;
  }
  return text.substr(0, end);
}

std::vector<std::string> wrap(std::string_view text, std::size_t width) {
  std::vector<std::string> lines;
  do {
    std::string_view line = prefixWithin(text, std::max<std::size_t>(width, 2));
    const std::size_t space = text.substr(0, line.size() + 1).rfind(' ');
    const bool atSpace =
        line.size() < text.size() && space != std::string_view::npos && 2 * space > line.size();
    if (atSpace) line = line.substr(0, space);
    lines.emplace_back(line);
    text.remove_prefix(line.size() + (atSpace ? 1 : 0));
  } while (!text.empty());
  return lines;
}

std::string styled(std::string_view text, Style style, std::FILE* stream) {
  const char* refusal = std::getenv("NO_COLOR");
  if ((refusal != nullptr && *refusal != 0) || !takesEscapes(stream)) return std::string(text);
  constexpr std::array kCodes = {"1", "2", "1;31", "1;33"};
  return fmt::format("\033[{}m{}\033[0m", kCodes.at(static_cast<std::size_t>(style)), text);
}

}  // namespace wend::repl
