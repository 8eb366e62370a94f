#include "codegen/index/segment_sql.hpp"

#include "codegen/visited_sql.hpp"
#include "core/utility.hpp"

namespace wend {

SegmentSql segmentSql(const Scratch& scratch, const ArcTable& segments) {
  const Sql trees = scratch.table("visited");
  const Sql sources = scratch.table("sources");
  const SqlList node = scratch.nodes.names("node");
  const SqlList parent = qualified("v", scratch.nodes.names("parent"));
  const Sql due = sql("open AND total <= {}", floatArgument(0));

  SegmentSql result{{Sql("source")}};
  result.create = {createVisited(scratch, result.labels),
                   scratch.statement(sql("CREATE TEMPORARY TABLE IF NOT EXISTS {} ({}, {})",
                                         sources, scratch.column("source", ColumnType::Integer),
                                         scratch.nodes.definitions("node", scratch.dialect)))};
  result.clear = {scratch.truncate("visited"), scratch.truncate("sources")};
  result.sources = scratch.tableName("sources");
  result.sourceColumns = {ColumnType::Integer};
  append(result.sourceColumns, scratch.nodes.types());
  result.seed =
      scratch.statement(sql("INSERT INTO {} (source, {}, total, fractional, open) "
                            "SELECT source, {}, 0, FALSE, TRUE FROM {}",
                            trees, node, node, sources));
  result.choose =
      scratch.statement(sql("INSERT INTO {} SELECT source, {}, total, fractional FROM {} WHERE {}",
                            scratch.table("frontier"), node, trees, due));
  result.close = scratch.statement(sql("UPDATE {} SET open = FALSE WHERE {}", trees, due));
  result.dropFree =
      scratch.statement(sql("DELETE FROM {} WHERE total = base", scratch.table("candidates")));
  result.merge = mergeCandidates(scratch, result.labels);
  result.types = scratch.statement(
      sql("SELECT DISTINCT fractional FROM {} v WHERE {} IS NOT NULL", trees, parent.front()),
      {ColumnType::Boolean});
  result.store =
      scratch.statement(sql("INSERT INTO {} SELECT {}, {}, v.total, {} FROM {} s CROSS JOIN {} v "
                            "WHERE v.source = s.source AND {} IS NOT NULL",
                            Sql::name(segments.name), qualified("s", node), qualified("v", node),
                            parent, sources, trees, parent.front()));
  return result;
}

}  // namespace wend
