// Arcs in memory, as an adjacency list for each node and side.
#pragma once

#include <span>

#include "runtime/search/arcs/arc.hpp"
#include "runtime/store/lookup.hpp"

namespace wend {

/// It never touches a database and refers to nothing of a statement, so it can outlive one.
///
/// Invariants:
/// - A node's list is stored whole and at most once, until storeAll() replaces all lists.
/// - An arc never moves and is never freed, even by storeAll(). Labels point to arcs.
/// - Every stored cost is finite and not negative.
/// - Once the cache is complete, a node with no list has no arcs.
class AdjacencyCache {
  enum class Status : std::uint8_t { Unread, Read, Failed };
  struct Entry {
    Arc* first = nullptr;
    std::uint32_t count = 0;
    Status status = Status::Unread;
  };

 public:
  /// All the lists. They mean something only with the ids of the cache that made them.
  struct Lists {
    std::vector<std::vector<Arc>> blocks;
    PerSide<std::vector<Entry>> entries;
    PerSide<absl::flat_hash_map<NodeId, std::exception_ptr>> errors;
    std::size_t arcCount = 0;
    bool complete = false;

    std::size_t bytes() const;
  };

  /// `direction` is the pattern's. With Either, the two sides share their lists.
  AdjacencyCache(std::size_t nodeTables, Direction direction)
      : ids_(nodeTables), direction_(direction) {}

  NodeIds& ids() { return ids_; }
  const NodeIds& ids() const { return ids_; }
  /// Writes nothing for an edge that it has seen.
  EdgeId edgeId(const ElementRef& edge);
  ElementRef edgeOf(const Arc& arc) const;
  /// Frees the numbers that edgeId() has given. For a cache that holds no arcs.
  void forgetEdges() {
    assert(lists_.arcCount == 0);
    locators_ = {};
  }

  bool complete() const { return lists_.complete; }
  /// Whether the node's arcs need not be read.
  bool has(Side side, NodeId node) const {
    return lists_.complete || statusOf(side, node) != Status::Unread;
  }
  /// Whether the node has a list and no deferred error.
  bool isReady(Side side, NodeId node) const { return statusOf(side, node) == Status::Read; }
  /// The node's list, or an empty one. It ignores any deferred error.
  std::span<const Arc> arcs(Side side, NodeId node) const {
    const std::vector<Entry>& entries = lists_.entries[shared(side)];
    if (node >= entries.size()) return {};
    return {entries[node].first, entries[node].count};
  }
  void throwDeferredError(Side side, NodeId node) const;
  /// Whether any arc or error, on either side, starts at the node.
  bool hasAnyArc(NodeId node) const;

  /// Has the processor fetch the entry of `later` and the arcs of `soon`. GCC drops a call of a
  /// function that does nothing else, unless it is inlined first.
  [[gnu::always_inline]] void prefetch(Side side, NodeId soon, NodeId later) const {
    const std::vector<Entry>& entries = lists_.entries[shared(side)];
    if (std::max(soon, later) >= entries.size()) return;
    __builtin_prefetch(&entries[later]);
    __builtin_prefetch(entries[soon].first);
    __builtin_prefetch(entries[soon].first + entries[soon].count);
  }

  /// Stores the lists of the nodes. `decoded` has all their arcs, and none of a node with a list.
  void store(Side side, std::span<const NodeId> nodes, const DecodedArcs& decoded);
  /// Completes the cache. `decoded` has each edge once, from its source to its destination.
  void storeAll(const DecodedArcs& decoded);

  /// Gives the lists so far, whose arcs stay where they are, and goes on with the others.
  Lists exchange(Lists lists) { return std::exchange(lists_, std::move(lists)); }

  /// False if an exception has cut a change short. The cache must then not be kept.
  bool intact() const { return intact_; }
  std::size_t arcCount() const { return lists_.arcCount; }
  std::size_t bytes() const;

 private:
  enum class Orientation { AsGiven, Reversed, Both };

  Side shared(Side side) const { return direction_ == Direction::Either ? Side::Forward : side; }
  Status statusOf(Side side, NodeId node) const {
    const std::vector<Entry>& entries = lists_.entries[shared(side)];
    return node < entries.size() ? entries[node].status : Status::Unread;
  }
  void layOut(Side side, const std::vector<OutArc>& arcs, Orientation orientation);
  void deferError(Side side, NodeId node, const std::exception_ptr& error);

  NodeIds ids_;
  Direction direction_;
  DistinctValues locators_;
  Lists lists_;
  bool intact_ = true;
};

}  // namespace wend
