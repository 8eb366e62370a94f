#include "planner/graph.hpp"

#include <functional>

#include "core/utility.hpp"

namespace wend {
namespace {

const Column* columnOf(const TableIndex::Part& part, std::span<const Column> columns) {
  return findIf(columns, [&](const Column& column) { return column.name == part.column; });
}

}  // namespace

bool TableInfo::canProbe(std::span<const Column> by) const {
  if (!allOf(by, std::mem_fn(&Column::probeable))) return false;
  if (opaque || std::ranges::equal(by, physicalId)) return true;
  return anyOf(indexes, [&](const TableIndex& index) {
    if (index.parts.size() < by.size() && !index.unique) return false;
    const auto leading = std::span(index.parts).first(std::min(by.size(), index.parts.size()));
    return allOf(leading, [&](const TableIndex::Part& part) {
      const Column* column = columnOf(part, by);
      return column != nullptr && column->collation == part.collation;
    });
  });
}

bool TableInfo::isUnique(std::span<const Column> by) const {
  // A collation that folds may join two values which an index under another one keeps apart.
  const auto folds = [](const Column& column) { return column.collation.folds && !column.exact; };
  if (std::ranges::equal(by, physicalId) && !anyOf(by, folds)) return true;
  return anyOf(indexes, [&](const TableIndex& index) {
    return index.unique && allOf(index.parts, [&](const TableIndex::Part& part) {
             const Column* column = columnOf(part, by);
             return column != nullptr && (!folds(*column) || column->collation == part.collation);
           });
  });
}

const Column* ElementTable::column(std::string_view property) const {
  const auto found = shape->find(property);
  return found && *found < properties.size() ? &properties[*found] : nullptr;
}

bool ElementTable::alwaysHas(std::string_view label) const {
  return contains(shape->labels, label);
}

std::vector<DirectedEdgeTable> Graph::directedTables(std::span<const std::string> types,
                                                     Direction direction) const {
  std::vector<DirectedEdgeTable> result;
  for (const EdgeTable& table : edgeTables) {
    if (!types.empty() && !anyOf(types, [&](const auto& type) { return table.mayHave(type); })) {
      continue;
    }
    if (direction != Direction::In) result.push_back({&table, true});
    if (direction != Direction::Out) result.push_back({&table, false});
  }
  return result;
}

std::vector<const ElementTable*> Graph::tables(bool ofEdges) const {
  std::vector<const ElementTable*> all(ofEdges ? edgeTables.size() : nodeTables.size());
  for (std::size_t i = 0; i < all.size(); ++i) all[i] = ofEdges ? &edgeTables[i] : &nodeTables[i];
  return all;
}

bool Graph::canProbe(const ElementTable& nodes, std::span<const Column> by) const {
  if (!nodes.implicit()) return nodes.info->canProbe(by);
  return allOf(directedTables({}, Direction::Either), [&](const DirectedEdgeTable& directed) {
    return directed.near().nodeTable != nodes.id() ||
           directed.table->info->canProbe(directed.near().columns);
  });
}

bool Graph::canProbe(const DirectedEdgeTable& directed) const {
  const auto canJoin = [&](const EdgeEnd& end) {
    const ElementTable& nodes = nodeTables[end.nodeTable];
    return nodes.implicit() ||
           (nodes.info->canProbe(end.referenced) && nodes.info->canProbe(nodes.key));
  };
  return directed.table->info->canProbe(directed.near().columns) && canJoin(directed.near()) &&
         canJoin(directed.far());
}

}  // namespace wend
