// Arcs: what leaves this node, and at what cost?
//
// An arc is an edge walked one way that passes the selector. Searches in memory get all their arcs
// from an ArcStore, which reads each node's arcs once and divides the work among these:
//
//   ArcSource       The SQL for a selector and a cost, and the evaluator for what SQL cannot decide
//   ArcRows         Decodes the rows of that SQL into arcs
//   AdjacencyCache  Holds the arcs in memory, under the small node ids of NodeIds
//   ScanPolicy      Decides when one scan of all edges beats more probes
//   KeptArcs        Keeps a cache with the connection from one statement to the next
//   Census          Proves that kept arcs are still right after commits to other tables
//
// Two things hold for every user of arcs.
//
// A probe checks that the node it expands exists, and not that the nodes it reaches do, which saves
// a look-up for every arc. So an arc may lead to a dangling key, which no node has. Such a key has
// no arcs, so no path goes through it, but whoever stops at a node must ask exists().
//
// An edge with a bad cost fails the query only if a search expands its node. Reading ahead and
// scanning therefore never change whether a query fails.
#pragma once

#include <memory>
#include <span>

#include "runtime/search/arcs/arc_rows.hpp"
#include "runtime/search/arcs/census.hpp"
#include "runtime/search/arcs/scan_policy.hpp"

namespace wend {

/// What one statement hands to the next.
struct SavedArcs {
  /// Nothing once a commit has made it useless.
  std::optional<AdjacencyCache> cache;
  ProbeHistory history;
  /// Of the tables as they were for the complete lists: `unconfirmed`, or else those of the cache.
  std::optional<Census> census;
  /// Complete lists from before a commit. No search sees them until the census is confirmed.
  std::optional<AdjacencyCache::Lists> unconfirmed;

  /// Drops all arcs that no census could confirm.
  void noteCommit();
  std::size_t bytes() const;
};

/// An arc stays where it is for as long as the store lives. Once the store is complete, any thread
/// may read it, provided that every node and edge that it asks about has an id already.
class ArcStore {
 public:
  ArcStore(ArcSource& source, const GraphStatistics& graph, SearchCounters& counters);

  NodeIds& ids() { return cache_.ids(); }
  AdjacencyCache& cache() { return cache_; }
  ElementRef edgeOf(const Arc& arc) const { return cache_.edgeOf(arc); }
  bool complete() const { return cache_.complete(); }
  std::size_t bytes() const { return memory_.bytes(); }

  /// The node's arcs, which it reads if need be. Throws the error of any of its edges.
  std::span<const Arc> arcs(Side side, NodeId node) {
    if (!cache_.isReady(side, node)) fetch(side, node);
    return cache_.arcs(side, node);
  }
  /// Whether a key that an arc leads to is a node's.
  bool exists(const ElementRef& node);

  /// Hints that the node's arcs may be needed soon, and are worth adding to the next round trip.
  void expect(Side side, NodeId node) {
    if (hasRoundTrips_ && !cache_.has(side, node)) expected_[side].push_back(node);
  }
  bool gainsFromHints() const { return hasRoundTrips_ && !complete(); }
  /// Reads the arcs of all the nodes at once.
  void readAhead(Side side, std::vector<NodeId> nodes);
  /// The same in two steps, for nodes that differ. Both sides may probe() at the same time, each on
  /// its own connection. Then the statement's thread calls finishProbe() for each.
  void probe(Side side, std::span<const NodeId> nodes, Connection& connection);
  void finishProbe(Side side);

  /// Reads all arcs in one scan, which makes the store complete.
  void loadAll();
  /// Gives the same arcs to `take` a few at a time, each edge once from its source to its
  /// destination, and keeps only the ids of their nodes. For a store that holds no arcs.
  void scanWithoutKeeping(const std::function<void(const DecodedArcs&)>& take);
  /// Whether loadAll() would leave room in the budget for a search.
  bool canLoadAll() const;
  /// See ScanPolicy::expectMore().
  void expectMore(double times) { policy_.expectMore(times); }

  /// Stores with the same key read the same arcs from the same rows.
  std::string key() const;
  /// Starts from what an earlier statement read. Up to `mostKept` bytes may be kept for the next.
  void restore(SavedArcs saved, std::size_t mostKept);
  /// Gives up the arcs, if they are safe to keep and likely to be needed again.
  std::optional<SavedArcs> release();

 private:
  /// The state between probe() and finishProbe(), on cache lines that no other thread writes.
  struct alignas(64) Probe {
    std::vector<NodeId> nodes;
    ArcRows rows;
    std::int64_t statements = 0;
  };

  void fetch(Side side, NodeId node);
  /// Adds the arcs of all edges to `decoded`, and calls `afterBatch` after every few.
  void scan(DecodedArcs& decoded, const std::function<void()>& afterBatch);
  void decode(ArcRows& rows, DecodedArcs& decoded);
  std::vector<const TableInfo*> tables() const;
  /// Makes the store complete with the unconfirmed lists, or else drops them.
  void confirm();
  void account();

  ArcSource& source_;
  Context& context_;
  GraphStatistics graph_;
  SearchCounters& counters_;
  bool hasRoundTrips_;
  AdjacencyCache cache_;
  ScanPolicy policy_;
  /// As in SavedArcs.
  std::optional<Census> census_;
  std::optional<AdjacencyCache::Lists> unconfirmed_;
  /// What was probed before confirm() succeeded. Labels still point into it.
  AdjacencyCache::Lists retired_;
  /// Whether the evaluator has decided any arc. Its result may depend on more than key() tells.
  bool evaluated_ = false;

  PerSide<std::vector<KeyedQuery>> queries_;
  /// For an edge table with no index beside others that have one.
  PerSide<std::vector<std::unique_ptr<Lookup>>> lookups_;
  PerSide<Probe> probes_;
  PerSide<std::vector<NodeId>> expected_;
  Reservation memory_;
};

}  // namespace wend
