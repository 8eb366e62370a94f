#include "runtime/index/hierarchy/elimination_tree.hpp"

#include <algorithm>
#include <utility>

namespace wend {
namespace {

constexpr Rank kRanksBetweenChecks = 4096;

/// The elimination tree of the ranks below the core.
///
/// Invariant: a parent is above its child. The roots have the parent `contracted_`.
class EliminationTree {
 public:
  /// By Liu's algorithm: a node is the parent of the roots so far of its lower neighbours.
  EliminationTree(const Subgraph& graph, std::vector<std::uint32_t> nodes, Rank contracted)
      : graph_(graph),
        nodes_(std::move(nodes)),
        ranks_(ranksOf(nodes_)),
        contracted_(contracted),
        parents_(contracted, contracted) {
    std::vector<Rank> ancestors(contracted, kNoRank);  // They shorten the way to a root.
    for (Rank rank = 0; rank < contracted; ++rank) {
      for (const LocalId neighbour : graph.neighbours[nodes_[rank]]) {
        for (Rank lower = ranks_[neighbour]; lower < rank;) {
          if (ancestors[lower] == kNoRank) parents_[lower] = rank;
          lower = std::exchange(ancestors[lower], rank);
        }
      }
    }
  }

  /// Any order in which children come before their parents gives the same arcs.
  void putInPostorder() {
    std::vector<Rank> sizes(contracted_ + 1, 1);
    for (Rank rank = 0; rank < contracted_; ++rank) sizes[parents_[rank]] += sizes[rank];
    // Each node's subtrees are laid out downwards from it.
    std::vector<Rank> lowest(contracted_ + 1, contracted_);
    std::vector<Rank> parents(contracted_);
    for (Rank old = contracted_; old-- > 0;) {
      const Rank parent = parents_[old];
      const Rank rank = lowest[old] = ranks_[nodes_[old]] = lowest[parent] - 1;
      lowest[parent] -= sizes[old];
      parents[rank] = parent == contracted_ ? contracted_ : ranks_[nodes_[parent]];
    }
    parents_ = std::move(parents);
    for (LocalId node = 0; node < ranks_.size(); ++node) nodes_[ranks_[node]] = node;
  }

  /// Calls `add(rank, head)` for each arc, by rising heads, for as long as `goesOn()`. A node hands
  /// its heads on to its parent, so the nodes with an arc to a head are those on the ways up the
  /// tree from the head's lower neighbours.
  template <class Add, class GoesOn>
  void forEachArc(const Add& add, const GoesOn& goesOn, const Interrupt& interrupt) const {
    std::vector<Rank> lastHeads(contracted_, kNoRank);
    for (Rank head = 0; head < nodes_.size() && goesOn(); ++head) {
      if (head % kRanksBetweenChecks == 0) interrupt.check();
      const Rank end = std::min(head, contracted_);
      for (const LocalId neighbour : graph_.neighbours[nodes_[head]]) {
        for (Rank rank = ranks_[neighbour]; rank < end && lastHeads[rank] != head;
             rank = parents_[rank]) {
          lastHeads[rank] = head;
          add(rank, head);
        }
      }
    }
  }

  std::vector<std::uint32_t> takeNodes() && { return std::move(nodes_); }

 private:
  const Subgraph& graph_;
  std::vector<std::uint32_t> nodes_;
  std::vector<Rank> ranks_;
  Rank contracted_;
  std::vector<Rank> parents_;
};

}  // namespace

std::vector<Rank> ranksOf(const std::vector<std::uint32_t>& nodes) {
  std::vector<Rank> ranks(nodes.size());
  for (Rank rank = 0; rank < ranks.size(); ++rank) ranks[nodes[rank]] = rank;
  return ranks;
}

std::optional<NodeOrder> contract(const Subgraph& graph, std::vector<std::uint32_t> nodes,
                                  Rank contracted, ContractionAllowance allowance,
                                  const Interrupt& interrupt) {
  assert(contracted <= nodes.size() && nodes.size() == graph.size());
  EliminationTree tree(graph, std::move(nodes), contracted);
  tree.putInPostorder();

  std::vector<Rank> degrees(contracted);
  std::size_t arcs = 0;
  std::size_t triangles = 0;
  const auto count = [&](Rank rank, Rank /*head*/) {
    ++arcs;
    triangles += degrees[rank]++;
  };
  const auto isAllowed = [&] {
    return arcs <= std::min(allowance.arcs, PackedLists::kMostItems) &&
           static_cast<double>(triangles) <= allowance.triangles;
  };
  tree.forEachArc(count, isAllowed, interrupt);
  if (!isAllowed()) return std::nullopt;

  PackedLists heads = PackedLists::grouped(
      degrees, [&](const auto& add) { tree.forEachArc(add, isAllowed, interrupt); });
  return NodeOrder{std::move(tree).takeNodes(), std::move(heads)};
}

}  // namespace wend
