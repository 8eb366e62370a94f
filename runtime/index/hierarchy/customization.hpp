// Gives costs to a hierarchy's shortcuts. This is the second phase of Dibbelt, Strasser and Wagner.
#pragma once

#include "runtime/index/hierarchy/rank_rows.hpp"

namespace wend {

/// Finds the costs of the node's arcs. The rows in its `below` must be there, and be customized.
void customize(RankRows& rows, Rank rank);

}  // namespace wend
