// The shortcuts that a new arc brings with it. Sparse matrix people call them the fill-in.
#pragma once

#include "runtime/index/hierarchy/rank_rows.hpp"

namespace wend {

struct NewArc {
  Rank low;
  Rank high;
};

/// The arcs that must be added so that `low` has one to `high`, and any two heads of a row are
/// joined again. Nothing if there are more than `most`. It changes no row. The rows of both nodes
/// and of all their ancestors must be there, and the hierarchy must have no core.
std::optional<std::vector<NewArc>> fillIn(RankRows& rows, Rank low, Rank high, std::size_t most);

/// Adds the arc as impassable, and lists its lower end in the basis of its head.
void insertArc(RankRows& rows, NewArc arc);

}  // namespace wend
