// F and M for one side of a search that keeps its visited nodes in a table:
//
//   visited (node..., total, fractional, parent..., edge..., open[, part])
//
// A node is open from when its total improves until it is expanded. An index on the totals serves
// both F and the radius. Both are also bounded from below, by the last radius, so that they step
// over few of the index's closed or dead entries.
#pragma once

#include "codegen/expansion_sql.hpp"

namespace wend {

/// Each comment gives a statement's arguments, and then its rows.
struct VisitedSql {
  std::vector<SqlStatement> create;
  SqlStatement clear;
  std::vector<ColumnType> columns;
  SqlStatement seed;            ///< node, total
  SqlStatement radius;          ///< floor; least open total
  SqlStatement choose;          ///< floor, limit, most rows; node, total, fractional
  SqlStatement chooseAllParts;  ///< limit
  SqlStatement close;           ///< Marks the frontier as expanded.
  SqlStatement spare;           ///< node, which leaves the frontier before it is expanded
  SqlStatement merge;           ///< ceiling, which totals must stay below
  KeyedQuery labels;            ///< By node; total, fractional
  SqlStatement trail;           ///< node, most edges; node, edge for it and each parent in turn
};

VisitedSql visitedSql(const Scratch& scratch);

/// The table alone, and M. Each of `labels` is an integer that leads the key, so that the searches
/// from many sources can share a table.
SqlStatement createVisited(const Scratch& scratch, const SqlList& labels);
SqlStatement mergeCandidates(const Scratch& scratch, const SqlList& labels);

/// limit; node and its total on the first side, for each node whose two totals are within limit.
SqlStatement meetingsSql(const Scratch& first, const Scratch& second);

}  // namespace wend
