#include "runtime/index/watch/watch.hpp"

#include "core/utility.hpp"
#include "planner/signatures.hpp"

namespace wend {
namespace {

Watch watchOf(const ElementTable& table, std::vector<Watch::Pointer> pointers,
              std::set<std::string> properties, bool all) {
  Watch watch{table.info.get(), std::move(pointers)};
  for (const Column& column : watch.keyColumns()) addUnique(watch.columns, column);
  if (all) properties.insert(table.shape->properties.begin(), table.shape->properties.end());
  for (const std::string& name : properties) {
    const Column* column = table.column(name);
    if (column == nullptr) continue;
    addUnique(watch.columns, *column);
    watch.properties[name] = column->name;
  }
  for (const auto& column : {table.dynamicLabel, table.dynamicProperties}) {
    if (column) addUnique(watch.columns, *column);
  }
  return watch;
}

bool readsEdgeId(const Expr& expression) {
  return anyPart(expression, [](const Expr& part) {
    return (isCallOf(part, "id") || isCallOf(part, "elementId")) &&
           !isCallOf(part.operands[0], "startNode") && !isCallOf(part.operands[0], "endNode");
  });
}

}  // namespace

Columns Watch::keyColumns() const {
  Columns all;
  for (const Pointer& pointer : pointers) append(all, pointer.columns);
  return all;
}

std::vector<Watch> watchesOf(const Graph& graph, const IndexRule& rule) {
  const PropertiesRead read = propertiesRead(rule);
  const bool readsIds = readsEdgeId(rule.cost) || anyOf(rule.choice.selectors, readsEdgeId);
  std::vector<Watch> watches;
  std::map<TableId, Columns> referenced;
  for (const DirectedEdgeTable& directed :
       graph.directedTables(rule.choice.types, Direction::Out)) {
    std::vector<Watch::Pointer> ends;
    for (const EdgeEnd* end : {&directed.near(), &directed.far()}) {
      const bool implicit = graph.nodeTables[end->nodeTable].implicit();
      ends.push_back({end->columns, end->nodeTable, implicit ? Columns() : end->referenced});
      if (!implicit) append(referenced[end->nodeTable], end->referenced);
    }
    Watch& watch =
        watches.emplace_back(watchOf(*directed.table, std::move(ends), read.ofEdges, read.all));
    if (readsIds) watch.idColumns = directed.table->key;
    for (const Column& column : watch.idColumns) addUnique(watch.columns, column);
  }
  for (const auto& [id, columns] : referenced) {
    const ElementTable& nodes = graph.nodeTables[id];
    Watch& watch = watches.emplace_back(watchOf(nodes, {{nodes.key, id}}, read.ofNodes, read.all));
    for (const Column& column : columns) addUnique(watch.columns, column);
  }
  return watches;
}

}  // namespace wend
