// state=memory: E is SQL, and F and M run in process on arrays.
#pragma once

#include <boost/core/noinit_adaptor.hpp>

#include "codegen/expansion_sql.hpp"
#include "core/generator.hpp"
#include "runtime/search/arcs/arc_store.hpp"
#include "runtime/search/fem/closed_arcs.hpp"
#include "runtime/search/fem/open_list.hpp"
#include "runtime/search/fem/search_state.hpp"

namespace wend {

/// Each side has a tree of cheapest known paths. Invariants, for each side:
/// - A node has a finite total if and only if it is in `labelled`, where it is once. Only such a
///   node has a valid TreeNode. So a new search resets what the last one touched, and no more.
/// - Following parents from a labelled node leads to a root, since a label is replaced only by a
///   strictly lower one.
/// - Each open node has an entry in `open` whose total is its due(). Other entries are outdated.
class MemoryState final : public SearchState {
 public:
  /// A node's label, in terms that need no store.
  struct SavedLabel {
    Arrival arrival;
    std::optional<ElementRef> parent;
    ElementRef edge;
    bool open;
    std::size_t part;
  };

  /// `floors` are the least costs of the weight partitions, or empty.
  MemoryState(Context& context, ArcStore& store, SearchCounters& counters, Labelling labelling,
              std::vector<double> floors, ClosedArcs closed);

  void start(Side side, const Start& start) override;
  double radius(Side side) const override { return trees_[side].open.least(); }
  std::size_t openCount(Side side) const override { return trees_[side].open.size(); }
  bool allowTwoThreads() override;
  std::size_t expand(Side side, const Round& round) override;
  void merge(Side side, const Round& round) override;
  void expandAllParts(Side side, double ceiling) override;
  std::vector<Arrival> meet(Side side, double below) override;
  std::vector<Arrival> frontier(Side side) override;
  void watch(const std::vector<ElementRef>* nodes) override;
  Route trail(Side side, const ElementRef& node, std::int64_t edges) override;
  void totals(Side side, std::span<const NodeId> nodes, std::vector<double>& totals) override;
  std::vector<std::pair<NodeId, double>> meetings(Side side, double limit) override;

  /// All of a side's labels, for a move into tables.
  Generator<SavedLabel> labels(Side side);

 private:
  /// Left uninitialized until the node has a total, so that a short search touches little memory.
  struct TreeNode {
    const Arc* arc;  ///< Null at the root.
    NodeId parent;
    bool fractional;
    bool open;
    std::uint8_t part;  ///< The weight partition to expand next.
  };
  /// On its own cache lines, since each thread writes to one.
  struct alignas(64) Tree {
    std::vector<double> totals;
    std::vector<TreeNode, boost::noinit_adaptor<std::allocator<TreeNode>>> nodes;
    std::vector<NodeId> labelled;
    OpenList open;
    std::vector<NodeId> frontier;
    std::optional<NodeId> stop;
    Connection* connection = nullptr;

    double totalOf(NodeId node) const { return node < totals.size() ? totals[node] : kInfinity; }
    Total fullTotal(NodeId node) const { return {totals[node], nodes[node].fractional}; }
  };

  /// Extends the arrays to all nodes that have an id.
  void makeRoom(Tree& tree);
  /// Takes the arcs whose costs are from `low` on, and below `high`.
  void relax(Side side, NodeId node, double low, double high, double ceiling);
  /// The least total that the node's next expansion can give to another.
  double due(const Tree& tree, NodeId node) const {
    return tree.totals[node] + floors_[tree.nodes[node].part];
  }

  Context& context_;
  ArcStore& store_;
  SearchCounters& counters_;
  Labelling labelling_;
  /// They begin with 0 and end with infinity.
  std::vector<double> floors_;
  ClosedArcs closed_;
  PerSide<Tree> trees_;
  std::optional<std::vector<bool>> watched_;
  Reservation memory_;
};

}  // namespace wend
