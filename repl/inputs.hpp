// Scripts and parameters as the user hands them over. Each throws std::invalid_argument.
#pragma once

#include <string>
#include <string_view>
#include <utility>

#include "wend/value.hpp"

namespace wend::repl {

/// Whether a byte-order mark says so.
bool isUtf16(std::string_view bytes);
std::string fromUtf16(std::string_view bytes);

/// As UTF-8, also if it is in UTF-16.
std::string readFile(const std::string& path);

/// The path, with the home folder in place of a ~ at its start.
std::string withHome(const std::string& path);

/// NAME=VALUE, trimmed. `form` is what to ask for if there is no equals sign.
std::pair<std::string, std::string> splitAssignment(std::string_view text, std::string_view form);

/// Reads NAME=CYPHER_LITERAL.
void addParameter(std::string_view assignment, Map& parameters);
/// Reads a file with a JSON object.
void addParameters(const std::string& path, Map& parameters);

std::string_view trimmed(std::string_view text);

}  // namespace wend::repl
