// The search up a hierarchy, and the unpacking of the path that two such searches find.
#pragma once

#include <functional>

#include "runtime/index/hierarchy/rank_rows.hpp"

namespace wend {

/// A node that an upward search has reached.
struct UpwardLabel {
  Rank rank = 0;
  Rank parent = kNoRank;
  double total = kInfinity;
};

/// The labels of one search, sorted by rank. The first is its start.
using UpwardSearch = std::vector<UpwardLabel>;

/// Takes the costs of `side`. The rows of the start and of its ancestors must be there. `scratch`
/// must be blank, and is left so.
UpwardSearch searchUpwards(RankRows& rows, Side side, Rank start, Paged<UpwardLabel>& scratch);

/// The node that both searches reach with the least sum of totals, with that sum. Its rank is
/// kNoRank if there is none.
UpwardLabel meetingNode(const UpwardSearch& forward, const UpwardSearch& backward);

/// A step of a path, which is a shortcut unless `via` is kNoRank.
struct PackedArc {
  Rank to = 0;
  Rank via = kNoRank;
  double cost = 0;
};

/// Its first step only names its first node.
using PackedPath = std::vector<PackedArc>;

/// Appends the steps from a forward search's start up to `top`, or from there down to a backward
/// search's start. With `reversed`, each search has taken the other side's costs.
void appendSteps(RankRows& rows, const UpwardSearch& search, Side side, bool reversed, Rank top,
                 PackedPath& path);

/// Where unpacking gets its rows.
struct RowSupply {
  /// The row, or a null pointer if it has to be read.
  std::function<RankRow*(Rank)> atHand;
  std::function<void(std::vector<Rank>)> read;
};

/// Replaces the shortcuts of the paths by edges. In the end, the row of every node of every path is
/// at hand.
void unpackPaths(const RowSupply& rows, bool reversed, std::vector<PackedPath>& paths);

/// The way up and the way down may share a node below the meeting node, where the loop between
/// costs nothing. This cuts such loops out of a path of edges.
void cutLoops(PackedPath& path);

}  // namespace wend
