#include "codegen/visited_sql.hpp"

#include "core/utility.hpp"

namespace wend {
namespace {

Sql floatArgument(std::size_t index) { return Sql::argument(index, ColumnType::Float); }

/// The columns that a cheaper candidate replaces.
SqlList labelColumns(const Scratch& scratch) {
  return concatenated(
      {{"total", "fractional"}, scratch.nodes.names("parent"), scratch.edges.names("edge")});
}

Sql assignFrom(const Sql& source, const SqlList& columns) {
  SqlList assignments;
  for (const Sql& name : columns) assignments.push_back(sql("{} = {}.{}", name, source, name));
  return sql("{}, open = TRUE", assignments);
}

Sql mayRelabel(const Scratch& scratch) {
  return scratch.labelling == Labelling::LastArc ? Sql(" AND v.open") : Sql();
}

/// The paper's form: the window function picks each node's best candidate.
Sql windowAndMerge(const Scratch& scratch) {
  const SqlList node = scratch.nodes.names("node");
  const SqlList all = concatenated({node, labelColumns(scratch)});
  return sql(
      "MERGE INTO {} v USING (SELECT * FROM (SELECT *, row_number() OVER (PARTITION BY {} ORDER BY "
      "total) AS place FROM {} WHERE total < {}) ranked WHERE place = 1) c ON {} "
      "WHEN MATCHED AND c.total < v.total{} THEN UPDATE SET {} "
      "WHEN NOT MATCHED THEN INSERT VALUES ({}, TRUE)",
      scratch.table("visited"), node, scratch.table("candidates"), floatArgument(0),
      pairwiseEqual(qualified("v", node), qualified("c", node)), mayRelabel(scratch),
      assignFrom("c", labelColumns(scratch)), qualified("c", all));
}

/// Candidates are taken one after another, so a node's best wins with no sorting.
Sql upsert(const Scratch& scratch) {
  const SqlList node = scratch.nodes.names("node");
  return sql(
      "INSERT INTO {} AS v SELECT {}, {}, TRUE FROM {} WHERE total < {} "
      "ON CONFLICT ({}) DO UPDATE SET {} WHERE excluded.total < v.total{}",
      scratch.table("visited"), node, labelColumns(scratch), scratch.table("candidates"),
      floatArgument(0), node, assignFrom("excluded", labelColumns(scratch)), mayRelabel(scratch));
}

std::vector<SqlStatement> createVisited(const Scratch& scratch) {
  const Dialect& dialect = scratch.dialect;
  const Sql table = scratch.table("visited");
  const bool integerKey = scratch.nodes.types() == std::vector{ColumnType::Integer};
  return {
      scratch.statement(sql(
          "CREATE TEMPORARY TABLE IF NOT EXISTS {} ({}, {}, {}, {}, {}, {}, PRIMARY KEY ({})){}",
          table, scratch.nodes.definitions("node", dialect),
          scratch.column("total", ColumnType::Float),
          scratch.column("fractional", ColumnType::Boolean),
          scratch.nodes.definitions("parent", dialect), scratch.edges.definitions("edge", dialect),
          scratch.column("open", ColumnType::Boolean), scratch.nodes.names("node"),
          integerKey ? Sql() : dialect.clusteredTable())),
      scratch.statement(
          sql("CREATE INDEX IF NOT EXISTS {}_open ON {} (total, fractional) WHERE open", table,
              table))};
}

SqlStatement trail(const Scratch& scratch) {
  const Sql table = scratch.table("visited");
  const SqlList node = scratch.nodes.names("node");
  const SqlList shown = concatenated({node, scratch.edges.names("edge")});
  const SqlList kept = qualified("v", concatenated({shown, scratch.nodes.names("parent")}));
  std::vector<ColumnType> types = scratch.nodes.types();
  append(types, scratch.edges.types());
  return scratch.statement(
      sql("WITH RECURSIVE trail AS (SELECT 0 AS step, {} FROM {} v WHERE {} UNION ALL "
          "SELECT t.step + 1, {} FROM trail t CROSS JOIN {} v WHERE {} AND t.step < {}) "
          "SELECT {} FROM trail ORDER BY step",
          kept, table, pairwiseEqual(qualified("v", node), scratch.nodes.arguments(0)), kept, table,
          pairwiseEqual(qualified("v", node), qualified("t", scratch.nodes.names("parent"))),
          Sql::argument(node.size(), ColumnType::Integer), shown),
      types);
}

}  // namespace

VisitedSql visitedSql(const Scratch& scratch) {
  const Sql table = scratch.table("visited");
  const Sql frontier = scratch.table("frontier");
  const SqlList node = scratch.nodes.names("node");
  const SqlList arguments = scratch.nodes.arguments(0);
  std::vector<ColumnType> frontierRow = scratch.nodes.types();
  append(frontierRow, std::vector{ColumnType::Float, ColumnType::Boolean});

  VisitedSql result{createVisited(scratch), scratch.truncate("visited")};
  result.columns = frontierRow;
  append(result.columns, scratch.nodes.types());
  append(result.columns, scratch.edges.types());
  result.columns.push_back(ColumnType::Boolean);
  result.seed = scratch.statement(
      sql("INSERT INTO {} ({}, total, fractional, open) VALUES ({}, 0, FALSE, TRUE)", table, node,
          arguments));
  result.radius = scratch.statement(
      sql("SELECT min(total) FROM {} WHERE open AND total >= {}", table, floatArgument(0)),
      {ColumnType::Float});
  result.choose = scratch.statement(
      sql("INSERT INTO {} SELECT {}, total, fractional FROM {} WHERE open AND total BETWEEN {} AND "
          "{} ORDER BY total LIMIT {} RETURNING {}, total, fractional",
          frontier, node, table, floatArgument(0), floatArgument(1),
          Sql::argument(2, ColumnType::Integer), node),
      frontierRow);
  result.close = scratch.statement(sql(
      "UPDATE {} SET open = FALSE WHERE ({}) IN (SELECT {} FROM {})", table, node, node, frontier));
  result.spare =
      scratch.statement(sql("DELETE FROM {} WHERE {}", frontier, pairwiseEqual(node, arguments)));
  result.merge = scratch.statement(scratch.dialect.traits().mergesByWindow ? windowAndMerge(scratch)
                                                                           : upsert(scratch));
  result.countNew = scratch.statement(
      sql("SELECT count(*) FROM (SELECT DISTINCT {} FROM {} c WHERE total < {} AND NOT EXISTS "
          "(SELECT 1 FROM {} v WHERE {})) fresh",
          node, scratch.table("candidates"), floatArgument(0), table,
          pairwiseEqual(qualified("v", node), qualified("c", node))),
      {ColumnType::Integer});
  const KeyedSelect labels{{{"v.total", "v.fractional"}, {sql("{} v", table)}},
                           scratch.nodes.refs("v", "node", scratch.dialect)};
  result.labels =
      keyedQuery(scratch.dialect, {labels}, {ColumnType::Float, ColumnType::Boolean}, true);
  addBatch(result.labels, scratch.dialect, labels);
  result.trail = trail(scratch);
  return result;
}

SqlStatement meetingsSql(const Scratch& first, const Scratch& second) {
  const SqlList node = first.nodes.names("node");
  std::vector<ColumnType> types = first.nodes.types();
  types.push_back(ColumnType::Float);
  return first.statement(
      sql("SELECT {}, a.total FROM {} a CROSS JOIN {} b WHERE {} AND a.total + b.total <= {}",
          qualified("a", node), first.table("visited"), second.table("visited"),
          pairwiseEqual(qualified("a", node), qualified("b", node)), floatArgument(0)),
      types);
}

}  // namespace wend
