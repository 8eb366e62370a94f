// The arcs that a statement has read, so that it reads none twice.
#pragma once

#include <memory>
#include <span>

#include "runtime/search/arcs/adjacency_cache.hpp"
#include "runtime/search/arcs/arc_source.hpp"

namespace wend {

/// An arc stays where it is for as long as the store lives. Once the store is complete nothing in
/// it changes, and any thread may read it.
class ArcStore {
 public:
  ArcStore(ArcSource& source, const GraphStatistics& graph, SearchCounters& counters);

  NodeIds& ids() { return held_.ids; }
  EdgeId edgeId(const ElementRef& edge);
  ElementRef edgeOf(const Arc& arc) const;

  /// Reads them if need be. Throws the fault of any of them, such as a bad cost.
  std::span<const Arc> arcs(Side side, NodeId node) {
    const std::vector<Run>& runs = held_.runs[shelf(side)];
    if (node < runs.size() && runs[node].status == Status::Read) {
      return {runs[node].first, runs[node].count};
    }
    return fetch(side, node);
  }
  /// Those read so far, with no word of any fault.
  std::span<const Arc> knownArcs(Side side, NodeId node) const {
    const std::vector<Run>& runs = held_.runs[shelf(side)];
    if (node >= runs.size()) return {};
    return {runs[node].first, runs[node].count};
  }
  /// Has the processor fetch where the arcs of `later` are, and the arcs of `soon`. Both were read.
  /// GCC drops a call of a function that does nothing else, unless it is inlined first.
  [[gnu::always_inline]] void prefetch(Side side, NodeId soon, NodeId later) const {
    const std::vector<Run>& runs = held_.runs[shelf(side)];
    if (std::max(soon, later) >= runs.size()) return;
    __builtin_prefetch(&runs[later]);
    __builtin_prefetch(runs[soon].first);
    __builtin_prefetch(runs[soon].first + runs[soon].count);
  }
  /// Hints that the node's arcs may be wanted soon, and are worth adding to a round trip.
  void expect(Side side, NodeId node);

  /// Reads the arcs of all the nodes at once.
  void readAhead(Side side, std::vector<NodeId> nodes);

  /// Whether a key that an arc leads to is a node's.
  bool exists(const ElementRef& node);

  /// Reading in two steps. Both sides may take the first at once, each on its own connection.
  void read(Side side, std::span<const NodeId> nodes, Connection& connection);
  void admit(Side side);

  /// Reads all arcs in one scan.
  void loadAll();
  bool complete() const { return held_.complete; }
  /// Whether loadAll() would leave room in the budget for a search.
  bool canLoadAll() const;
  /// Says how many times the work so far is still to come, which may make loadAll() worth while.
  void expectMore(double times) { more_ = times; }
  std::size_t bytes() const { return memory_.bytes(); }

  /// Stores with the same key read the same arcs from the same rows.
  std::string key() const;
  /// Starts from what an earlier statement read. So many bytes may be kept for the next.
  void restore(ArcShelves shelves, std::size_t mostKept);
  /// Gives up the arcs, unless they rest on more than the key, a read was cut short, or they are
  /// unlikely to be wanted again.
  std::optional<ArcShelves> release();

 private:
  using Status = ArcShelves::Status;
  using Run = ArcShelves::Run;
  /// A row of an arc query, taken as far towards an arc as can be done without changing the store.
  /// Keys that are no integers are kept beside it, and it has their places.
  struct RawArc {
    Arc arc;
    NodeId from;
    bool decided;
    bool farIsInteger;
    std::int64_t far;
    const ArcSelect* arm;
  };
  struct alignas(64) Inbox {
    std::vector<NodeId> nodes;
    std::vector<RawArc> arcs;
    List keys;
    std::int64_t statements = 0;
  };
  struct Link {
    NodeId from;
    Arc arc;
  };
  struct Fault {
    NodeId from;
    NodeId to;
    std::exception_ptr error;
  };

  /// Where edges go either way, both sides have the same arcs.
  Side shelf(Side side) const { return undirected_ ? Side::Forward : side; }
  bool has(Side side, NodeId node) const;
  std::span<const Arc> fetch(Side side, NodeId node);
  void parse(NodeId from, const ArcSelect& arm, std::span<Value> row, Inbox& inbox) const;
  void resolve(Inbox& inbox, std::vector<Link>& links, std::vector<Fault>& faults);
  void shelve(Side side, const std::vector<Link>& links, bool asGiven, bool mirrored);
  void blame(Side side, NodeId node, const std::exception_ptr& error);
  void account();
  /// What the probes have cost, as a share of what a scan would.
  double shareOfScan() const;
  bool scanWouldPay() const;

  ArcSource& source_;
  Context& context_;
  GraphStatistics graph_;
  SearchCounters& counters_;
  bool undirected_;
  double more_ = 0;
  /// Whether the statements to come will gain from a scan, as those before would have.
  bool scanIsKept_ = false;
  bool evaluated_ = false;
  bool shelving_ = false;

  ArcShelves held_;
  PerSide<absl::flat_hash_map<NodeId, std::exception_ptr>> faults_;
  PerSide<std::vector<KeyedQuery>> queries_;
  /// For an arm with no index beside others that have one.
  PerSide<std::vector<std::unique_ptr<Lookup>>> lookups_;
  PerSide<Inbox> inboxes_;
  PerSide<std::vector<NodeId>> expected_;
  Reservation memory_;
};

}  // namespace wend
