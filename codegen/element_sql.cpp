#include "codegen/element_sql.hpp"

#include "codegen/edge_join.hpp"
#include "codegen/property_index_sql.hpp"
#include "core/utility.hpp"

namespace wend {
namespace {

/// The nodes of a graph of edge tables alone are the values at the ends of its whole edges.
std::vector<KeyedSelect> endsOfEdges(const Dialect& dialect, const Graph& graph, bool byKey) {
  std::vector<KeyedSelect> parts;
  for (const DirectedEdgeTable& directed : graph.directedTables({}, Direction::Either)) {
    const EdgeJoin join(dialect, graph, directed, 0, EdgeJoin::Check::Both);
    KeyedSelect part{join.select(true), byKey ? join.nearKey() : ColumnRefs(), join.opaque()};
    part.select.columns = dialect.readAll(join.nearKey());
    if (!anyOf(parts, [&](const auto& old) { return old.select.toSql() == part.select.toSql(); })) {
      parts.push_back(std::move(part));
    }
  }
  if (parts.size() == 1) parts.push_back(parts.front());  // It takes a UNION to drop duplicates.
  return parts;
}

Select selectNodes(const Dialect& dialect, const ElementTable& nodes, Slot node,
                   std::span<const Expr> conditions) {
  Select select{dialect.readAll(refsTo("n", elementColumns(nodes))),
                {sql("{} n", Sql::name(nodes.info->name))}};
  for (const ColumnRef& part : refsTo("n", nodes.key)) {
    if (!part.column.notNull) select.where.push_back(sql("{} IS NOT NULL", part.text));
  }
  const RowResolver rows = [&](const Expr& part) -> std::optional<RowSource> {
    if (!part.isVariable(node)) return std::nullopt;
    return RowSource{&nodes, [](const Column& column) { return refsTo("n", {column})[0]; }};
  };
  TranslationBudget budget;
  for (const Expr& condition : conditions) {
    const auto translation = translateCondition(condition, dialect, rows);
    if (translation && budget.take(*translation)) select.where.push_back(translation->mayHold());
  }
  return select;
}

SqlStatement selectAll(const Dialect& dialect, const ElementTable& table, const Columns& columns) {
  return sql("SELECT {} FROM {} t", dialect.readAll(refsTo("t", columns)),
             Sql::name(table.info->name))
      .render(dialect, typesOf(columns));
}

}  // namespace

Columns elementColumns(const ElementTable& table) {
  Columns columns = table.key;
  if (table.implicit()) return columns;
  if (table.locator != table.key) append(columns, table.locator);
  append(columns, table.properties);
  if (table.dynamicLabel) columns.push_back(*table.dynamicLabel);
  if (table.dynamicProperties) columns.push_back(*table.dynamicProperties);
  return columns;
}

KeyedQuery nodeQuery(const Dialect& dialect, const Graph& graph, const ElementTable& nodes,
                     const Columns& by, Slot node, std::span<const Expr> conditions) {
  const Columns columns = elementColumns(nodes);
  const bool indexed = !by.empty() && graph.canProbe(nodes, by);
  if (nodes.implicit()) {
    return keyedQuery(dialect, endsOfEdges(dialect, graph, !by.empty()), typesOf(columns), indexed);
  }
  const Select select = selectNodes(dialect, nodes, node, conditions);
  return keyedQuery(dialect, {{select, refsTo("n", by), nodes.info->opaque}}, typesOf(columns),
                    indexed);
}

KeyedQuery nodesByKey(const Dialect& dialect, const Graph& graph, const ElementTable& nodes) {
  const KeyedSelect part{selectNodes(dialect, nodes, 0, {}), refsTo("n", nodes.key),
                         nodes.info->opaque};
  KeyedQuery query =
      keyedQuery(dialect, {part}, typesOf(elementColumns(nodes)), graph.canProbe(nodes, nodes.key));
  addBatch(query, dialect, part);
  return query;
}

KeyedQuery nodesByIndex(const Dialect& dialect, const ElementTable& nodes,
                        const PropertyIndex& index, Slot node, std::span<const Expr> conditions) {
  Select select = selectNodes(dialect, nodes, node, conditions);
  append(select.where, indexedRows(dialect, nodes, index.label, "n"));
  return keyedQuery(dialect,
                    {{select, {indexedProperty(dialect, nodes, index.property, "n").value()}}},
                    typesOf(elementColumns(nodes)), true);
}

KeyedQuery edgesByNode(const Dialect& dialect, const Graph& graph,
                       const DirectedEdgeTable& directed) {
  const bool indexed = graph.canProbe(directed);
  const EdgeJoin join(dialect, graph, directed, 0,
                      indexed ? EdgeJoin::Check::Far : EdgeJoin::Check::Both);
  Columns columns = elementColumns(*directed.table);
  KeyedSelect part = join.byNear(indexed);
  part.select.columns = concatenated(
      {dialect.readAll(EdgeJoin::edgeColumns(columns)), dialect.readAll(join.farKey())});
  append(columns, graph.nodeTables[directed.far().nodeTable].key);
  return keyedQuery(dialect, {part}, typesOf(columns), indexed);
}

KeyedQuery edgesByLocator(const Dialect& dialect, const Graph& graph, const EdgeTable& table) {
  const EdgeJoin join(dialect, graph, {&table, true}, 0, EdgeJoin::Check::Neither);
  Columns columns = elementColumns(table);
  Select select = join.select(false);
  select.columns = concatenated({dialect.readAll(EdgeJoin::edgeColumns(columns)),
                                 dialect.readAll(join.nearKey()), dialect.readAll(join.farKey())});
  bool indexed = table.info->canProbe(table.locator);
  for (const EdgeEnd* end : {&table.source, &table.destination}) {
    const ElementTable& nodes = graph.nodeTables[end->nodeTable];
    append(columns, nodes.key);
    indexed = indexed && (nodes.implicit() || nodes.info->canProbe(end->referenced));
  }
  const KeyedSelect part{select, EdgeJoin::edgeColumns(table.locator), join.opaque()};
  KeyedQuery query = keyedQuery(dialect, {part}, typesOf(columns), indexed);
  addBatch(query, dialect, part);
  return query;
}

SqlStatement allKeysOf(const Dialect& dialect, const ElementTable& table) {
  return selectAll(dialect, table, table.key);
}

SqlStatement allRowsOf(const Dialect& dialect, const ElementTable& table) {
  return selectAll(dialect, table, elementColumns(table));
}

SqlStatement dynamicLabelsOf(const Dialect& dialect, const ElementTable& table) {
  const ColumnRef label = refsTo("t", {table.dynamicLabel.value()})[0];
  // SQLite's JSON may be a blob, which a cast would garble. PostgreSQL's json has no equality.
  const bool asStored = dialect.traits().dynamicTypes;
  const Sql value = asStored ? label.text : sql("CAST({} AS text)", dialect.read(label));
  return sql("SELECT DISTINCT {} FROM {} t", dialect.bytewise(value), Sql::name(table.info->name))
      .render(dialect, {asStored ? label.column.type : ColumnType::Text});
}

KeyedQuery rowsPerLocator(const Dialect& dialect, const ElementTable& table) {
  const ColumnRefs locator = refsTo("t", table.locator);
  SqlList parts;
  for (const ColumnRef& part : locator) parts.push_back(part.text);
  const Select select{{sql("count(*) OVER (PARTITION BY {})", parts)},
                      {sql("{} t", Sql::name(table.info->name))}};
  return keyedQuery(dialect, {{select, locator, table.info->opaque}}, {ColumnType::Integer},
                    table.info->canProbe(table.locator));
}

}  // namespace wend
