// A second copy of what searches read of a hierarchy's rows, with many rows to a row of the table.
//
// Unpacking a path needs the row of each of its nodes, and finding a row in a database takes far
// longer than decoding it. Nodes that are near each other have ranks that are, so one block serves
// many steps of a path. This is part of the stored format:
//
//   block  A text for each rank in turn. An empty one says that the row is not in the block.
//   text   0 for a bridge, or else twice the node's table plus 1 and its integer key, or plus 2 and
//          its key as a text; then the packed arcs
//
// Invariant: a block says the same as the table of rows, which remains complete. Keys of other
// types are found only there, and so is everything if the index has no blocks.
#pragma once

#include "codegen/index/block_table.hpp"
#include "runtime/index/base/build_context.hpp"
#include "runtime/index/hierarchy/paged.hpp"

namespace wend {

/// At about 35 bytes a row on a map, PostgreSQL keeps a block within its page, and uncompressed.
inline constexpr Rank kRowsPerBlock = 32;

/// A hierarchy with no core has no other use for the table of arcs.
BlockTable blockTableOf(const Dialect& dialect, const StoredIndex& index);

/// The blocks that have been read so far.
class RowBlocks {
 public:
  struct Row {
    std::optional<ElementRef> node;
    /// Valid for as long as the blocks are.
    std::string_view packedArcs;
  };

  /// Reads the blocks of these ranks, where they are not here yet.
  void read(Connection& connection, const KeyedQuery& byNumber, std::span<const Rank> ranks);
  /// Nothing if the block is not here, or does not have the row.
  std::optional<Row> find(Rank rank);
  std::size_t bytes() const { return bytes_ + blocks_.bytes(); }

 private:
  /// By number. One that was read is not empty.
  Paged<std::string> blocks_;
  std::size_t bytes_ = 0;
};

/// Adds all rows of a new hierarchy to its table of rows, and makes and fills its table of blocks.
/// The rows are in the form of that first table, in the order of their ranks.
void loadRowsAndBlocks(IndexBuildContext& build, Generator<List> rows, std::size_t count);
/// Puts the rows, which are in the same form and order, in the place of those in their blocks.
void replaceInBlocks(IndexBuildContext& build, Generator<List> rows, std::span<const Rank> ranks);

}  // namespace wend
