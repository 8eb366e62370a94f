#include "planner/graph_resolver.hpp"

#include <fmt/core.h>
#include <functional>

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
  return table.columns[*found];
}

/// A column of bytes can be a key, and can hold SQLite's binary JSON, but is no property.
bool holdsBytes(const Column& column) {
  return column.type == ColumnType::Unreadable && (!column.strict || column.sqlType == "bytea");
}

const Column& requireReadable(const Column& column, const ast::Name& at) {
  if (column.type != ColumnType::Unreadable) return column;
  refuse(at, fmt::format("wend cannot read column `{}`, of type {}", column.name, column.sqlType),
         "leave it out, or convert it in a view");
}

/// In SQLite a column of any type may hold JSON, as text or in its binary form.
Column findJsonColumn(const TableInfo& table, const ast::Name& name) {
  Column column = findColumn(table, name);
  if (!column.strict) column.type = ColumnType::Json;
  return requireReadable(column, name);
}

Columns findKey(const TableInfo& table, const std::vector<ast::Name>& names) {
  Columns columns;
  for (const ast::Name& name : names) {
    const Column& column = columns.emplace_back(findColumn(table, name));
    if (!holdsBytes(column)) requireReadable(column, name);
    if (column.type == ColumnType::Json || column.type == ColumnType::Boolean) {
      refuse(name,
             fmt::format("column `{}`, of type {}, cannot be a key", name.text, column.sqlType),
             "keys are integers, text, UUIDs or bytes");
    }
  }
  return columns;
}

