// Makes the rows of a new hierarchy one at a time, from the lowest rank up, with their costs. This
// is the second phase of Dibbelt, Strasser and Wagner, and gives the rows that customize() would.
//
// The rows of a country would take gigabytes, so they are never in memory together. Once a row's
// costs are final, it offers each way through its node to the rows of its heads, and is then no
// longer needed. The heads are the node's ancestors, and the ranks are in postorder. So the only
// rows that are begun and not finished are those on one way up the elimination tree.
#pragma once

#include "runtime/index/base/build_context.hpp"
#include "runtime/index/hierarchy/elimination_tree.hpp"
#include "runtime/index/hierarchy/rank_rows.hpp"

namespace wend {

/// An arc between two nodes of the core.
struct CoreArc {
  Rank from;
  Rank to;
  double cost;
  Rank via;  ///< The node below the core that it passes, or kNoRank for an edge.
};

class RowBuilder {
 public:
  /// The order and the edges must outlive this. It reserves the memory of the order too.
  RowBuilder(const NodeOrder& order, const std::vector<SimpleArc>& edges, Budget& budget);

  /// The most that it takes with so many edges, apart from the arcs of a core.
  static std::size_t bytesFor(const NodeOrder& order, std::size_t edges);

  /// The row of the next rank, with its basis but without its node. It lasts until the next call.
  const RankRow& next();
  /// After the last row: the cheapest edge or way below the core for each pair of its nodes.
  std::vector<CoreArc> takeCoreArcs();

 private:
  struct OpenRow {
    Rank rank = kNoRank;
    RankRow row;
  };

  /// Begins the row, with the costs of its edges, unless that was done before.
  RankRow& open(Rank rank);
  void offerWaysThrough(Rank via, const RankRow& row);
  void offerToCore(Rank via, const RankRow& row);

  const NodeOrder& order_;
  const std::vector<SimpleArc>& edges_;
  Reservation memory_;
  Reservation coreMemory_;
  std::vector<Rank> ranks_;
  /// For each rank below the core, the places in `edges_` of those whose lower end it is.
  PackedLists edgesByRank_;
  /// How many ancestors each rank has below the core. That is the place of its row in `open_`.
  std::vector<Rank> depths_;
  std::vector<OpenRow> open_;
  Rank next_ = 0;
  RankRow finished_;
  std::vector<CoreArc> core_;
};

}  // namespace wend
