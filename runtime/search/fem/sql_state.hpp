// state=sql: F, E and M are all SQL, on temporary tables. The process holds one frontier at a time.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <memory>

#include "codegen/visited_sql.hpp"
#include "runtime/search/fem/memory_state.hpp"
#include "runtime/search/fem/sql_expansion.hpp"

namespace wend {

/// Invariant: between rounds, each side's `radius` is the least due total among the open rows of
/// its table of visited nodes. `open` is only an estimate, since a merge may improve an open row.
class SqlState final : public SearchState {
 public:
  struct Setup {
    ScratchHome& home;
    /// The forward side's tables have this number, and the backward side's the next.
    std::int64_t number = 0;
    Labelling labelling = Labelling::PathTotal;
    std::vector<double> floors;
    /// Where the backward side keeps its tables, if not on the statement's connection. Then the
    /// sides can run at once, but meetings() cannot join them.
    Connection* second = nullptr;
  };

  SqlState(ArcSource& source, NodeIds& ids, SearchCounters& counters, Setup setup);

  void start(Side side, const Start& start) override;
  double radius(Side side) const override { return sides_[side]->radius; }
  std::size_t openCount(Side side) const override { return sides_[side]->open; }
  bool allowTwoThreads() override { return setup_.second != nullptr; }
  std::size_t expand(Side side, const Round& round) override;
  void merge(Side side, const Round& round) override;
  void expandAllParts(Side side, double ceiling) override;
  std::vector<Arrival> meet(Side side, double below) override;
  std::vector<Arrival> frontier(Side side) override { return sides_[side]->frontier; }
  Route trail(Side side, const ElementRef& node, std::int64_t edges) override;
  void totals(Side side, std::span<const NodeId> nodes, std::vector<double>& totals) override;
  std::vector<std::pair<NodeId, double>> meetings(Side side, double limit) override;

  /// Takes over a side of a search that began in memory.
  void adopt(Side side, const Start& start, MemoryState& from);

 private:
  struct SideTables {
    SideTables(ArcSource& source, Side side, const Setup& setup, SearchCounters& counters);

    Connection& connection;
    Scratch scratch;
    VisitedSql sql;
    SqlExpansion expansion;
    std::optional<ElementRef> stop;
    double radius = 0;
    std::size_t open = 0;
    std::vector<Arrival> frontier;
    bool merged = true;
    /// What totals() has looked up since the last merge.
    absl::flat_hash_map<NodeId, double> known;

    /// No open node has a lesser label.
    double floor() const {
      return scratch.labelling == Labelling::PathTotal && scratch.floors.empty() ? radius : 0;
    }
  };

  SideTables& emptied(Side side, const Start& start);
  void mergeCandidates(SideTables& tables, double ceiling);

  ArcSource& source_;
  NodeIds& ids_;
  SearchCounters& counters_;
  Setup setup_;
  PerSide<std::unique_ptr<SideTables>> sides_;
};

}  // namespace wend
