// Text on its way to a person's screen.
#pragma once

#include <cstddef>
#include <cstdio>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace wend::repl {

struct ScreenSize {
  std::size_t columns = 80;
  std::size_t rows = 24;
};

bool isTerminal(std::FILE* stream);
/// Whether it is a terminal that can move its cursor.
bool takesEscapes(std::FILE* stream);
/// Nothing if it is no terminal, or does not say.
std::optional<ScreenSize> screenSize(std::FILE* stream);

/// Whether the byte is the first of a character in UTF-8.
inline bool startsCharacter(char c) { return (static_cast<unsigned char>(c) & 0xC0U) != 0x80U; }

/// Spells out control characters and noncharacters, and replaces malformed UTF-8, so that data can
/// neither command a terminal nor spoil a document. The characters in `kept` stay as they are.
std::string printable(std::string_view text, std::string_view kept = {});

/// These three take printable text, and count in the columns that a terminal gives it.
std::size_t widthOf(std::string_view text);
/// The longest prefix within the width.
std::string_view prefixWithin(std::string_view text, std::size_t width);
/// Breaks at spaces where it can, and loses nothing else.
std::vector<std::string> wrap(std::string_view text, std::size_t width);

enum class Style { Bold, Faint, Error, Notice };

/// Styled only for a terminal, and unless NO_COLOR is set.
std::string styled(std::string_view text, Style style, std::FILE* stream);

}  // namespace wend::repl
