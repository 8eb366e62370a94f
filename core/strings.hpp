// Names, numbers and UTF-8 as text.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace wend {

std::string lowerAscii(std::string_view text);
std::string upperAscii(std::string_view text);
bool equalsIgnoringCase(std::string_view left, std::string_view right);
/// Without ASCII white space at either end.
std::string_view trim(std::string_view text);
std::string join(std::span<const std::string> parts, std::string_view separator);
/// "a, b or c".
std::string alternatives(std::span<const std::string> parts);
/// Between two of the mark, and with each one inside it doubled.
std::string enclosed(std::string_view text, char mark);
/// No more of it than a message should quote.
std::string shortened(std::string_view text);
/// "1 row", "2 rows".
std::string counted(std::int64_t count, std::string_view noun);

/// The place of exactly this name, or else of the only one that differs by letter case alone.
std::optional<std::size_t> findName(std::span<const std::string> names, std::string_view name);

/// "did you mean `x`?" for the known name nearest to `name`, or empty if none is near.
std::string suggest(std::string_view name, std::span<const std::string> known);

/// Each reads the whole text, or gives nothing.
std::optional<std::int64_t> parseInteger(std::string_view text, int base = 10);
std::optional<double> parseFloat(std::string_view text);
/// The shortest text that reads back as the same float, and never as an integer.
std::string formatFloat(double value);

/// The length of the longest prefix that is well-formed UTF-8.
std::size_t validUtf8Length(std::string_view text);
/// Splits UTF-8 into its characters.
std::vector<std::string_view> characters(std::string_view text);
std::size_t characterCount(std::string_view text);
/// The length of the first so many characters, or of all if there are fewer.
std::size_t bytesOfCharacters(std::string_view text, std::size_t count);
void appendUtf8(std::string& text, char32_t character);

}  // namespace wend
