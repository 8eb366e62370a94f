#include "runtime/search/fem/workspace.hpp"

namespace wend {

Workspace::Workspace(SearchSpace& space, SearchChoice choice, const std::vector<Ban>& bans,
                     Labelling labelling)
    : space_(space),
      choice_(std::move(choice)),
      bans_(bans),
      labelling_(labelling),
      inTables_(choice_.state == State::Sql) {
  // With no index, a search in memory has to hold every arc.
  if (choice_.state == State::Auto && !space.source.indexed() && !store().complete()) {
    inTables_ = !store().canLoadAll();
  }
}

BanAutomaton& Workspace::bans(Side side) {
  if (!automata_[side]) automata_[side] = std::make_unique<BanAutomaton>(bans_, side, store());
  return *automata_[side];
}

void Workspace::dropStore() {
  memory_.reset();
  tables_.reset();
  automata_ = {};
  space_.store = space_.freshStore();
}

void Workspace::makeRoom() {
  pinned_ = false;
  if (!store().complete() && store().bytes() > context().budget.limit() / 3) dropStore();
}

void Workspace::begin(bool split) {
  makeRoom();
  if (inTables_) return useTables(split);
  if (!memory_) {
    MemoryState::ArcFilter closed;
    if (anyOf(bans_, std::mem_fn(&Ban::closes))) {
      closed = [&automaton = bans(Side::Forward)](const Arc& arc) { return automaton.closes(arc); };
    }
    memory_ = std::make_unique<MemoryState>(context(), store(), counters(), labelling_,
                                            choice_.floors, closed);
  }
  state_ = memory_.get();
}

void Workspace::useTables(bool split) {
  split = split && choice_.twoThreads && !space_.home.relays();
  if (!tables_ || (tablesAreSplit_ && !split)) {
    const SqlState::Setup setup{space_.home, space_.firstScratch, labelling_, choice_.floors,
                                split ? context().connection.twin() : nullptr};
    tables_ = std::make_unique<SqlState>(space_.source, store().ids(), counters(), setup);
    tablesAreSplit_ = setup.twin != nullptr;
  }
  state_ = tables_.get();
}

bool Workspace::keepWithinBudget(const PerSide<std::optional<Start>>& starts) {
  if (inTables_) return false;
  const Budget& budget = context().budget;
  if (choice_.state == State::Memory) {
    if (budget.left() == 0) throw OverBudget("the search", budget.limit());
    return false;
  }
  // A quarter is kept for the rest of the statement.
  if (budget.left() > budget.limit() / 4) return false;
  inTables_ = true;
  const std::unique_ptr<MemoryState> from = std::move(memory_);
  const std::unique_ptr<ArcStore> oldStore =
      pinned_ ? nullptr : std::exchange(space_.store, space_.freshStore());
  useTables(false);
  for (const Side side : kSides) {
    if (starts[side]) tables_->adopt(side, *starts[side], *from);
  }
  if (!pinned_) automata_ = {};
  return true;
}

SecondThread* Workspace::secondThread() {
  if (!choice_.twoThreads || !space_.source.indexed() || !state_->allowTwoThreads()) return nullptr;
  if (!secondThread_) secondThread_ = std::make_unique<SecondThread>();
  if (counters().threads < 2) counters().threads = 2;
  return secondThread_.get();
}

}  // namespace wend
