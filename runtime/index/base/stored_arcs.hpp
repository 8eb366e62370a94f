// An index's table of arcs, as the search loop takes it.
#pragma once

#include "codegen/index/arc_table.hpp"
#include "runtime/index/base/stored_index.hpp"
#include "runtime/search/arcs/arc_source.hpp"

namespace wend {

/// For segments, weight partitions, or the core of a hierarchy, whose nodes go by their ranks.
ArcTable arcTableOf(const Context& context, const StoredIndex& index);

/// With a mask, they stand beside the source's own edges.
StoredArcs storedArcs(const ArcSource& source, const StoredIndex& index, bool reversed,
                      std::optional<PerSide<RefSet>> masked = std::nullopt);

/// The node tables at the ends of the source's arcs.
std::set<TableId> nodeTablesOf(const ArcSource& source);

}  // namespace wend
