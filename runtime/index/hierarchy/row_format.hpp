// How the numbers of a hierarchy's row are packed into its two text columns. This is part of the
// stored format.
#pragma once

#include <string>
#include <string_view>

#include "runtime/index/hierarchy/rank_rows.hpp"

namespace wend {

std::string packArcs(Rank rank, const std::vector<Shortcut>& arcs);
std::string packBasis(Rank rank, const RankRow& row);

/// Both append, and throw Error unless all ranks are in order and below `end`.
void unpackArcs(Rank rank, Rank end, std::string_view text, std::vector<Shortcut>& arcs);
void unpackBasis(Rank rank, Rank end, std::string_view text, RankRow& row);

}  // namespace wend
