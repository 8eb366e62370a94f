// What the build or refresh of a path index works with: the graph's arcs as they now are.
#pragma once

#include <set>

#include "codegen/index/node_table.hpp"
#include "runtime/index/base/stored_index.hpp"
#include "runtime/search/fem/workspace.hpp"

namespace wend {

/// The cheapest edge from one node to another, by their ids in the build's ArcStore.
struct SimpleArc {
  NodeId from = 0;
  NodeId to = 0;
  double cost = 0;
};

/// The node tables at the ends of the source's arcs.
std::set<TableId> nodeTablesOf(const ArcSource& source);

class IndexBuildContext {
 public:
  /// The first three must outlive this. Without `known` statistics, it samples the tables.
  IndexBuildContext(Context& shared, const IndexRule& rule, StoredIndex& built,
                    const std::optional<GraphStatistics>& known = {});

  Context& context;
  StoredIndex& index;
  Elements elements;
  ArcSource source;
  SearchCounters counters;
  SearchSpace space;

  Connection& connection() const { return context.connection; }
  NodeIds& ids() const { return space.store().ids(); }
  NodeTable nodeTable() const;

  /// Every node of the tables that the arcs touch.
  Generator<ElementRef> nodes();
  /// Both leave out loops, sort by the ends, throw on a bad cost, and note the types of the costs.
  std::vector<SimpleArc> allArcs();
  std::vector<SimpleArc> arcsAround(const RefSet& nodes);
  /// In place of allArcs(), for a build that searches the arcs: makes the store complete.
  void loadArcs();
  /// Frees the store, and gives what the ids of the arcs stand for.
  NodeRefs dropStore();

  void noteCostType(bool fractional) {
    (fractional ? index.facts.floats : index.facts.integers) = true;
  }
  /// After a repair, adds the scale of the costs that were read to the facts. Returns false if the
  /// new costs are numbers and the old ones durations, or the reverse. Only a build can tell
  /// whether all have changed or the two are now mixed.
  bool noteScale();
  /// Adds the rows to one of the index's tables, and counts them. The two numbers are for progress.
  void load(const std::string& table, const std::vector<ColumnType>& columns, Generator<List> rows,
            std::size_t expected, std::size_t done = 0);
  void remove(const KeyedQuery& removal, const List& keys);
  /// Runs the statement that indexes a table once it is filled.
  void finish(const std::string& table, const SqlStatement& indexing);

 private:
  Reservation memory_;
};

}  // namespace wend
