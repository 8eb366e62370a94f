#include "codegen/walk_sql.hpp"

#include "core/utility.hpp"

namespace wend {
namespace {

Sql integerArgument(std::size_t index) { return Sql::argument(index, ColumnType::Integer); }

/// How many walks with the ends of `alias` meet the condition, in which they are `o`.
Sql rivals(const Scratch& scratch, const Sql& alias, const Sql& condition) {
  const SqlList ends = concatenated({{"source"}, scratch.nodes.names("node")});
  return sql("(SELECT count(*) FROM {} o WHERE {} AND o.total <= {}.total AND {})",
             scratch.table("walks"), pairwiseEqual(qualified("o", ends), qualified(alias, ends)),
             alias, condition);
}

Sql belowCeiling(const Scratch& scratch, const Sql& alias) {
  return sql("{}.total < (SELECT s.total FROM {} s WHERE s.source = {}.source)", alias,
             scratch.table("ceilings"), alias);
}

std::vector<SqlStatement> createWalks(const Scratch& scratch) {
  const Sql walks = scratch.table("walks");
  const Sql source = scratch.column("source", ColumnType::Integer);
  const Sql total = scratch.column("total", ColumnType::Float);
  return {
      scratch.statement(sql(
          "CREATE TEMPORARY TABLE IF NOT EXISTS {} ({} PRIMARY KEY, {}, {}, {}, {}, {}, {}, {})",
          walks, scratch.column("walk", ColumnType::Integer), source,
          scratch.nodes.definitions("node", scratch.dialect), total,
          scratch.column("fractional", ColumnType::Boolean),
          scratch.column("previous", ColumnType::Integer),
          scratch.edges.definitions("edge", scratch.dialect),
          scratch.column("open", ColumnType::Boolean))),
      scratch.statement(sql("CREATE INDEX IF NOT EXISTS {}_ends ON {} (source, {}, total)", walks,
                            walks, scratch.nodes.names("node"))),
      scratch.statement(
          sql("CREATE INDEX IF NOT EXISTS {}_open ON {} (total) WHERE open", walks, walks)),
      scratch.statement(sql("CREATE TEMPORARY TABLE IF NOT EXISTS {} ({} PRIMARY KEY, {})",
                            scratch.table("ceilings"), source, total))};
}

}  // namespace

SqlList walkLabels() { return {"source", "walk"}; }

WalkSql walkSql(const Scratch& scratch) {
  const Sql walks = scratch.table("walks");
  const Sql ceilings = scratch.table("ceilings");
  const SqlList node = scratch.nodes.names("node");
  const SqlList edge = scratch.edges.names("edge");
  const SqlList frontierRow = concatenated({walkLabels(), node, {"total", "fractional"}});
  std::vector<ColumnType> frontierTypes = {ColumnType::Integer, ColumnType::Integer};
  append(frontierTypes, scratch.nodes.types());
  append(frontierTypes, std::vector{ColumnType::Float, ColumnType::Boolean});
  const Sql inBucket = sql("open AND total BETWEEN {} AND {}", floatArgument(0), floatArgument(1));

  WalkSql result{createWalks(scratch), {scratch.truncate("walks"), scratch.truncate("ceilings")}};
  result.seed = scratch.statement(
      sql("INSERT INTO {} ({}, open) VALUES ({}, {}, {}, 0, FALSE, TRUE)", walks, frontierRow,
          integerArgument(0), integerArgument(0), scratch.nodes.arguments(1)));
  result.addCeiling = scratch.statement(
      sql("INSERT INTO {} VALUES ({}, {})", ceilings, integerArgument(0), floatArgument(1)));
  result.setCeiling = scratch.statement(sql("UPDATE {} SET total = {} WHERE source = {}", ceilings,
                                            floatArgument(1), integerArgument(0)));
  result.radius = scratch.statement(
      sql("SELECT min(total) FROM {} WHERE open AND total >= {}", walks, floatArgument(0)),
      {ColumnType::Float});
  result.choose = scratch.statement(
      sql("INSERT INTO {} SELECT {} FROM {} w WHERE {} AND {} AND {} < {} RETURNING {}",
          scratch.table("frontier"), frontierRow, walks, inBucket, belowCeiling(scratch, "w"),
          rivals(scratch, "w", "(o.total < w.total OR o.walk < w.walk)"), integerArgument(2),
          frontierRow),
      frontierTypes);
  result.close = scratch.statement(sql("UPDATE {} SET open = FALSE WHERE {}", walks, inBucket));
  // The inner query is the combiner: of the candidates for one source and node, n go on.
  result.merge = scratch.statement(sql(
      "INSERT INTO {} SELECT {} + row_number() OVER (), source, {}, total, fractional, walk, {}, "
      "TRUE FROM (SELECT *, row_number() OVER (PARTITION BY source, {} ORDER BY total) AS place "
      "FROM {} c WHERE {}) c WHERE place <= {} AND place + {} <= {}",
      walks, integerArgument(0), node, edge, node, scratch.table("candidates"),
      belowCeiling(scratch, "c"), integerArgument(1), rivals(scratch, "c", "TRUE"),
      integerArgument(1)));

  const SqlList shown = concatenated({node, edge});
  std::vector<ColumnType> shownTypes = scratch.nodes.types();
  append(shownTypes, scratch.edges.types());
  result.trail = scratch.statement(
      sql("WITH RECURSIVE trail AS (SELECT * FROM {} WHERE walk = {} UNION ALL SELECT w.* FROM "
          "trail t CROSS JOIN {} w WHERE w.walk = t.previous) SELECT {} FROM trail ORDER BY walk "
          "DESC",
          walks, integerArgument(0), walks, shown),
      shownTypes);
  return result;
}

}  // namespace wend
