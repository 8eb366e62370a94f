// Runs the E step of a search whose state is in tables.
#pragma once

#include "codegen/expansion_sql.hpp"
#include "runtime/search/arcs/arc_source.hpp"

namespace wend {

Scratch scratchFor(const ArcSource& source, std::int64_t number,
                   Labelling labelling = Labelling::PathTotal, std::vector<double> floors = {});

/// Throws an error that explains itself where the database allows no tables.
void createScratchTables(Connection& connection, const std::vector<SqlStatement>& statements);

/// Reads the rows of a `trail` statement.
Route trailFrom(const Scratch& scratch, const std::vector<List>& rows);

class SqlExpansion {
 public:
  /// Makes the frontier and candidates tables.
  SqlExpansion(ArcSource& source, Side side, const Scratch& scratch, const SqlList& labels,
               Connection& connection, SearchCounters& counters);

  /// Empties both tables.
  void clear();
  /// Fills the candidates from the frontier. Says whether all are decided. If not, call decide(),
  /// which unlike the rest also uses the statement's main connection.
  bool expand();
  void decide();

 private:
  ArcSource& source_;
  const Scratch& scratch_;
  std::size_t labels_;
  Connection& connection_;
  SearchCounters& counters_;
  ExpansionSql sql_;
  std::vector<List> undecided_;
  std::int64_t deadRows_ = 0;
};

}  // namespace wend
