#include "codegen/index/arc_table.hpp"

#include "codegen/index/node_table.hpp"
#include "core/utility.hpp"

namespace wend {
namespace {

Sql endOf(bool near) { return near ? Sql("near") : Sql("far"); }

/// What the arcs are sorted by, from one end.
SqlList orderOf(const ArcTable& table, bool along) {
  SqlList columns = table.nodes.names(endOf(along));
  if (table.form == ArcTable::Form::Partitions) columns.emplace_back("part");
  append(columns, table.nodes.names(endOf(!along)));
  return columns;
}

KeyedQuery lookUp(const ArcTable& table, const SqlList& columns, const ColumnRefs& key,
                  const std::vector<ColumnType>& types) {
  const KeyedSelect select{{qualified("s", columns), {sql("{} s", Sql::name(table.name))}}, key};
  return keyedQuery(table.dialect, {select}, types, true);
}

}  // namespace

std::vector<ColumnType> ArcTable::columns() const {
  std::vector<ColumnType> types = nodes.types();
  append(types, nodes.types());
  types.push_back(ColumnType::Float);
  append(types, form == Form::Segments ? nodes.types() : std::vector{ColumnType::Integer});
  return types;
}

SqlStatement ArcTable::create() const {
  const Sql last = form == Form::Segments
                       ? Sql(nodes.definitions("via", dialect))
                       : sql("{} {}", form == Form::Core ? Sql("via") : Sql("part"),
                             dialect.typeName(ColumnType::Integer));
  return sql("CREATE TABLE {} ({}, {}, cost {}, {}, PRIMARY KEY ({})){}", Sql::name(name),
             nodes.definitions("near", dialect), nodes.definitions("far", dialect),
             dialect.typeName(ColumnType::Float), last, orderOf(*this, true),
             dialect.clusteredTable())
      .render(dialect);
}

SqlStatement ArcTable::indexFarEnds() const {
  return sql("CREATE INDEX {} ON {} ({}, cost{})", Sql::name(name + "_in"), Sql::name(name),
             orderOf(*this, false), form == Form::Core ? Sql(", via") : Sql())
      .render(dialect);
}

KeyedQuery ArcTable::remove(bool along) const {
  return keyedDelete(dialect, name, nodes.refs(Sql::name(name), endOf(along), dialect));
}

KeyedQuery ArcTable::neighbours(bool along) const {
  std::vector<ColumnType> types = nodes.types();
  types.push_back(ColumnType::Float);
  return lookUp(*this, concatenated({nodes.names(endOf(!along)), {Sql("cost")}}),
                nodes.refs("s", endOf(along), dialect), types);
}

KeyedQuery ArcTable::vias() const {
  ColumnRefs ends = nodes.refs("s", "near", dialect);
  append(ends, nodes.refs("s", "far", dialect));
  return lookUp(*this, nodes.names("via"), ends, nodes.types());
}

EdgeTable ArcTable::poseAsEdges(TableId id, TableId from, TableId to) {
  EdgeTable table;
  table.shape = std::make_shared<const ElementShape>(ElementShape{id});
  table.locator = {{"via", ColumnType::Integer, {}, true, true}};
  table.source.nodeTable = from;
  table.destination.nodeTable = to;
  return table;
}

ArcSelect ArcTable::select(const DirectedEdgeTable& directed) const {
  ArcSelect arcs{directed};
  Select& select = arcs.body.select;
  select.from = {sql("{} s", Sql::name(name))};
  arcs.body.key = nodes.keyOf(directed.near().nodeTable,
                              nodes.refs("s", endOf(directed.along), dialect), select.where);
  arcs.far = dialect.readAll(nodes.keyOf(
      directed.far().nodeTable, nodes.refs("s", endOf(!directed.along), dialect), select.where));
  arcs.locator = {form == Form::Core ? Sql("s.via") : Sql("0")};
  // Whether a total is a float is for the index as a whole to say.
  arcs.cost = "s.cost";
  arcs.costType = ColumnType::Integer;
  arcs.fractional = "FALSE";
  if (form == Form::Partitions) arcs.part = "s.part";
  return arcs;
}

}  // namespace wend
