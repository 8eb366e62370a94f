#include "codegen/arc_sql.hpp"

#include "codegen/edge_join.hpp"
#include "codegen/element_sql.hpp"
#include "core/utility.hpp"

namespace wend {
namespace {

EdgeJoin::Check checkFor(ArcAccess access) {
  switch (access) {
    case ArcAccess::Probe: return EdgeJoin::Check::Near;
    case ArcAccess::Step:
    case ArcAccess::RawScan: return EdgeJoin::Check::Neither;
    default: return EdgeJoin::Check::Both;
  }
}

/// Rows of these columns, and then the cost.
KeyedQuery withCost(const Dialect& dialect, const ArcSelect& arcs, SqlList columns,
                    std::vector<ColumnType> types) {
  KeyedSelect body = arcs.body;
  body.select.columns = std::move(columns);
  body.select.columns.push_back(arcs.cost);
  types.push_back(ColumnType::Float);
  if (arcs.costType == ColumnType::Untyped) {
    body.select.columns.push_back(arcs.fractional);
    types.push_back(ColumnType::Boolean);
  }
  KeyedQuery query = keyedQuery(dialect, {body}, types, arcs.indexed);
  addBatch(query, dialect, body);
  return query;
}

}  // namespace

ArcSelect selectArcs(const Dialect& dialect, const Graph& graph, const DirectedEdgeTable& directed,
                     const ArcRule& rule, ArcAccess access) {
  constexpr std::int64_t kSampledEdges = 128;
  const bool indexed = access != ArcAccess::Scan && access != ArcAccess::RawScan;
  ArcSelect arcs{directed, indexed, access == ArcAccess::RawScan};
  EdgeJoin join(dialect, graph, directed, rule.edge, checkFor(access));
  SqlList guards;
  bool decidable = true;
  for (const Expr& selector : rule.selectors) {
    const auto own = join.require(selector);
    decidable = decidable && own;
    for (const Sql& guard : own.value_or(SqlList())) addUnique(guards, guard);
  }
  arcs.cost = sql("CAST(NULL AS {})", dialect.typeName(ColumnType::Float));
  arcs.costType = ColumnType::Float;
  arcs.fractional = "FALSE";
  const auto cost = join.number(rule.cost);
  if (decidable && cost && cost->type != SqlType::Null) {
    for (const Sql& guard : cost->guards) addUnique(guards, guard);
    guards.push_back(sql("{} >= 0", cost->text));
    arcs.cost = sql("CASE WHEN {} THEN {} END", conjunction(guards), cost->text);
    if (cost->type == SqlType::Integer) arcs.costType = ColumnType::Integer;
    if (cost->type == SqlType::Number) arcs.costType = ColumnType::Untyped;
    if (cost->type != SqlType::Integer) {
      // Where SQL decides nothing, it must not claim a float that the evaluator may not find.
      // A dynamic property's own test is sound, and reading one is dear.
      const bool member =
          rule.cost.kind == ExprKind::Property && rule.cost.operands[0].isVariable(rule.edge) &&
          directed.table->dynamicProperties && directed.table->column(rule.cost.name) == nullptr;
      if (member) guards.clear();
      guards.insert(guards.begin(), cost->floatTest());
      arcs.fractional = cost->type == SqlType::Float
                            ? cost->floatTest()
                            : sql("CASE WHEN {} THEN TRUE ELSE FALSE END", conjunction(guards));
    }
  }
  arcs.body = join.byNear(indexed);
  if (access == ArcAccess::Step) append(arcs.body.key, join.farKey());
  arcs.far = dialect.readAll(join.farKey());
  arcs.locator = dialect.readAll(EdgeJoin::edgeColumns(directed.table->locator));
  for (const EdgeEnd* end : {&directed.near(), &directed.far()}) {
    const ElementTable& nodes = graph.nodeTables[end->nodeTable];
    if (!nodes.implicit() && !nodes.info->isUnique(end->referenced)) arcs.joinsAreUnique = false;
  }
  Select sample = join.sample(kSampledEdges);
  sample.columns = {arcs.cost};
  arcs.sample = sample.toSql().render(dialect, {ColumnType::Float});
  return arcs;
}

KeyedQuery arcQuery(const Dialect& dialect, const Graph& graph, const ArcSelect& arcs) {
  std::vector<ColumnType> types = typesOf(graph.nodeTables[arcs.directed.far().nodeTable].key);
  append(types, typesOf(arcs.directed.table->locator));
  return withCost(dialect, arcs, concatenated({arcs.far, arcs.locator}), std::move(types));
}

KeyedQuery wholeArcQuery(const Dialect& dialect, const ArcSelect& arcs) {
  const Columns columns = elementColumns(*arcs.directed.table);
  return withCost(dialect, arcs, dialect.readAll(EdgeJoin::edgeColumns(columns)), typesOf(columns));
}

}  // namespace wend
