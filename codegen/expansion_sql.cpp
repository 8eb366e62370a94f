#include "codegen/expansion_sql.hpp"

#include "core/utility.hpp"

namespace wend {
namespace {

/// One directed table's arcs from the frontier row `f`, in the columns of the layouts.
struct ArcsOfRow {
  Select select;
  SqlList far;
  SqlList edge;
  Sql cost;
  Sql fractional;
};

ArcsOfRow probed(const Scratch& scratch, const ArcSelect& arcs) {
  const DirectedEdgeTable& directed = arcs.directed;
  ArcsOfRow result{arcs.body.select, scratch.nodes.fill(directed.far().nodeTable, arcs.far),
                   scratch.edges.fill(directed.table->id(), arcs.locator), arcs.cost,
                   arcs.fractional};
  result.select.where = concatenated(
      {scratch.nodes.match(directed.near().nodeTable, arcs.body.key,
                           qualified("f", scratch.nodes.names("node")), scratch.dialect),
       result.select.where});
  if (!arcs.part.empty()) {
    result.select.where.push_back(sql("{} BETWEEN f.lightest AND f.heaviest", arcs.part));
  }
  return result;
}

/// Copies the directed tables that have no index, and gives the way to probe the copy.
ArcsOfRow copied(const Scratch& scratch, const std::vector<const ArcSelect*>& selects,
                 std::vector<SqlStatement>& create) {
  const Dialect& dialect = scratch.dialect;
  const KeyLayout& nodes = scratch.nodes;
  const Sql table = scratch.table("arcs");
  create.push_back(scratch.statement(
      sql("CREATE TEMPORARY TABLE IF NOT EXISTS {} ({}, {}, {}, {}, {})", table,
          nodes.definitions("near", dialect), nodes.definitions("far", dialect),
          scratch.edges.definitions("edge", dialect), scratch.column("cost", ColumnType::Float),
          scratch.column("fractional", ColumnType::Boolean))));
  create.push_back(scratch.truncate("arcs"));
  for (const ArcSelect* arcs : selects) {
    const ArcsOfRow parts = probed(scratch, *arcs);
    Select all = arcs->body.select;
    all.columns =
        concatenated({nodes.fill(arcs->directed.near().nodeTable, dialect.readAll(arcs->body.key)),
                      parts.far,
                      parts.edge,
                      {parts.cost, parts.fractional}});
    create.push_back(sql("INSERT INTO {} {}", table, all.toSql()).render(dialect));
  }
  create.push_back(scratch.statement(
      sql("CREATE INDEX IF NOT EXISTS {}_near ON {} ({})", table, table, nodes.names("near"))));
  return {
      {{},
       {sql("{} c", table)},
       {pairwiseEqual(qualified("c", nodes.names("near")), qualified("f", nodes.names("node")))}},
      qualified("c", nodes.names("far")),
      qualified("c", scratch.edges.names("edge")),
      "c.cost",
      "c.fractional"};
}

}  // namespace

SqlStatement Scratch::statement(const Sql& text, std::vector<ColumnType> columns) const {
  SqlStatement result = text.render(dialect, std::move(columns));
  result.byIndex = true;
  return result;
}

SqlStatement Scratch::deleteAll(const Sql& role) const {
  return statement(sql("DELETE FROM {}", table(role)));
}

SqlStatement Scratch::truncate(const Sql& role) const {
  return dialect.traits().keepsDeadRows ? statement(sql("TRUNCATE {}", table(role)))
                                        : deleteAll(role);
}

Sql Scratch::column(const Sql& name, ColumnType type) const {
  return sql("{} {}", name, dialect.typeName(type));
}

bool Scratch::labelsPrevious() const { return nodes.types() == std::vector{ColumnType::Integer}; }

SqlList frontierLabels(const Scratch& scratch) {
  SqlList labels = scratch.floors.empty() ? SqlList() : SqlList{Sql("lightest"), Sql("heaviest")};
  if (scratch.labelsPrevious()) labels.emplace_back("previous");
  return labels;
}

ExpansionSql expansionSql(const Scratch& scratch, const std::vector<ArcSelect>& selects,
                          const SqlList& labels) {
  const Dialect& dialect = scratch.dialect;
  const KeyLayout& nodes = scratch.nodes;
  const Sql candidates = scratch.table("candidates");
  SqlList shared;
  for (const Sql& label : labels) shared.push_back(scratch.column(label, ColumnType::Integer));
  append(shared, nodes.definitions("node", dialect));
  shared.push_back(scratch.column("total", ColumnType::Float));
  shared.push_back(scratch.column("fractional", ColumnType::Boolean));

  ExpansionSql result;
  result.create = {scratch.statement(sql("CREATE TEMPORARY TABLE IF NOT EXISTS {} ({})",
                                         scratch.table("frontier"), shared)),
                   scratch.statement(sql("CREATE TEMPORARY TABLE IF NOT EXISTS {} ({}, {}, {}, {})",
                                         candidates, shared, nodes.definitions("parent", dialect),
                                         scratch.edges.definitions("edge", dialect),
                                         scratch.column("base", ColumnType::Float)))};
  result.empty = {scratch.deleteAll("frontier"), scratch.deleteAll("candidates")};
  result.emptyAndShrink = {scratch.truncate("frontier"), scratch.truncate("candidates")};

  std::vector<ArcsOfRow> sources;
  std::vector<const ArcSelect*> unindexed;
  for (const ArcSelect& arcs : selects) {
    if (arcs.indexed) {
      sources.push_back(probed(scratch, arcs));
    } else {
      unindexed.push_back(&arcs);
    }
  }
  if (!unindexed.empty()) sources.push_back(copied(scratch, unindexed, result.create));
  const bool summed = scratch.labelling == Labelling::PathTotal;
  const Sql base = summed ? Sql("f.total") : Sql("0");
  for (ArcsOfRow& arcs : sources) {
    // An arc back to the parent improves nothing, and on roads that is more than a third of them.
    // An undecided one stays, since it may be an error.
    if (contains(labels, Sql("previous"))) {
      arcs.select.where.push_back(
          sql("((f.previous = {}) IS NOT TRUE OR {} IS NULL)", arcs.far, arcs.cost));
    }
    arcs.select.columns =
        concatenated({qualified("f", labels),
                      arcs.far,
                      {sql("{} + {}", base, arcs.cost),
                       summed ? sql("f.fractional OR {}", arcs.fractional) : arcs.fractional},
                      qualified("f", nodes.names("node")),
                      arcs.edge,
                      {base}});
    const Sql frontier = scratch.table("frontier");
    result.expand.push_back(scratch.statement(
        sql("INSERT INTO {} {}", candidates, dialect.forEachRow(frontier, arcs.select))));
  }

  std::vector<ColumnType> types(labels.size(), ColumnType::Integer);
  append(types, nodes.types());
  append(types, std::vector{ColumnType::Float, ColumnType::Boolean});
  result.frontier = scratch.statement(sql("SELECT * FROM {}", scratch.table("frontier")), types);
  append(types, nodes.types());
  append(types, scratch.edges.types());
  types.push_back(ColumnType::Float);
  result.undecided =
      scratch.statement(sql("SELECT * FROM {} WHERE total IS NULL", candidates), types);
  return result;
}

}  // namespace wend
