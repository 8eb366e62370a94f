#include "runtime/index/hierarchy/hierarchy_build.hpp"

#include "runtime/index/hierarchy/node_order.hpp"
#include "runtime/index/hierarchy/row_builder.hpp"
#include "runtime/index/hierarchy/row_format.hpp"
#include "runtime/index/hierarchy/stored_rows.hpp"

namespace wend {
namespace {

double meanUpwardArcs(const NodeOrder& order) {
  const Rank contracted = order.firstOfCore();
  std::vector<std::uint32_t> arcs(contracted + 1);
  double mean = 0;
  for (Rank rank = contracted; rank-- > 0;) {
    arcs[rank] = static_cast<std::uint32_t>(order.heads[rank].size()) + arcs[order.parentOf(rank)];
    mean += static_cast<double>(arcs[rank]) / contracted;
  }
  return mean;
}

Generator<List> packedRows(RowBuilder& builder, const NodeOrder& order, const NodeRefs& nodes,
                           const NodeTable& table, const Interrupt& interrupt) {
  // A row of many arcs takes long, and the highest rows all have many.
  constexpr std::size_t kArcsWorthCheck = 64;
  List stored;
  for (Rank rank = 0; rank < order.nodes.size(); ++rank) {
    const RankRow& row = builder.next();
    if (row.arcs.size() > kArcsWorthCheck) interrupt.check();
    stored = {rank};
    append(stored, table.nodes.encode(nodes[order.nodes[rank]]));
    stored.emplace_back(packArcs(rank, row.arcs));
    stored.emplace_back(packBasis(rank, row));
    co_yield stored;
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
  const NodeRefs nodes = build.dropStore();
  Reservation memory(context.budget, "the build of the index");
  memory.set(nodes.bytes());
  const NodeOrder order = orderNodes(nodes.size(), edges, context.budget, context.interrupt);
  const HierarchyFacts facts{.ranks = std::ssize(order.nodes),
                             .core = std::ssize(order.nodes) - order.firstOfCore(),
                             .upwardArcs = meanUpwardArcs(order),
                             .hasBlocks = order.firstOfCore() == order.nodes.size()};
  facts.saveIn(build.index.facts);

  RowBuilder builder(order, edges, context.budget);
  const NodeTable table = build.nodeTable();
  build.connection().run(table.create());
  Generator<List> rows = packedRows(builder, order, nodes, table, context.interrupt);
  if (facts.hasBlocks) {
    loadRowsAndBlocks(build, std::move(rows), nodes.size());
  } else {
    build.load(table.name, table.columns(), std::move(rows), nodes.size());
  }
  build.finish(table.name, table.indexKeys());
  if (facts.core == 0) return;

  const std::vector<CoreArc> core = builder.takeCoreArcs();
  const ArcTable coreTable = coreTableOf(context.dialect(), build.index);
  build.connection().run(coreTable.create());
  build.load(coreTable.name, coreTable.columns(), coreRows(core), core.size());
  build.finish(coreTable.name, coreTable.indexFarEnds());
}

}  // namespace wend
