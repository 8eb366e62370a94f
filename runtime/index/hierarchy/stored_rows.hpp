// What a hierarchy keeps in the database, and the reading of its rows.
#pragma once

#include <absl/container/flat_hash_map.h>

#include "codegen/index/arc_table.hpp"
#include "codegen/index/node_table.hpp"
#include "runtime/index/base/stored_index.hpp"
#include "runtime/index/hierarchy/rank_rows.hpp"

namespace wend {

struct HierarchyFacts {
  std::int64_t ranks = 0;
  std::int64_t core = 0;   ///< How many of the highest ranks are the core.
  std::int64_t added = 0;  ///< How many ranks repairs have put on top.
  double upwardArcs = 0;   ///< The mean number of arcs that an upward search takes.

  static HierarchyFacts of(const IndexFacts& facts);
  void saveIn(IndexFacts& facts) const;
};

/// A graph of one node table, whose keys are ranks, and the table of the core's arcs between them.
Graph graphOfRanks();
ArcTable coreTableOf(const Dialect& dialect, const StoredIndex& index);

/// The rows that have been read so far, with the means to read more.
class StoredRows : public RankRows {
 public:
  /// Only a change of the hierarchy needs the basis of each row.
  enum class For { Search, Change };

  StoredRows(Connection& connection, const StoredIndex& index, const Graph& graph, For purpose);

  std::size_t bytes() const { return bytes_ + bytesOfRows(); }

  /// Each node's rank, or kNoRank if it has no arcs. Reads the rows.
  std::vector<Rank> find(std::span<const ElementRef> nodes);
  /// Both return how many arcs they read.
  std::size_t read(std::vector<Rank> ranks);
  std::size_t readWithAncestors(const std::vector<Rank>& ranks);

  /// The row as the table stores it.
  List pack(Rank rank);
  const NodeTable& table() const { return table_; }
  std::vector<SqlStatement> statements() const { return {byNode_.probe, byNumber_.probe}; }

 private:
  Rank unpack(const List& stored);

  Connection& connection_;
  NodeTable table_;
  bool withBasis_;
  KeyedQuery byNumber_;
  KeyedQuery byNode_;
  Rank storedRanks_;
  /// Whether the rows of a node and all its ancestors are here.
  Paged<bool> hasAncestors_;
  absl::flat_hash_map<ElementRef, Rank, RefHash> byKey_;
  std::vector<Shortcut> unpacked_;
  std::size_t arcs_ = 0;
  std::size_t bytes_ = 0;
};

}  // namespace wend
