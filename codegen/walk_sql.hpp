// F and M for supersteps, which keep the n cheapest walks from each source to each node:
//
//   walks    (walk, source, node..., total, fractional, previous, edge..., open)
//   ceilings (source, total)
//
// A walk holds its last edge and the walk that it extends. One that drops out of the n cheapest is
// expanded no more, but stays, since others may extend it.
#pragma once

#include "codegen/expansion_sql.hpp"

namespace wend {

/// Each comment gives a statement's arguments, and then its rows.
struct WalkSql {
  std::vector<SqlStatement> create;
  std::vector<SqlStatement> clear;
  SqlStatement seed;        ///< source, which is also the number of its empty walk, and node
  SqlStatement addCeiling;  ///< source, total
  SqlStatement setCeiling;  ///< source, total
  SqlStatement radius;      ///< floor; least open total
  SqlStatement choose;      ///< floor, limit, n; source, walk, node, total, fractional
  SqlStatement close;       ///< floor, limit
  SqlStatement merge;       ///< the last walk's number, n
  SqlStatement trail;       ///< walk; node, edge for it and each walk that it extends
};

WalkSql walkSql(const Scratch& scratch);

/// What frontier rows and candidates carry: for a candidate, `walk` is the one that it extends.
SqlList walkLabels();

}  // namespace wend
