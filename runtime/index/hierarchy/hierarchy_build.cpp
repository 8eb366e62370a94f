#include "runtime/index/hierarchy/hierarchy_build.hpp"

#include "runtime/index/hierarchy/customization.hpp"
#include "runtime/index/hierarchy/stored_rows.hpp"

namespace wend {
namespace {

double meanUpwardArcs(RankRows& rows, Rank contracted) {
  std::vector<double> arcs(contracted);
  double mean = 0;
  for (Rank rank = contracted; rank-- > 0;) {
    const Rank parent = rows[rank].parent();
    arcs[rank] =
        static_cast<double>(rows[rank].arcs.size()) + (parent < contracted ? arcs[parent] : 0);
    mean += arcs[rank] / contracted;
  }
  return mean;
}

Generator<List> packedRows(StoredRows& rows, std::size_t count) {
  for (Rank rank = 0; rank < count; ++rank) {
    List row = rows.pack(rank);
    co_yield row;
  }
}

Generator<List> coreRows(const std::vector<CoreArc>& core) {
  for (const auto& [from, to, cost, via] : core) {
    List row = {from, to, cost, via == kNoRank ? Value(-1) : Value(via)};
    co_yield row;
  }
}

}  // namespace

void buildHierarchy(IndexBuildContext& build) {
  Context& context = build.context;
  const std::vector<SimpleArc> edges = build.allArcs();
  const NodeIds ids = build.dropArcs();
  Reservation memory(context.budget, "the build of the index");
  memory.set(ids.bytes());
  NodeOrder order = orderNodes(ids.size(), edges, context.budget, context.interrupt);
  const auto contracted = static_cast<Rank>(order.heads.size());
  HierarchyFacts facts{.ranks = std::ssize(order.nodes),
                       .core = std::ssize(order.nodes) - contracted};
  facts.saveIn(build.index.facts);
  std::size_t shortcuts = 0;
  for (const std::vector<Rank>& heads : order.heads) shortcuts += heads.size();
  memory.add(ids.size() * RankRows::kBytesPerRow + shortcuts * RankRows::kBytesPerShortcut);

  StoredRows rows(build.connection(), build.index, context.graph, StoredRows::For::Change);
  std::vector<CoreArc> core = layOutRows(rows, std::move(order.heads), order.nodes, edges);
  for (Rank rank = 0; rank < ids.size(); ++rank) rows[rank].node = ids[order.nodes[rank]];
  for (Rank rank = 0; rank < contracted; ++rank) {
    context.interrupt.report({"finding shortcuts", rank, contracted});
    customize(rows, rank);
  }
  facts.upwardArcs = meanUpwardArcs(rows, contracted);
  facts.saveIn(build.index.facts);
  const NodeTable& table = rows.table();
  build.connection().run(table.create());
  build.load(table.name, table.columns(), packedRows(rows, ids.size()), ids.size());
  build.finish(table.name, table.indexKeys());
  if (facts.core == 0) return;

  addCoreShortcuts(rows, core, context.budget);
  const ArcTable coreTable = coreTableOf(context.dialect(), build.index);
  build.connection().run(coreTable.create());
  build.load(coreTable.name, coreTable.columns(), coreRows(core), core.size());
  build.finish(coreTable.name, coreTable.indexFarEnds());
}

}  // namespace wend
