// What a hierarchy keeps in the database, and the reading of its rows.
#pragma once

#include <absl/container/flat_hash_map.h>

#include "codegen/index/arc_table.hpp"
#include "codegen/index/node_table.hpp"
#include "runtime/index/base/index_kind.hpp"
#include "runtime/index/hierarchy/row_blocks.hpp"
#include "runtime/index/hierarchy/upward_search.hpp"

namespace wend {

struct HierarchyFacts {
  std::int64_t ranks = 0;
  std::int64_t core = 0;   ///< How many of the highest ranks are the core.
  std::int64_t added = 0;  ///< How many ranks repairs have put on top.
  double upwardArcs = 0;   ///< The mean number of arcs that an upward search takes.
  bool hasBlocks = false;  ///< See row_blocks.hpp. Earlier releases wrote none.

  static HierarchyFacts of(const IndexFacts& facts);
  void saveIn(IndexFacts& facts) const;
};

/// A graph of one node table, whose keys are ranks, and the table of the core's arcs between them.
Graph graphOfRanks();
ArcTable coreTableOf(const Dialect& dialect, const StoredIndex& index);

/// The rows that have been read so far, with the means to read more.
///
/// Invariant: a row that is here is never read again, so one that a repair has changed stays so.
class StoredRows final : public RankRows, public KeptRows {
 public:
  /// How much of a row is wanted. Only a repair needs the basis.
  enum class Part : std::uint8_t { None, Arcs, Basis };

  StoredRows(Connection& connection, const StoredIndex& index, const Graph& graph);

  std::size_t bytes() const override;
  std::size_t repairedBytes() const override { return repairedBytes_; }
  std::shared_ptr<KeptRows> onlyRepaired() const override;

  /// Each node's rank, or kNoRank if it has no arcs. Reads the rows.
  std::vector<Rank> find(std::span<const ElementRef> nodes);
  /// The row, if it takes no statement to get. Otherwise a null pointer.
  RankRow* atHand(Rank rank);
  void read(std::vector<Rank> ranks, Part part = Part::Arcs);
  void readWithAncestors(const std::vector<Rank>& ranks, Part part = Part::Arcs);
  /// How many arcs have been read since the last call.
  std::size_t takeArcsRead() { return std::exchange(arcsRead_, 0); }

  /// Adds a row that the table does not have.
  RankRow& addNew(Rank rank, std::optional<ElementRef> node);
  /// Notes that the row differs from the stored one. It must have its basis.
  void markRepaired(Rank rank);
  /// Counts an arc that a repair has added to a row.
  void countNewArc();
  /// In order.
  std::vector<Rank> repaired() const;

  /// Blank labels for searchUpwards().
  Paged<UpwardLabel>& scratch() { return scratch_; }

  /// The row as the table stores it.
  List pack(Rank rank);
  const NodeTable& table() const { return queries_->table; }
  std::vector<SqlStatement> statements() const {
    return {queries_->byNode.probe, queries_->blocks.value_or(queries_->byNumber).probe};
  }

 private:
  struct Queries {
    NodeTable table;
    KeyedQuery byNode;
    KeyedQuery byNumber;
    KeyedQuery withBasis;
    std::optional<KeyedQuery> blocks;
    std::size_t nodeTables;
  };

  StoredRows(Connection& connection, std::shared_ptr<const Queries> queries, Rank storedRanks,
             Rank firstOfCore);

  bool holds(Rank rank, Part part);
  RankRow& unpackRow(Rank rank, std::optional<ElementRef> node, std::string_view packedArcs);
  Rank unpack(std::span<Value> stored, Part part);
  void indexKeys();

  Connection& connection_;
  std::shared_ptr<const Queries> queries_;
  Rank storedRanks_;
  /// What is here of the row of a node and of those of all its ancestors.
  Paged<Part> withAncestors_;
  /// The rank of each node that find() was asked for, and of each row that is not in `unindexed_`.
  absl::flat_hash_map<ElementRef, Rank, RefHash> byKey_;
  std::vector<Rank> unindexed_;
  absl::flat_hash_map<Rank, const RankRow*> repaired_;
  Paged<UpwardLabel> scratch_;
  std::vector<Shortcut> unpacked_;
  RowBlocks blocks_;
  std::size_t arcsRead_ = 0;
  std::size_t bytes_ = 0;
  std::size_t repairedBytes_ = 0;
};

/// The hierarchy's own rows in `kept`, which it puts there if need be.
std::shared_ptr<StoredRows> rowsIn(std::shared_ptr<KeptRows>& kept, const Context& context,
                                   const StoredIndex& index);

}  // namespace wend
