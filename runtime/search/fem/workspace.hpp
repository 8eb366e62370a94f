// The memory and tables in which one thread's searches run, one after another.
#pragma once

#include <memory>

#include "runtime/search/fem/memory_state.hpp"
#include "runtime/search/fem/second_thread.hpp"
#include "runtime/search/fem/sql_state.hpp"
#include "runtime/search/labels/ban_automaton.hpp"
#include "runtime/search/labels/lower_bounds.hpp"

namespace wend {

/// What all searches under one selector and cost share.
struct SearchSpace {
  /// Scratch tables with three numbers from this one on are this search's to use.
  static constexpr std::int64_t kScratchNumbers = 3;

  ArcSource& source;
  GraphStatistics graph;
  SearchCounters& counters;
  std::int64_t firstScratch = 0;
  std::unique_ptr<ArcStore> store = freshStore();
  /// What an index knows of the totals, if anything.
  LowerBounds* bounds = nullptr;
  ScratchHome home{source};

  std::unique_ptr<ArcStore> freshStore() const {
    return std::make_unique<ArcStore>(source, graph, counters);
  }
};

class Workspace {
 public:
  /// `bans` may be empty, and must outlive this.
  Workspace(SearchSpace& space, SearchChoice choice, const std::vector<Ban>& bans,
            Labelling labelling = Labelling::PathTotal);

  Context& context() const { return space_.source.context(); }
  SearchCounters& counters() const { return space_.counters; }
  const SearchChoice& choice() const { return choice_; }
  ArcStore& store() const { return *space_.store; }
  LowerBounds* bounds() const { return space_.bounds; }
  /// The bans as a walk from that side's root meets them.
  BanAutomaton& bans(Side side);

  /// Whether a key that an arc leads to is a node's; see ArcAccess.
  bool exists(const ElementRef& node) const { return store().exists(node); }
  bool inTables() const { return inTables_; }

  /// Drops the arcs of earlier searches, if they leave too little room for a new one's.
  void makeRoom();
  /// Readies a state for a new search. `split` allows its sides to be on two connections.
  void begin(bool split);
  SearchState& state() { return *state_; }
  /// Call between rounds. Past the budget it moves the sides that have a start into tables, or
  /// throws if it may not. Says whether they moved.
  bool keepWithinBudget(const PerSide<std::optional<Start>>& starts);
  /// Promises that ids and arcs of store() are in use until the next begin().
  void pinStore() { pinned_ = true; }

  /// A null pointer if the sides cannot run at once.
  SecondThread* secondThread();

 private:
  void dropStore();
  void useTables(bool split);

  SearchSpace& space_;
  SearchChoice choice_;
  const std::vector<Ban>& bans_;
  Labelling labelling_;
  bool inTables_;
  bool pinned_ = false;
  PerSide<std::unique_ptr<BanAutomaton>> automata_;
  std::unique_ptr<MemoryState> memory_;
  std::unique_ptr<SqlState> tables_;
  bool tablesAreSplit_ = false;
  SearchState* state_ = nullptr;
  std::unique_ptr<SecondThread> secondThread_;
};

}  // namespace wend
