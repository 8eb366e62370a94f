// The query that an import suggests.
#pragma once

#include "runtime/import/table_design.hpp"

namespace wend {

/// The cheapest paths between the ends of one edge, by the column that is likeliest to be a cost.
/// `withLabels` is for a graph with several node tables.
std::string firstQueryFor(const TableDesign& edges, const List& row, bool withLabels);

}  // namespace wend
