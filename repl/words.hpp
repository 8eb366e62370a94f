// As much of Cypher's spelling as the command needs to know, without parsing.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace wend::repl {

bool isWordPart(char c);
std::string capitals(std::string_view text);

/// The text with its strings, quoted names and comments blanked out. It ends with a double quote if
/// one of these is still open.
std::string codeOf(std::string_view text);

/// The words that could be keywords, in capitals.
std::vector<std::string> keywordsOf(std::string_view text);

}  // namespace wend::repl
