#include "runtime/search/fem/workspace.hpp"

namespace wend {

Workspace::Workspace(SearchSpace& space, SearchChoice choice, Labelling labelling,
                     std::span<const Ban> bans)
    : space_(space),
      choice_(std::move(choice)),
      labelling_(labelling),
      bans_(bans),
      inTables_(choice_.state == State::Sql) {
  // With no index on the edges, a search in memory has to hold every arc.
  if (choice_.state == State::Auto && !space.source.indexed() && !store().complete()) {
    inTables_ = !store().canLoadAll();
  }
}

void Workspace::prepare() {
  if (memory_) return;
  memory_ = std::make_unique<MemoryState>(context(), store(), counters(), labelling_,
                                          choice_.floors, ClosedArcs(bans_, store().cache()));
}

void Workspace::makeRoom() {
  pinned_ = false;
  if (store().complete() || store().bytes() <= context().budget.limit() / 3) return;
  state_ = nullptr;
  memory_.reset();
  tables_.reset();
  space_.replaceStore();
}

void Workspace::begin(Connections connections) {
  makeRoom();
  if (inTables_) return useTables(connections);
  prepare();
  state_ = memory_.get();
}

void Workspace::useTables(Connections connections) {
  const bool split =
      connections == Connections::OneForEachSide && choice_.twoThreads && !space_.home.relays();
  if (!tables_ || (tablesAreSplit_ && !split)) {
    const SqlState::Setup setup{space_.home, space_.firstScratch, labelling_, choice_.floors,
                                split ? context().connection.secondConnection() : nullptr};
    tables_ = std::make_unique<SqlState>(space_.source, store().ids(), counters(), setup);
    tablesAreSplit_ = setup.second != nullptr;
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
  // The labels in memory point into the old store, which therefore lives until they are copied.
  const std::unique_ptr<ArcStore> oldStore = pinned_ ? nullptr : space_.replaceStore();
  const std::unique_ptr<MemoryState> from = std::move(memory_);
  useTables(Connections::One);
  for (const Side side : kSides) {
    if (starts[side]) tables_->adopt(side, *starts[side], *from);
  }
  return true;
}

SecondThread* Workspace::secondThread() {
  if (!choice_.twoThreads || !space_.source.indexed() || !state_->allowTwoThreads()) return nullptr;
  if (!secondThread_) secondThread_ = std::make_unique<SecondThread>();
  if (counters().threads < 2) counters().threads = 2;
  return secondThread_.get();
}

}  // namespace wend
