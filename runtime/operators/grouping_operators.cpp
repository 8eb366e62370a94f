// The operators that have to remember rows: Aggregate, Distinct and Sort.
#include <absl/container/flat_hash_set.h>

#include "runtime/eval/accumulator.hpp"
#include "runtime/operators/operators.hpp"
#include "runtime/search/arcs/cost_scale.hpp"

namespace wend {
namespace {

struct Group {
  List keys;
  std::vector<Accumulator> accumulators;
};

struct SortedRow {
  List keys;
  List row;
  std::size_t arrival = 0;
  std::size_t bytes = 0;
};

/// Rows of equal keys stay in the order in which they came.
struct Precedes {
  const Sort* sort;
  const Interrupt* interrupt;

  bool operator()(const SortedRow& left, const SortedRow& right) const {
    if (left.arrival % 256 == 0) interrupt->check();
    for (std::size_t i = 0; i < sort->keys.size(); ++i) {
      const std::weak_ordering ordering = order(left.keys[i], right.keys[i]);
      if (std::is_neq(ordering)) return std::is_lt(ordering) != sort->keys[i].descending;
    }
    return left.arrival < right.arrival;
  }
};

std::size_t rowsToKeep(Execution& execution, const Sort& step) {
  std::size_t keep = step.keep.empty() ? SIZE_MAX : 0;
  for (const Expr& count : step.keep) keep += static_cast<std::size_t>(countOf(execution, count));
  return keep;
}

/// Each group as its keys and then its aggregates.
std::vector<List> groupRows(Execution& execution, const Aggregate& step, Rows input,
                            Reservation& memory) {
  absl::flat_hash_map<List, std::size_t, ValueHash> places;
  std::vector<Group> groups;
  const auto groupOf = [&](const List& keys) -> Group& {
    const auto [place, added] = places.try_emplace(keys, groups.size());
    if (!added) return groups[place->second];
    memory.add(2 * approximateBytes(keys) + step.aggregates.size() * sizeof(Accumulator));
    Group& group = groups.emplace_back(Group{keys});
    for (const Assignment& aggregate : step.aggregates)
      group.accumulators.emplace_back(aggregate.value);
    return group;
  };
  List keys;
  if (step.keys.empty()) groupOf(keys);
  for (List& row : input) {
    keys.clear();
    for (const Assignment& key : step.keys)
      keys.push_back(execution.evaluator.value(key.value, row));
    for (Accumulator& accumulator : groupOf(keys).accumulators) {
      memory.add(accumulator.add(execution.evaluator, row));
    }
  }
  input = {};  // Frees what the earlier steps hold.
  places = {};

  std::vector<List> finished;
  finished.reserve(groups.size());
  for (Group& group : groups) {
    for (Accumulator& accumulator : std::exchange(group.accumulators, {})) {
      group.keys.push_back(accumulator.finish(execution.context.interrupt));
    }
    finished.push_back(std::move(group.keys));
  }
  return finished;
}

}  // namespace

Rows run(Execution& execution, const Aggregate& step, Rows input) {
  Reservation memory(execution.context.budget, "an aggregation");
  std::optional<std::vector<List>> groups = groupInDatabase(execution, step, memory);
  if (!groups) {
    memory.note(0);
    groups = groupRows(execution, step, std::move(input), memory);
  }
  List row = execution.imports;
  for (List& group : *groups) {
    auto value = group.begin();
    for (const Assignment& key : step.keys) row[key.variable.slot] = std::move(*value++);
    for (const Assignment& aggregate : step.aggregates)
      row[aggregate.variable.slot] = std::move(*value++);
    co_yield row;
  }
}

Rows run(Execution& execution, const Distinct& step, Rows input) {
  Reservation memory(execution.context.budget, "DISTINCT");
  absl::flat_hash_set<List, ValueHash> seen;
  List keys;
  for (List& row : input) {
    keys.clear();
    for (const Variable& key : step.keys) keys.push_back(row[key.slot]);
    if (!seen.insert(keys).second) continue;
    memory.add(approximateBytes(keys));
    co_yield row;
  }
}

Rows run(Execution& execution, const Sort& step, Rows input) {
  Reservation memory(execution.context.budget, "ORDER BY");
  const Precedes precedes{&step, &execution.context.interrupt};
  const std::size_t keep = rowsToKeep(execution, step);
  const ast::SortItem& first = step.keys.front();
  const bool cuts = first.expression.kind == ExprKind::Variable && !first.descending;
  if (keep == 0) co_return;
  std::vector<SortedRow> rows;  // Once it is full, a heap with the last row on top.
  std::size_t arrivals = 0;
  for (List& row : input) {
    SortedRow next{.arrival = arrivals++};
    for (const ast::SortItem& key : step.keys) {
      next.keys.push_back(execution.evaluator.value(key.expression, row));
    }
    if (rows.size() == keep) {
      if (!precedes(next, rows.front())) continue;
      std::ranges::pop_heap(rows, precedes);
      memory.set(memory.bytes() - rows.back().bytes);
      rows.pop_back();
    }
    next.row = row;
    next.bytes = approximateBytes(next.keys) + approximateBytes(row);
    memory.add(next.bytes);
    rows.push_back(std::move(next));
    if (rows.size() < keep) continue;
    if (arrivals == keep) {
      std::ranges::make_heap(rows, precedes);
    } else {
      std::ranges::push_heap(rows, precedes);
    }
    const auto cutoff = execution.cutoffs.find(cuts ? first.expression.slots.front() : SIZE_MAX);
    if (cutoff != execution.cutoffs.end()) {
      cutoff->second = amountOf(rows.front().keys.front()).value().value;
    }
  }
  input = {};
  std::ranges::sort(rows, precedes);
  for (SortedRow& sorted : rows) co_yield sorted.row;
}

}  // namespace wend
