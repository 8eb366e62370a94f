// The rows of a hierarchy, one for each node, as far as they have been read.
//
// A node has arcs to higher nodes only, each with a cost for going up it, Side::Forward, and one
// for coming down. Any two of its heads have an arc too. So the lowest head is the node's parent in
// a tree, and all that a search can reach from the node are its ancestors there.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <deque>

#include "codegen/index/node_table.hpp"
#include "runtime/index/base/stored_index.hpp"
#include "runtime/index/hierarchy/paged.hpp"
#include "runtime/search/request/route.hpp"

namespace wend {

inline constexpr PerSide<double> kImpassable = {{kInfinity, kInfinity}};

/// The cheapest way to the head through lower nodes alone.
struct Shortcut {
  Rank head = 0;
  /// The highest of those nodes, or kNoRank for an edge.
  PerSide<Rank> via = {{kNoRank, kNoRank}};
  PerSide<double> cost = kImpassable;

  bool operator==(const Shortcut& other) const {
    return via.items == other.via.items && cost.items == other.cost.items;
  }
};

struct RankRow {
  /// What the edges to a head cost, where there are any.
  struct Edge {
    Rank head = 0;
    PerSide<double> cost = kImpassable;
  };

  /// Nothing for a bridge, which a refresh has put in the middle of a new edge.
  std::optional<ElementRef> node;
  /// These three are in order of rank. Only a build or a refresh has the last two.
  std::vector<Shortcut> arcs;
  std::vector<Edge> edges;
  std::vector<Rank> below;  ///< The nodes that have this one as a head.

  Rank parent() const { return arcs.empty() ? kNoRank : arcs.front().head; }
  /// The arc to the head, or a null pointer.
  Shortcut* find(Rank head);
  /// The same, for one that must be there.
  Shortcut& arc(Rank head);
  /// Adds it if need be.
  Edge& edge(Rank head);
};

class Ranks {
 public:
  static constexpr std::size_t kBytesPerRow = sizeof(RankRow) + 64;
  static constexpr std::size_t kBytesPerArc = sizeof(Shortcut) + sizeof(Rank);

  /// `withBasis` is for a build or a refresh.
  Ranks(Connection& connection, const StoredIndex& index, const Graph& graph, bool withBasis);

  /// The ranks from here on are the core's, and have no arcs in their rows.
  Rank firstOfCore() const { return firstOfCore_; }
  bool has(Rank rank) { return rows_[rank] != nullptr; }
  /// The row must have been read or added.
  RankRow& operator[](Rank rank) { return *rows_[rank]; }
  RankRow& add(Rank rank);
  std::size_t bytes() const { return bytes_ + rows_.bytes(); }

  /// Each node's rank, or kNoRank if it has no arcs. Reads the rows.
  std::vector<Rank> find(std::span<const ElementRef> nodes);
  /// Both give how many arcs they read.
  std::size_t read(std::vector<Rank> ranks);
  std::size_t readWithAncestors(const std::vector<Rank>& ranks);

  /// Finds the costs of the node's arcs from its edges and the rows below it.
  void customize(Rank rank);
  /// As the table stores it.
  List pack(Rank rank);
  const NodeTable& table() const { return table_; }
  std::vector<SqlStatement> statements() const { return {byNode_.probe, byNumber_.probe}; }

 private:
  Rank unpack(const List& stored);

  Connection& connection_;
  NodeTable table_;
  KeyedQuery byNumber_;
  KeyedQuery byNode_;
  bool withBasis_;
  Rank stored_;
  Rank firstOfCore_;
  std::deque<RankRow> held_;
  Paged<RankRow*> rows_;
  /// Whether the rows of all a node's ancestors are here.
  Paged<bool> anchored_;
  absl::flat_hash_map<ElementRef, Rank, RefHash> byKey_;
  std::vector<Shortcut> unpacked_;
  std::size_t arcs_ = 0;
  std::size_t bytes_ = 0;
};

}  // namespace wend
