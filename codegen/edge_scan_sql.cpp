#include "codegen/edge_scan_sql.hpp"

#include "codegen/edge_join.hpp"
#include "core/limits.hpp"
#include "core/utility.hpp"
#include "planner/slots.hpp"

namespace wend {
namespace {

/// Whether the join finds just the edges that an Expand and its label tests would. A table in which
/// a key may repeat is left to the operators, which report that.
bool joinSuffices(const Graph& graph, const EdgePattern& pattern, const EdgeTable& table) {
  const auto isSettled = [&](const EdgeEnd& end) {
    const ElementTable& nodes = graph.nodeTables[end.nodeTable];
    return (nodes.implicit() || nodes.info->isUnique(nodes.key)) &&
           (!nodes.dynamicLabel || pattern.labelTests.empty());
  };
  return (!table.dynamicLabel || pattern.choice.types.empty()) && isSettled(table.source) &&
         isSettled(table.destination);
}

std::optional<EdgeScan> scanOf(const Dialect& dialect, const Graph& graph, const Project& step,
                               const EdgePattern& pattern, const DirectedEdgeTable& directed) {
  if (!joinSuffices(graph, pattern, *directed.table)) return std::nullopt;
  EdgeJoin join(dialect, graph, directed, pattern.choice.edge.slot, EdgeJoin::Check::Both);
  EdgeScan scan{directed.table};
  SqlList values;
  std::vector<ColumnType> types;
  for (const Assignment& item : step.items) {
    const Expr& owner = item.value.operands[0];
    const RowSource row = owner.isVariable(pattern.near)  ? join.nearRow()
                          : owner.isVariable(pattern.far) ? join.farRow()
                                                          : join.edgeRow();
    if (row.table->dynamicProperties) return std::nullopt;
    const Column* column = row.table->column(item.value.name);
    if (row.table->implicit() && row.table->shape->find(item.value.name)) {
      // Such a node's one property is its key. Other keys than integers may be equal and yet be
      // spelt differently in two edges.
      column = &row.table->key.front();
      if (row.table->key.size() > 1 || column->type != ColumnType::Integer ||
          row.column(*column).column.type != ColumnType::Integer) {
        return std::nullopt;
      }
    }
    scan.columns.push_back(column);
    values.push_back(column != nullptr ? dialect.read(row.column(*column)) : Sql("NULL"));
    types.push_back(column != nullptr ? column->type : ColumnType::Text);
  }
  Select select = join.select(graph.canProbe(directed));
  select.columns = std::move(values);
  scan.statement = select.toSql().render(dialect, types);
  return scan;
}

}  // namespace

std::optional<std::vector<EdgeScan>> edgeScans(const Dialect& dialect, const Graph& graph,
                                               const Project& step) {
  if (!step.pattern || step.items.size() > limits::kSqlListLength) return std::nullopt;
  const EdgePattern& pattern = *step.pattern;
  std::vector<EdgeScan> scans;
  for (const DirectedEdgeTable& directed :
       graph.directedTables(pattern.choice.types, pattern.choice.direction)) {
    if (!mayMatch(graph.nodeTables[directed.near().nodeTable], pattern.near, pattern.labelTests) ||
        !mayMatch(graph.nodeTables[directed.far().nodeTable], pattern.far, pattern.labelTests)) {
      continue;
    }
    std::optional<EdgeScan> scan = scanOf(dialect, graph, step, pattern, directed);
    if (!scan) return std::nullopt;
    scans.push_back(std::move(*scan));
  }
  return scans;
}

}  // namespace wend
