// Runs the E step of a search whose state is in tables.
#pragma once

#include "runtime/search/fem/arc_relay.hpp"
#include "runtime/search/fem/scratch_home.hpp"

namespace wend {

/// Throws an error that names a way out.
void createScratchTables(Connection& connection, const std::vector<SqlStatement>& statements);

/// Reads the rows of a `trail` statement.
Route trailFrom(const Scratch& scratch, const std::vector<List>& rows);

class SqlExpansion {
 public:
  /// Makes the frontier and candidates tables. For `relayed`, see ScratchHome.
  SqlExpansion(ArcSource& source, Side side, const Scratch& scratch, const SqlList& labels,
               Connection& connection, bool relayed, SearchCounters& counters);

  /// Empties both tables.
  void clear();
  /// Fills the candidates from the frontier. Says whether all are decided. If not, call decide(),
  /// which unlike the rest also uses the statement's main connection.
  bool expand();
  void decide();

 private:
  void addCandidates(std::vector<List> rows);
  ArcSource& source_;
  const Scratch& scratch_;
  std::size_t labels_;
  Connection& connection_;
  SearchCounters& counters_;
  ExpansionSql sql_;
  std::optional<ArcRelay> relay_;
  std::vector<List> undecided_;
  std::int64_t deadRows_ = 0;
};

}  // namespace wend
