#include "planner/graph_resolver.hpp"

#include <fmt/core.h>

#include "core/strings.hpp"
#include "core/utility.hpp"

namespace wend {
namespace {

[[noreturn]] void refuse(const ast::Name& at, const std::string& message, std::string hint = {}) {
  throw Error(ErrorKind::Semantic, message, at.position, std::move(hint));
}

std::vector<std::string> namesOf(const Columns& columns) {
  std::vector<std::string> names;
  for (const Column& column : columns) names.push_back(column.name);
  return names;
}

const Column& findColumn(const TableInfo& table, const ast::Name& name) {
  const std::vector<std::string> names = namesOf(table.columns);
  // An unquoted name is folded to lower case first, as PostgreSQL does. In SQLite no two columns
  // differ by case alone, so either look-up finds the same one.
  const auto found = findName(names, name.quoted ? name.text : lowerAscii(name.text));
  if (!found) {
    const std::string nearest = suggest(name.text, names);
    refuse(name, fmt::format("table `{}` has no column `{}`", table.name.toString(), name.text),
           nearest.empty() ? "its columns are " + join(names, ", ") : nearest);
  }
  const Column& column = table.columns[*found];
  if (column.type == ColumnType::Unreadable) {
    refuse(name,
           fmt::format("wend cannot read column `{}`, of type {}", column.name, column.sqlType),
           "leave it out, or convert it in a view");
  }
  return column;
}

Columns findKey(const TableInfo& table, const std::vector<ast::Name>& names) {
  Columns columns;
  for (const ast::Name& name : names) {
    columns.push_back(findColumn(table, name));
    if (columns.back().type == ColumnType::Json || columns.back().type == ColumnType::Boolean) {
      refuse(name,
             fmt::format("column `{}`, of type {}, cannot be a key", name.text,
                         columns.back().sqlType),
             "keys are integers, text or UUIDs");
    }
  }
  return columns;
}

class Resolver {
 public:
  Resolver(const ast::CreateGraph& definition, const TableLookup& lookup)
      : definition_(definition), lookup_(lookup) {}

  Graph resolve() {
    graph_.name = definition_.name.text;
    if (definition_.nodeTables.empty() && definition_.edgeTables.empty()) {
      refuse(definition_.name, "this graph has no tables", "add EDGE TABLES (...)");
    }
    for (const ast::ElementTable& nodes : definition_.nodeTables) {
      graph_.nodeTables.push_back(
          resolveTable(nodes, graph_.nodeTables.size(), definition_.nodeTables.size() == 1));
    }
    for (const ast::ElementTable& edges : definition_.edgeTables) addEdgeTable(edges);
    if (definition_.nodeTables.empty()) keepEndsApart();
    return std::move(graph_);
  }

 private:
  ElementTable resolveTable(const ast::ElementTable& syntax, std::size_t id, bool onlyOfItsKind) {
    ElementTable table;
    table.info = lookup_(syntax.schema, syntax.table);
    const TableInfo& info = *table.info;
    table.key = syntax.key.empty() ? info.primaryKey : findKey(info, syntax.key);
    if (table.key.empty() && !syntax.source.columns.empty()) table.key = info.physicalId;
    if (table.key.empty()) {
      refuse(syntax.table, fmt::format("`{}` has no primary key", info.name.toString()),
             "name the columns that identify a row: KEY (id)");
    }
    table.locator = table.key;
    if (syntax.dynamicLabel) table.dynamicLabel = findColumn(info, *syntax.dynamicLabel);
    if (syntax.dynamicProperties) {
      table.dynamicProperties = findColumn(info, *syntax.dynamicProperties);
    }

    ElementShape shape;
    shape.table = static_cast<TableId>(id);
    const ast::Name& alias = syntax.alias.value_or(syntax.table);
    shape.alias = alias.text;
    if (anyOf(aliases_, [&](const auto& other) { return equalsIgnoringCase(other, alias.text); })) {
      refuse(alias, fmt::format("the graph already has a table named `{}`", alias.text),
             "give one of them another name with AS");
    }
    aliases_.push_back(alias.text);
    for (const ast::Name& label : syntax.labels) addUnique(shape.labels, label.text);
    if (shape.labels.empty() && !table.dynamicLabel) shape.labels = {shape.alias};
    shape.keyIsUniqueInGraph = onlyOfItsKind;
    exposeProperties(syntax, table, shape);
    table.shape = std::make_shared<const ElementShape>(std::move(shape));
    return table;
  }

  static void exposeProperties(const ast::ElementTable& syntax, ElementTable& table,
                               ElementShape& shape) {
    if (!syntax.properties) {
      for (const Column& column : table.info->columns) {
        if (column.type == ColumnType::Unreadable || column == table.dynamicProperties) continue;
        table.properties.push_back(column);
      }
      shape.properties = namesOf(table.properties);
      return;
    }
    for (const ast::ExposedColumn& exposed : *syntax.properties) {
      const ast::Name& name = exposed.alias ? *exposed.alias : exposed.column;
      if (contains(shape.properties, name.text)) {
        refuse(name, fmt::format("the property `{}` is listed twice", name.text));
      }
      table.properties.push_back(findColumn(*table.info, exposed.column));
      shape.properties.push_back(name.text);
    }
  }

