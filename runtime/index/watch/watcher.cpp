#include "runtime/index/watch/watcher.hpp"

#include "core/utility.hpp"

namespace wend {
namespace {

Watch watchOf(const ElementTable& table, std::vector<Watch::Pointer> pointers,
              const std::set<std::string>& properties, bool all) {
  Watch watch{table.info.get(), std::move(pointers)};
  for (const Column& column : watch.keyColumns()) addUnique(watch.columns, column);
  for (const std::string& name : properties) {
    if (const Column* column = table.column(name)) addUnique(watch.columns, *column);
  }
  for (const Column& column : all ? table.properties : Columns()) addUnique(watch.columns, column);
  for (const auto& column : {table.dynamicLabel, table.dynamicProperties}) {
    if (column) addUnique(watch.columns, *column);
  }
  return watch;
}

}  // namespace

Columns Watch::keyColumns() const {
  Columns all;
  for (const Pointer& pointer : pointers) append(all, pointer.columns);
  return all;
}

std::vector<Watch> watchesOf(const Graph& graph, const IndexRule& rule) {
  const PropertiesRead read = propertiesRead(rule);
  std::vector<Watch> watches;
  std::map<TableId, Columns> referenced;
  for (const Arm& arm : graph.arms(rule.choice.types, Direction::Out)) {
    std::vector<Watch::Pointer> ends;
    for (const EdgeEnd* end : {&arm.near(), &arm.far()}) {
      const bool implicit = graph.nodeTables[end->nodeTable].implicit();
      ends.push_back({end->columns, end->nodeTable, implicit ? Columns() : end->referenced});
      if (!implicit) append(referenced[end->nodeTable], end->referenced);
    }
    watches.push_back(watchOf(*arm.table, std::move(ends), read.ofEdges, read.all));
  }
  for (const auto& [id, columns] : referenced) {
    const ElementTable& nodes = graph.nodeTables[id];
    Watch& watch = watches.emplace_back(watchOf(nodes, {{nodes.key, id}}, read.ofNodes, read.all));
    for (const Column& column : columns) addUnique(watch.columns, column);
  }
  return watches;
}

std::unique_ptr<Watcher> Watcher::of(Connection& connection) {
  return connection.dialect().traits().triggersCallFunctions ? postgresWatcher(connection)
                                                             : sqliteWatcher(connection);
}

void Watcher::refuse(const TableInfo& table, std::string_view what) {
  throw Error(
      ErrorKind::Unsupported,
      fmt::format("a path index cannot track changes to `{}`, since it {}", table.name.name, what),
      {}, "declare the graph over ordinary tables, or search without an index");
}

}  // namespace wend
