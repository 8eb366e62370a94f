// state=memory: E is SQL, and F and M run in process on arrays.
#pragma once

#include <boost/core/noinit_adaptor.hpp>
#include <functional>

#include "codegen/expansion_sql.hpp"
#include "core/generator.hpp"
#include "runtime/search/arcs/arc_store.hpp"
#include "runtime/search/fem/open_list.hpp"
#include "runtime/search/fem/search_state.hpp"

namespace wend {

class MemoryState final : public SearchState {
 public:
  /// Says which arcs no path may take. It only saves work: the caller must not rely on it.
  using ArcFilter = std::function<bool(const Arc&)>;

  struct Label {
    Arrival arrival;
    std::optional<ElementRef> parent;
    ElementRef edge;
    bool open;
    std::size_t part;
  };

  /// `floors` are the least costs of the parts, or empty.
  MemoryState(Context& context, ArcStore& store, SearchCounters& counters, Labelling labelling,
              std::vector<double> floors, ArcFilter closed);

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
  Generator<Label> labels(Side side);

 private:
  /// Set only for a node with a total, so that a short search in a large store touches few.
  struct Link {
    const Arc* arc;  ///< Null at the root.
    NodeId parent;
    bool fractional;
    bool open;
    std::uint8_t part;  ///< The one to expand next.
  };
  /// On its own cache lines, since each thread writes to one.
  struct alignas(64) Tree {
    std::vector<double> totals;
    std::vector<Link, boost::noinit_adaptor<std::allocator<Link>>> links;
    std::vector<NodeId> labelled;
    OpenList open;
    std::vector<NodeId> frontier;
    std::optional<NodeId> stop;
    Connection* connection = nullptr;

    double totalOf(NodeId node) const { return node < totals.size() ? totals[node] : kInfinity; }
    Total fullTotal(NodeId node) const { return {totals[node], links[node].fractional}; }
  };

  void makeRoom(Tree& tree);
  /// Takes the arcs whose costs are from `low` on, and below `high`.
  void relax(Side side, NodeId node, double low, double high, double ceiling);
  double due(const Tree& tree, NodeId node) const {
    return tree.totals[node] + floors_[tree.links[node].part];
  }

  Context& context_;
  ArcStore& store_;
  SearchCounters& counters_;
  Labelling labelling_;
  /// They begin with 0 and end with infinity.
  std::vector<double> floors_;
  ArcFilter closed_;
  PerSide<Tree> trees_;
  std::optional<std::vector<bool>> watched_;
  Reservation memory_;
};

}  // namespace wend
