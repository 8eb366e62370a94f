// The operator =~.
#pragma once

#include <string>

namespace wend {

/// Whether the whole text matches, in RE2's syntax and in linear time. Throws Error on a bad
/// pattern.
bool matchesRegex(const std::string& text, const std::string& pattern);

}  // namespace wend
