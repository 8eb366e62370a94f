// Helpers for programs that read scripts and show results.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace wend {

/// The length of the first statement of `script`, with its semicolon, or nothing if that has not
/// come yet. Semicolons in strings, quoted names and comments do not count.
std::optional<std::size_t> statementLength(std::string_view script);

/// Whether `text` holds nothing but white space, whole comments and semicolons.
bool isBlank(std::string_view text);

/// `name` as Cypher must spell it: in backticks unless it is a plain word.
std::string quoteName(std::string_view name);

}  // namespace wend
