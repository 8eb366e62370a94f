#include "codegen/visited_sql.hpp"

#include "core/utility.hpp"

namespace wend {
namespace {

/// The columns that a cheaper candidate replaces.
SqlList labelColumns(const Scratch& scratch) {
  return concatenated(
      {{"total", "fractional"}, scratch.nodes.names("parent"), scratch.edges.names("edge")});
}

/// The last columns of a new row.
Sql opened(const Scratch& scratch) { return scratch.floors.empty() ? Sql("TRUE") : Sql("TRUE, 0"); }

Sql relabel(const Scratch& scratch, const Sql& source) {
  SqlList assignments;
  for (const Sql& name : labelColumns(scratch)) {
    assignments.push_back(sql("{} = {}.{}", name, source, name));
  }
  assignments.emplace_back("open = TRUE");
  if (!scratch.floors.empty()) assignments.emplace_back("part = 0");
  return assignments;
}

Sql mayRelabel(const Scratch& scratch) {
  return scratch.labelling == Labelling::LastArc ? Sql(" AND v.open") : Sql();
}

/// The paper's form: the window function picks each node's best candidate.
Sql windowAndMerge(const Scratch& scratch, const SqlList& key) {
  return sql(
      "MERGE INTO {} v USING (SELECT * FROM (SELECT *, row_number() OVER (PARTITION BY {} ORDER BY "
      "total) AS place FROM {} WHERE total < {}) ranked WHERE place = 1) c ON {} "
      "WHEN MATCHED AND c.total < v.total{} THEN UPDATE SET {} "
      "WHEN NOT MATCHED THEN INSERT VALUES ({}, {})",
      scratch.table("visited"), key, scratch.table("candidates"), floatArgument(0),
      pairwiseEqual(qualified("v", key), qualified("c", key)), mayRelabel(scratch),
      relabel(scratch, "c"), qualified("c", concatenated({key, labelColumns(scratch)})),
      opened(scratch));
}

/// Candidates are taken one after another, so a node's best wins with no sorting.
Sql upsert(const Scratch& scratch, const SqlList& key) {
  return sql(
      "INSERT INTO {} AS v SELECT {}, {}, {} FROM {} WHERE total < {} "
      "ON CONFLICT ({}) DO UPDATE SET {} WHERE excluded.total < v.total{}",
      scratch.table("visited"), key, labelColumns(scratch), opened(scratch),
      scratch.table("candidates"), floatArgument(0), key, relabel(scratch, "excluded"),
      mayRelabel(scratch));
}

/// What an open node counts for in the radius.
Sql due(const Scratch& scratch) {
  if (scratch.floors.empty()) return "total";
  Sql floor = "CASE part";
  for (std::int64_t part = 0; const double least : scratch.floors) {
    floor += sql(" WHEN {} THEN {}", Sql::number(part++), Sql::value(least));
  }
  return sql("total + {} END", floor);
}

/// Where dead rows stay, an update adds an entry to every index, unless it changes no indexed
/// column and finds room on its page. So there `open` stays out of the index, and pages are left
/// half empty. That halves the cost of closing a node. A closed row is no more in the way than a
/// dead one was.
std::vector<SqlStatement> indexTotals(const Scratch& scratch) {
  const Sql table = scratch.table("visited");
  const Sql index = sql("CREATE INDEX IF NOT EXISTS {}_open ON {}", table, table);
  if (!scratch.dialect.traits().keepsDeadRows)
    return {scratch.statement(sql("{} (total, fractional) WHERE open", index))};
  return {scratch.statement(sql("ALTER TABLE {} SET (fillfactor = 45)", table)),
          scratch.statement(sql("{} (total)", index))};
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

SqlStatement createVisited(const Scratch& scratch, const SqlList& labels) {
  const Dialect& dialect = scratch.dialect;
  SqlList columns;
  for (const Sql& label : labels) columns.push_back(scratch.column(label, ColumnType::Integer));
  append(columns, concatenated({scratch.nodes.definitions("node", dialect),
                                {scratch.column("total", ColumnType::Float),
                                 scratch.column("fractional", ColumnType::Boolean)},
                                scratch.nodes.definitions("parent", dialect),
                                scratch.edges.definitions("edge", dialect),
                                {scratch.column("open", ColumnType::Boolean)}}));
  if (!scratch.floors.empty()) columns.push_back(scratch.column("part", ColumnType::Integer));
  const bool integerKey =
      labels.empty() && scratch.nodes.types() == std::vector{ColumnType::Integer};
  return scratch.statement(sql("CREATE TEMPORARY TABLE IF NOT EXISTS {} ({}, PRIMARY KEY ({})){}",
                               scratch.table("visited"), columns,
                               concatenated({labels, scratch.nodes.names("node")}),
                               integerKey ? Sql() : dialect.clusteredTable()));
}

SqlStatement mergeCandidates(const Scratch& scratch, const SqlList& labels) {
  const SqlList key = concatenated({labels, scratch.nodes.names("node")});
  return scratch.statement(scratch.dialect.traits().mergesByWindow ? windowAndMerge(scratch, key)
                                                                   : upsert(scratch, key));
}

VisitedSql visitedSql(const Scratch& scratch) {
  const Sql table = scratch.table("visited");
  const Sql frontier = scratch.table("frontier");
  const SqlList node = scratch.nodes.names("node");
  const SqlList arguments = scratch.nodes.arguments(0);
  std::vector<ColumnType> frontierRow = scratch.nodes.types();
  append(frontierRow, std::vector{ColumnType::Float, ColumnType::Boolean});

  const Sql parts = Sql::number(std::ssize(scratch.floors));
  const bool parted = !scratch.floors.empty();
  const Sql previous =
      scratch.labelsPrevious() ? sql("{}, ", scratch.nodes.names("parent")) : Sql();

  VisitedSql result{{createVisited(scratch, {})}, scratch.truncate("visited")};
  append(result.create, indexTotals(scratch));
  result.columns = frontierRow;
  append(result.columns, scratch.nodes.types());
  append(result.columns, scratch.edges.types());
  result.columns.push_back(ColumnType::Boolean);
  if (parted) result.columns.push_back(ColumnType::Integer);
  result.seed = scratch.statement(
      sql("INSERT INTO {} ({}, total, fractional, open{}) VALUES ({}, {}, FALSE, {})", table, node,
          parted ? Sql(", part") : Sql(), arguments, floatArgument(node.size()), opened(scratch)));
  result.radius = scratch.statement(sql("SELECT min({}) FROM {} WHERE open AND total >= {}",
                                        due(scratch), table, floatArgument(0)),
                                    {ColumnType::Float});
  result.choose = scratch.statement(
      sql("INSERT INTO {} SELECT {}{}{}, total, fractional FROM {} WHERE open AND total BETWEEN {} "
          "AND {} ORDER BY total LIMIT {} RETURNING {}, total, fractional",
          frontier, parted ? Sql("part, part, ") : Sql(), previous, node, table, floatArgument(0),
          floatArgument(1), Sql::argument(2, ColumnType::Integer), node),
      frontierRow);
  result.chooseAllParts = scratch.statement(
      sql("INSERT INTO {} SELECT 0, {}, {}{}, total, fractional FROM {} WHERE total <= {}",
          frontier, parts, previous, node, table, floatArgument(0)));
  result.close = scratch.statement(sql(
      "UPDATE {} SET open = {} WHERE ({}) IN (SELECT {} FROM {})", table,
      parted ? sql("part + 1 < {}, part = part + 1", parts) : Sql("FALSE"), node, node, frontier));
  result.spare =
      scratch.statement(sql("DELETE FROM {} WHERE {}", frontier, pairwiseEqual(node, arguments)));
  result.merge = mergeCandidates(scratch, {});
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
