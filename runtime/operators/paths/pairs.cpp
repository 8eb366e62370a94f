#include "runtime/operators/paths/pairs.hpp"

#include "core/limits.hpp"
#include "planner/slots.hpp"
#include "runtime/search/arcs/cost_scale.hpp"

namespace wend {
namespace {

/// 1 and 1.0 are equal, but give different costs, so the key holds the types too.
void addToKey(const Value& value, List& key) {
  key.emplace_back(static_cast<int>(value.type()));
  if (const auto* items = value.getIf<List>()) {
    key.emplace_back(items->size());
    for (const Value& item : *items) addToKey(item, key);
  } else if (const auto* map = value.getIf<Map>()) {
    key.emplace_back(map->size());
    for (const auto& [name, item] : *map) {
      key.emplace_back(name);
      addToKey(item, key);
    }
  } else {
    key.push_back(value);
  }
}

List keyOf(const List& row, const SlotSet& slots) {
  List key;
  for (const Slot slot : slots) addToKey(row[slot], key);
  return key;
}

/// A quick test that spares a long list of bans from being hashed for every row.
bool surelySame(const Value& left, const Value& right) {
  if (left.type() != right.type() || left.type() == ValueType::Map) return false;
  return left.type() == ValueType::List ? left.getIf<List>() == right.getIf<List>() : left == right;
}

/// The bounds only save work, so they err on the high side, and one that fails is left to its
/// filter.
double boundOf(Execution& execution, const CheapestPaths& search, List& row) {
  double bound = kInfinity;
  for (const Expr& expression : search.totalBounds) {
    const Value value = execution.evaluator.fold(expression, search.total.slot, &row).value;
    if (const std::optional<Total> amount = amountOf(value)) {
      bound = std::min(bound, amount->value * (1 + limits::kTieTolerance));
    }
  }
  return bound;
}

Side sideOfFewerRoots(const CheapestPaths& search, const std::vector<List>& rows) {
  if (search.fromOpen || search.toOpen) return search.toOpen ? Side::Forward : Side::Backward;
  const auto distinct = [&](const Variable& end) {
    RefSet nodes;
    for (const List& row : rows) nodes.insert(refOf(row[end.slot].as<Node>()));
    return nodes.size();
  };
  return distinct(search.from) <= distinct(search.to) ? Side::Forward : Side::Backward;
}

}  // namespace

std::vector<RowGroup> takeGroups(Execution& execution, const CheapestPaths& search, Rows& input,
                                 Reservation& memory) {
  const SlotSet arcSlots = contextOf(search.choice, search.cost);
  SlotSet slots = arcSlots;
  if (search.bans) slots.merge(readsOf(*search.bans));
  std::vector<RowGroup> groups;
  absl::flat_hash_map<List, std::size_t, ValueHash> places;
  std::size_t place = 0;
  memory.note(0);
  while (groups.empty() || memory.bytes() < execution.context.budget.limit() / 8) {
    const List* row = input.next();
    if (row == nullptr) break;
    const auto asBefore = [&](Slot slot) {
      return surelySame((*row)[slot], groups[place].rows.back()[slot]);
    };
    if (groups.empty() || !allOf(slots, asBefore)) {
      place = places.try_emplace(keyOf(*row, slots), groups.size()).first->second;
    }
    if (place == groups.size()) groups.push_back({keyOf(*row, arcSlots)});
    groups[place].rows.push_back(*row);
    constexpr std::size_t kBytesPerPair = 200;
    memory.note(memory.bytes() + kBytesPerPair + row->size() * sizeof(Value));
  }
  return groups;
}

Pairs::Pairs(Execution& execution, const CheapestPaths& search, std::vector<List>& rows) {
  const Side side = sideOfFewerRoots(search, rows);
  const Slot rootSlot = (side == Side::Forward ? search.from : search.to).slot;
  const Slot endSlot = (side == Side::Forward ? search.to : search.from).slot;
  const bool open = search.fromOpen || search.toOpen;
  absl::flat_hash_map<ElementRef, std::size_t, RefHash> places;
  for (List& row : rows) {
    const ElementRef root = refOf(row[rootSlot].as<Node>());
    // What a path is required to meet may differ by row.
    if (!search.requirements.empty()) places.clear();
    const auto [place, added] = places.try_emplace(root, tasks_.size());
    if (added) {
      tasks_.push_back({side, root, std::nullopt, -1});
      if (!open) tasks_.back().ends.emplace();
      if (search.nearestOnly) tasks_.back().cutoff = &execution.cutoffs[search.total.slot];
      rows_.emplace_back();
    }
    Task& task = tasks_[place->second];
    task.bound = std::max(task.bound, boundOf(execution, search, row));
    const ElementRef end = open ? ElementRef() : refOf(row[endSlot].as<Node>());
    std::vector<List*>& waiting = rows_[place->second][end];
    if (waiting.empty() && task.ends) task.ends->push_back(end);
    waiting.push_back(&row);
  }
}

const std::vector<List*>& Pairs::rowsOf(std::size_t task, const ElementRef& end) const {
  return rows_[task].at(tasks_[task].ends ? end : ElementRef());
}

}  // namespace wend