class Resolver {
 public:
  Resolver(const ast::CreateGraph& definition, const TableLookup& lookup, const KeyRules& keyRules)
      : definition_(definition), lookup_(lookup), keyRules_(keyRules) {}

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
    if (definition_.nodeTables.empty()) defineImplicitNodes();
    // Properties come last, since a column reads differently once it is known to be a key.
    for (std::size_t i = 0; i < definition_.nodeTables.size(); ++i) {
      exposeProperties(definition_.nodeTables[i], graph_.nodeTables[i], keysOfNodes(i));
    }
    for (EdgeTable& edges : graph_.edgeTables) {
      Columns keys = edges.key;
      append(keys, edges.source.columns);
      append(keys, edges.destination.columns);
      exposeProperties(definition_.edgeTables[edges.id()], edges, keys);
    }
    return std::move(graph_);
  }

 private:
  ElementTable resolveTable(const ast::ElementTable& syntax, std::size_t id, bool onlyOfItsKind) {
    ElementTable table;
    table.info = lookup_(syntax.schema, syntax.table);
    const TableInfo& info = *table.info;
    table.utf8 = info.utf8;
    table.key = asKey(syntax.key.empty() ? info.primaryKey : findKey(info, syntax.key));
    if (table.key.empty() && !syntax.source.columns.empty()) table.key = info.physicalId;
    if (table.key.empty()) {
      refuse(syntax.table, fmt::format("`{}` has no primary key", info.name.toString()),
             "name the columns that identify a row: KEY (id)");
    }
    table.locator = table.key;
    if (syntax.dynamicLabel) {
      table.dynamicLabel =
          requireReadable(findColumn(info, *syntax.dynamicLabel), *syntax.dynamicLabel);
    }
    if (syntax.dynamicProperties) {
      table.dynamicProperties = findJsonColumn(info, *syntax.dynamicProperties);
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
    table.shape = std::make_shared<const ElementShape>(std::move(shape));
    return table;
  }

  Columns asKey(Columns columns) const {
    for (Column& column : columns) {
      column = keyRules_.asKey(std::move(column));
      column.isKey = true;
      // A key passes through scratch tables, where an origin would be lost on some plans only.
      column.origin = TextOrigin::Plain;
    }
    return columns;
  }

  /// The key of a node table, and whatever else edges point to in it.
  Columns keysOfNodes(std::size_t table) const {
    Columns keys = graph_.nodeTables[table].key;
    for (const DirectedEdgeTable& directed : graph_.directedTables({}, Direction::Either)) {
      if (directed.near().nodeTable == table) append(keys, directed.near().referenced);
    }
    return keys;
  }

  /// A key shows as the same value under id() and as a property.
  Column asProperty(const Column& column, const Columns& keys) const {
    if (!contains(keys, column) || column.type == ColumnType::Json) return column;
    Column property = asKey({column}).front();
    property.origin = column.origin;
    return property;
  }

  void exposeProperties(const ast::ElementTable& syntax, ElementTable& table,
                        const Columns& keys) const {
    ElementShape shape = *table.shape;
    if (!syntax.properties) {
      for (const Column& column : table.info->columns) {
        const Column property = asProperty(column, keys);
        if (property.type == ColumnType::Unreadable || column == table.dynamicProperties) continue;
        table.properties.push_back(property);
      }
      shape.properties = namesOf(table.properties);
    }
    for (const ast::ExposedColumn& exposed : syntax.properties
                                                 ? std::span(*syntax.properties)
                                                 : std::span<const ast::ExposedColumn>()) {
      const ast::Name& name = exposed.alias ? *exposed.alias : exposed.column;
      if (contains(shape.properties, name.text)) {
        refuse(name, fmt::format("the property `{}` is listed twice", name.text));
      }
      const Column property = asProperty(findColumn(*table.info, exposed.column), keys);
      table.properties.push_back(requireReadable(property, exposed.column));
      shape.properties.push_back(name.text);
    }
    table.shape = std::make_shared<const ElementShape>(std::move(shape));
  }

  void addEdgeTable(const ast::ElementTable& syntax) {
    if (syntax.labels.size() + (syntax.dynamicLabel ? 1 : 0) > 1) {
      refuse(syntax.labels.back(), "an edge has one type, so an edge table takes one label");
    }
    EdgeTable table{
        resolveTable(syntax, graph_.edgeTables.size(), definition_.edgeTables.size() == 1)};
    const TableInfo& info = *table.info;
    // A unique index allows any number of nulls.
    const bool keyFindsRow = info.isUnique(table.key) && info.canProbe(table.key) &&
                             allOf(table.key, std::mem_fn(&Column::notNull));
    if (!info.physicalId.empty() && (info.physicalIdInIndexes || !keyFindsRow)) {
      table.locator = asKey(info.physicalId);
    }
    if (!info.isUnique(table.locator)) {
      for (Column& column : table.locator) column.exact = column.lenient;
    }

    table.source = resolveEnd(info, syntax.source);
    table.destination = resolveEnd(info, syntax.destination);
    graph_.edgeTables.push_back(std::move(table));
  }

  EdgeEnd resolveEnd(const TableInfo& edges, const ast::EdgeEnd& syntax) {
    EdgeEnd end;
    end.columns = asKey(findKey(edges, syntax.columns));
    const ElementTable& nodes = nodeTableOf(syntax, end.columns);
    end.nodeTable = nodes.id();
    end.referenced =
        syntax.referenced.empty() ? nodes.key : asKey(findKey(*nodes.info, syntax.referenced));
    if (end.referenced.size() != end.columns.size()) {
      refuse(syntax.columns.front(),
             fmt::format("this end has {}, but the nodes' key has {}",
                         counted(std::ssize(end.columns), "column"), end.referenced.size()));
    }
    for (std::size_t i = 0; i < end.columns.size(); ++i) {
      requireComparable(end.columns[i], end.referenced[i], syntax.columns[i]);
    }
    if (nodes.implicit()) {
      end.spellsKey = end.certain = true;
      return end;
    }
    end.spellsKey = end.referenced == nodes.key;
    for (std::size_t i = 0; i < end.columns.size(); ++i) {
      end.spellsKey = pointAt(end.columns[i], end.referenced[i]) && end.spellsKey;
    }
    // A foreign key promises an equal key, which need not be spelt the same.
    end.certain = end.spellsKey && nodes.info->isUnique(nodes.key) &&
                  anyOf(edges.foreignKeys, [&](const ForeignKey& key) {
                    return key.target == nodes.info->name && key.columns == namesOf(end.columns) &&
                           key.referenced == namesOf(nodes.key);
                  });
    return end;
  }

  /// Notes in both columns which indexes can serve their join. Says whether the end always spells
  /// the key as the key does.
  bool pointAt(Column& end, Column& key) const {
    if (key.collation.folds && end.collation != key.collation) {
      end.collation = key.collation;
      end.hasKeyCollation = true;
    }
    const EndMatch match = keyRules_.match(end, key);
    end.probeable = end.probeable && match.findsEdges;
    key.probeable = key.probeable && match.findsNode;
    return match.sameSpelling;
  }

  /// With no node table to say which values mean one node, only equal values do. One lenient end
  /// is enough to need care, since its values are looked for at all the others.
  void defineImplicitNodes() {
    ElementTable& nodes = graph_.nodeTables.front();
    nodes.utf8 = graph_.edgeTables.front().utf8;
    for (std::size_t i = 0; i < nodes.key.size(); ++i) {
      std::vector<Column*> ends;
      for (EdgeTable& table : graph_.edgeTables) {
        ends.push_back(&table.source.columns[i]);
        ends.push_back(&table.destination.columns[i]);
      }
      keyRules_.unify(ends);
      const bool lenient = anyOf(ends, [&](const Column* end) {
        return end->lenient || end->collation != ends.front()->collation;
      });
      for (Column* end : ends) end->exact = lenient;
      nodes.key[i].type = ends.front()->type;
    }
    nodes.locator = nodes.key;
    // A key of several columns is the list `id`, which is no column.
    if (nodes.key.size() == 1) nodes.properties = nodes.key;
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
    return nodes;
  }

  const ast::CreateGraph& definition_;
  const TableLookup& lookup_;
  const KeyRules& keyRules_;
  Graph graph_;
  std::vector<std::string> aliases_;
};

}  // namespace

Graph resolveGraph(const ast::CreateGraph& definition, const TableLookup& lookup,
                   const KeyRules& keyRules) {
  return Resolver(definition, lookup, keyRules).resolve();
}

}  // namespace wend