  void addEdgeTable(const ast::ElementTable& syntax) {
    if (syntax.labels.size() + (syntax.dynamicLabel ? 1 : 0) > 1) {
      refuse(syntax.labels.back(), "an edge has one type, so an edge table takes one label");
    }
    EdgeTable table{
        resolveTable(syntax, graph_.edgeTables.size(), definition_.edgeTables.size() == 1)};
    const TableInfo& info = *table.info;
    if (!info.physicalId.empty() && (info.physicalIdInIndexes || !info.isUnique(table.key))) {
      table.locator = info.physicalId;
    }
    table.source = resolveEnd(info, syntax.source);
    table.destination = resolveEnd(info, syntax.destination);
    graph_.edgeTables.push_back(std::move(table));
  }

  EdgeEnd resolveEnd(const TableInfo& edges, const ast::EdgeEnd& syntax) {
    EdgeEnd end;
    end.columns = findKey(edges, syntax.columns);
    const ElementTable& nodes = nodeTableOf(syntax, end.columns);
    end.nodeTable = nodes.id();
    end.referenced =
        syntax.referenced.empty() ? nodes.key : findKey(*nodes.info, syntax.referenced);
    if (end.referenced.size() != end.columns.size()) {
      refuse(syntax.columns.front(),
             fmt::format("this end has {}, but the nodes' key has {}",
                         counted(std::ssize(end.columns), "column"), end.referenced.size()));
    }
    for (std::size_t i = 0; i < end.columns.size(); ++i) {
      requireComparable(end.columns[i], end.referenced[i], syntax.columns[i]);
    }
    end.certain = nodes.implicit() ||
                  (end.referenced == nodes.key && anyOf(edges.foreignKeys, [&](const auto& key) {
                     return key.target == nodes.info->name && key.columns == namesOf(end.columns) &&
                            key.referenced == namesOf(nodes.key);
                   }));
    return end;
  }

  /// With no node table to say which values mean one node, only equal values do. One lenient end
  /// is enough, since its values are looked for at all the others.
  void keepEndsApart() {
    std::vector<Column*> ends;
    for (EdgeTable& table : graph_.edgeTables) {
      for (EdgeEnd* end : {&table.source, &table.destination}) {
        for (Column& column : end->columns) ends.push_back(&column);
      }
    }
    if (!anyOf(ends, std::mem_fn(&Column::lenient))) return;
    for (Column* column : ends) column->exact = true;
  }

  static void requireComparable(const Column& own, const Column& key, const ast::Name& at) {
    if (!own.strict || (own.type == ColumnType::Text) == (key.type == ColumnType::Text)) {
      return;
    }
    refuse(at,
           fmt::format("column `{}` is of type {}, but the nodes' key is of type {}", own.name,
                       own.sqlType, key.sqlType),
           "convert one of them in a view");
  }

  const ElementTable& nodeTableOf(const ast::EdgeEnd& syntax, const Columns& columns) {
    if (syntax.nodeTable) return referencedTable(*syntax.nodeTable);
    if (definition_.nodeTables.size() > 1) {
      refuse(syntax.columns.front(), "this end does not say which node table it points to",
             "add REFERENCES table (column)");
    }
    if (graph_.nodeTables.empty()) graph_.nodeTables.push_back(implicitNodes(columns));
    return graph_.nodeTables.front();
  }

  const ElementTable& referencedTable(const ast::Name& name) const {
    std::vector<std::string> aliases;
    std::vector<std::string> tables;
    for (const ast::ElementTable& nodes : definition_.nodeTables) {
      aliases.push_back(nodes.alias.value_or(nodes.table).text);
      tables.push_back(nodes.table.text);
    }
    auto found = findName(aliases, name.text);
    if (!found && std::ranges::count(tables, name.text) <= 1) found = findName(tables, name.text);
    if (found) return graph_.nodeTables[*found];
    refuse(name, fmt::format("`{}` is not one of the graph's vertex tables", name.text),
           aliases.empty() ? "list it under VERTEX TABLES, or leave out REFERENCES"
                           : suggest(name.text, aliases));
  }

  static ElementTable implicitNodes(const Columns& firstEnd) {
    ElementTable nodes;
    nodes.shape = std::make_shared<const ElementShape>(ElementShape{0, "node", {}, {"id"}, true});
    nodes.key = firstEnd;
    for (std::size_t i = 0; i < nodes.key.size(); ++i) {
      nodes.key[i].name = i == 0 ? "id" : fmt::format("id{}", i + 1);
      // SQLite vouches for the type of a rowid, but the other end's column is none.
      if (nodes.key[i].sqlType == "INTEGER") nodes.key[i].strict = false;
    }
    nodes.locator = nodes.key;
    // A key of several columns is the list `id`, which is no column.
    if (nodes.key.size() == 1) nodes.properties = nodes.key;
    return nodes;
  }

  const ast::CreateGraph& definition_;
  const TableLookup& lookup_;
  Graph graph_;
  std::vector<std::string> aliases_;
};

}  // namespace

Graph resolveGraph(const ast::CreateGraph& definition, const TableLookup& lookup) {
  return Resolver(definition, lookup).resolve();
}

}  // namespace wend
