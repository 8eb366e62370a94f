// The kinds of path index that this wend has.
#pragma once

#include "runtime/index/base/index_kind.hpp"

namespace wend {

/// For the words after USING. Throws Error if no kind has that name.
const IndexKind& kindNamed(const ast::Name& name);
/// Throws Error if the stored row names no kind.
const IndexKind& kindOf(const StoredIndex& index);
/// For a definition with no USING.
const IndexKind& defaultKind(const GraphSample& sample, const GraphStatistics& graph);

}  // namespace wend
