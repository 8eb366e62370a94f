// A hierarchy in memory: a row for each node, by rank.
#pragma once

#include <deque>
#include <optional>

#include "runtime/index/hierarchy/paged.hpp"
#include "runtime/search/request/route.hpp"

namespace wend {

inline constexpr PerSide<double> kImpassable = {{kInfinity, kInfinity}};

/// The cheapest way between a row's node and the head that passes only nodes below both.
/// Side::Forward is the way up to the head, and Side::Backward the way down from it.
struct Shortcut {
  Rank head = 0;
  /// The highest node on that way, or kNoRank if it is an edge.
  PerSide<Rank> via = {{kNoRank, kNoRank}};
  PerSide<double> cost = kImpassable;

  bool operator==(const Shortcut& other) const {
    return via.items == other.via.items && cost.items == other.cost.items;
  }
};

/// Invariants:
/// - `arcs`, `edges` and `below` are sorted by rank. Heads are above the row, and `below` under it.
/// - Every head in `edges` is one in `arcs`.
/// - Any two heads of a row are joined by an arc too, unless both are in the core. So the lowest
///   head is the node's parent in a tree, the elimination tree, and all that an upward search can
///   reach from the node are its ancestors there.
///
/// Rows come from a database that others can write to. So a stored row that breaks these is an
/// error for the user, and is not left to an assertion.
struct RankRow {
  /// What the cheapest edges to and from a head cost.
  struct Edge {
    Rank head = 0;
    PerSide<double> cost = kImpassable;
  };

  /// Nothing for a bridge, which a repair has put in the middle of a new edge.
  std::optional<ElementRef> node;
  std::vector<Shortcut> arcs;
  /// Only a build or a repair needs these two, which are the row's basis.
  std::vector<Edge> edges;
  std::vector<Rank> below;  ///< The nodes that have this one as a head.
  bool hasBasis = false;

  Rank parent() const { return arcs.empty() ? kNoRank : arcs.front().head; }
  /// The arc to the head, or a null pointer.
  Shortcut* find(Rank head);
  /// The same for one that must be there.
  Shortcut& arc(Rank head);
  /// Adds it if need be.
  Edge& edge(Rank head);
};

/// Some or all of the rows. A row never moves.
class RankRows {
 public:
  static constexpr std::size_t kBytesPerRow = sizeof(RankRow) + 64;
  static constexpr std::size_t kBytesPerShortcut = sizeof(Shortcut) + sizeof(Rank);

  explicit RankRows(Rank firstOfCore = kNoRank) : firstOfCore_(firstOfCore) {}

  /// The ranks from here on are the core's, and have no arcs in their rows.
  Rank firstOfCore() const { return firstOfCore_; }
  bool has(Rank rank) { return byRank_[rank] != nullptr; }
  RankRow& operator[](Rank rank) {
    assert(has(rank));
    return *byRank_[rank];
  }
  /// The row, or a null pointer.
  RankRow* rowIf(Rank rank) { return byRank_[rank]; }
  RankRow& add(Rank rank) {
    assert(!has(rank));
    ++count_;
    return *(byRank_[rank] = &rows_.emplace_back());
  }

 protected:
  /// Without their arcs.
  std::size_t bytesOfRows() const { return count_ * kBytesPerRow + byRank_.bytes(); }

 private:
  Rank firstOfCore_;
  std::deque<RankRow> rows_;
  std::size_t count_ = 0;
  Paged<RankRow*> byRank_;
};

}  // namespace wend
