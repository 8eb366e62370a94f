// The memory and tables in which one thread's searches run, one after another.
#pragma once

#include <memory>

#include "runtime/search/fem/memory_state.hpp"
#include "runtime/search/fem/search_space.hpp"
#include "runtime/search/fem/second_thread.hpp"
#include "runtime/search/fem/sql_state.hpp"

namespace wend {

/// Invariants:
/// - Once a search has moved into tables, all later ones run there.
/// - The store is replaced only by makeRoom(), by begin(), and by a move into tables while it is
///   not pinned. No state outlives the store whose ids it holds.
class Workspace {
 public:
  /// For the bans, see ClosedArcs. They must outlive this.
  Workspace(SearchSpace& space, SearchChoice choice, Labelling labelling = Labelling::PathTotal,
            std::span<const Ban> bans = {});

  Context& context() const { return space_.source.context(); }
  SearchCounters& counters() const { return space_.counters; }
  const SearchChoice& choice() const { return choice_; }
  ArcStore& store() const { return space_.store(); }
  bool inTables() const { return inTables_; }

  /// Does beforehand all that a search in memory would change in a complete store.
  void prepare();
  /// Drops the arcs of earlier searches, if they leave too little room for those of a new one.
  void makeRoom();
  /// Readies a state for a new search. Its sides may be on two connections only if nothing will ask
  /// for SearchState::meetings().
  enum class Connections { One, OneForEachSide };
  void begin(Connections connections);
  SearchState& state() { return *state_; }
  /// Call between rounds. If memory runs short, it moves the sides that have a start into tables,
  /// or throws if the options forbid that. Returns whether they moved.
  bool keepWithinBudget(const PerSide<std::optional<Start>>& starts);
  /// Declares that ids and arcs of store() are in use until the next makeRoom() or begin().
  void pinStore() { pinned_ = true; }

  /// A null pointer if the sides cannot run at once.
  SecondThread* secondThread();

 private:
  void useTables(Connections connections);

  SearchSpace& space_;
  SearchChoice choice_;
  Labelling labelling_;
  std::span<const Ban> bans_;
  bool inTables_;
  bool pinned_ = false;
  std::unique_ptr<MemoryState> memory_;
  std::unique_ptr<SqlState> tables_;
  bool tablesAreSplit_ = false;
  SearchState* state_ = nullptr;
  std::unique_ptr<SecondThread> secondThread_;
};

}  // namespace wend
