// A file as UTF-8 text, however it was saved.
#pragma once

#include <string>
#include <vector>

#include "wend/error.hpp"

namespace wend {

/// Reads it whole, plain or gzipped, with every line end made a line feed. With no `encoding`, a
/// byte-order mark decides, and a file that is not UTF-8 is taken for Windows-1252, with a notice.
std::string readTextFile(const std::string& path, const std::string& encoding,
                         std::vector<Notice>& notices);

}  // namespace wend
