#include "runtime/index/base/stored_arcs.hpp"

namespace wend {
namespace {

Graph graphOfRanks() {
  ElementTable ranks{std::make_shared<const ElementShape>()};
  ranks.key = ranks.locator = {{"rank", ColumnType::Integer, {}, true, true}};
  return {{}, {ranks}};
}

}  // namespace

ArcTable arcTableOf(const Context& context, const StoredIndex& index) {
  if (index.kind == IndexKind::Hierarchy) {
    return {context.dialect(), index.arcTable(), ArcTable::Form::Core,
            KeyLayout::ofNodes(graphOfRanks())};
  }
  return {context.dialect(), index.arcTable(),
          index.kind == IndexKind::Segments ? ArcTable::Form::Segments : ArcTable::Form::Partitions,
          KeyLayout::ofNodes(context.graph)};
}

StoredArcs storedArcs(const ArcSource& source, const StoredIndex& index, bool reversed,
                      std::optional<PerSide<RefSet>> masked) {
  const bool byRank = index.kind == IndexKind::Hierarchy;
  StoredArcs stored{byRank ? graphOfRanks() : source.graph(), {}, std::move(masked)};
  std::vector<EdgeTable>& tables = stored.graph.edgeTables;
  if (!stored.masked) tables.clear();
  const std::set<TableId> ends = byRank ? std::set<TableId>{0} : nodeTablesOf(source);
  for (const TableId from : ends) {
    for (const TableId to : ends) {
      tables.push_back(ArcTable::poseAsEdges(static_cast<TableId>(tables.size()), from, to));
    }
  }
  const ArcTable table = arcTableOf(source.context(), index);
  for (const EdgeTable& edges : tables) {
    if (!edges.implicit()) continue;
    for (const Side side : kSides) {
      stored.arms[side].push_back(table.select({&edges, (side == Side::Forward) != reversed}));
    }
  }
  return stored;
}

std::set<TableId> nodeTablesOf(const ArcSource& source) {
  std::set<TableId> tables;
  for (const ArcSelect& arcs : source.arms(Side::Forward)) {
    tables.insert({arcs.arm.near().nodeTable, arcs.arm.far().nodeTable});
  }
  return tables;
}

}  // namespace wend
