// A maximum flow in which each node has room for one path, and the least cut that it proves.
#pragma once

#include <algorithm>
#include <vector>

#include "runtime/index/hierarchy/subgraph.hpp"

namespace wend {

struct Cut {
  std::vector<LocalId> nodes;
  /// How many nodes the smaller side has.
  std::size_t balance = 0;

  double ratio() const {
    return static_cast<double>(nodes.size()) / static_cast<double>(balance + 1);
  }
};

/// Paths that share no node, from the first nodes of an order, the sources, to the last, the sinks.
/// A node is an entrance and an exit, with room for one path between them.
///
/// Invariant: a path has no source but its first node, which therefore is in `border_`.
class DisjointPaths {
 public:
  /// `order` lists all of the part's nodes. There are no sources or sinks yet.
  DisjointPaths(const Subgraph& part, std::vector<LocalId> order);

  /// Makes so many nodes sources and as many sinks, which is at most half and no fewer than before.
  /// The paths so far still count.
  void widenEnds(LocalId nodes);
  /// Lets sources and sinks change places.
  void reverse();
  /// Adds some paths, and returns false if there are no more.
  bool augment();
  std::size_t count() const { return count_; }
  /// Right after augment() has returned false: of the least cuts, the one nearest to the sources.
  Cut cut() const;

 private:
  enum class Role : std::uint8_t { Between, Source, Sink };
  /// Stands before the first node of a path.
  static constexpr LocalId kStart = kNoLocalId - 1;
  /// How the latest search came to a node's two halves, if it did.
  struct Visit {
    LocalId enteredFrom = kNoLocalId;  ///< The exit of this node, or kStart.
    LocalId leftFrom = kNoLocalId;     ///< The entrance of this node.
  };
  struct Exit {
    LocalId node;
    LocalId tree;  ///< The place in `border_` of the source that it was reached from.
  };

  void enter(LocalId node, LocalId from, LocalId tree);
  void addPathTo(LocalId sink);

  const Subgraph& part_;
  std::vector<LocalId> order_;
  LocalId ends_ = 0;
  std::vector<Role> roles_;
  /// The sources that have a neighbour which is none. No search needs the others.
  std::vector<LocalId> border_;
  /// The node that comes before each on its path, if it is on one.
  std::vector<LocalId> before_;
  std::size_t count_ = 0;
  std::vector<Visit> visits_;
  std::vector<Exit> queue_;
};

}  // namespace wend
