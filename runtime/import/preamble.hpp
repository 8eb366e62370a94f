// Tells a file's format from its first lines.
#pragma once

#include "runtime/import/source_file.hpp"

namespace wend {

Preamble preambleOf(const TextFile& file, bool holdsEdges, const ImportRequest& request,
                    std::vector<Notice>& notices);

}  // namespace wend
