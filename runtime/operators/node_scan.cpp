// NodeScan: finds the nodes that meet some conditions, or that have a given value.
#include <absl/container/flat_hash_set.h>

#include "planner/slots.hpp"
#include "runtime/operators/operators.hpp"
#include "runtime/operators/table_scan.hpp"

namespace wend {
namespace {

/// A step's scans, and the nodes that they gave, if those are few enough to keep for later rows.
class Scans {
 public:
  Scans(Execution& execution, const NodeScan& step)
      : context_(execution.context), memory_(context_.budget, "a scan of nodes") {
    for (const ElementTable& table : context_.graph.nodeTables) {
      if (mayMatch(table, step.node.slot, step.conditions))
        tables.push_back(std::make_unique<TableScan>(execution, step, table));
    }
  }

  Generator<Node> all() {
    if (std::exchange(writesSeen_, context_.nodeWrites) != context_.nodeWrites)
      forget(Keeping::NotYet);
    // Whoever stopped early, as EXISTS does, would start anew each time.
    if (keeping_ == Keeping::Some) {
      for (Generator<Node> nodes = read(); nodes.next() != nullptr && keeping_ == Keeping::Some;)
        continue;
    }
    return keeping_ == Keeping::All ? eachOf(kept_) : read();
  }

  std::vector<std::unique_ptr<TableScan>> tables;

 private:
  enum class Keeping { NotYet, Some, All, None };

  void forget(Keeping keeping) {
    keeping_ = keeping;
    kept_ = {};
    memory_.note(0);
  }

  Generator<Node> read() {
    if (keeping_ != Keeping::None) forget(Keeping::Some);
    for (const auto& table : tables) {
      for (Node& node : table->all()) {
        if (keeping_ == Keeping::Some) {
          kept_.push_back(node);
          memory_.note(memory_.bytes() + bytesOf(node.element()));
        }
        if (memory_.bytes() > context_.budget.limit() / 16) forget(Keeping::None);
        co_yield node;
      }
    }
    if (keeping_ == Keeping::Some) keeping_ = Keeping::All;
  }

  Context& context_;
  Reservation memory_;
  std::vector<Node> kept_;
  Keeping keeping_ = Keeping::NotYet;
  std::uint64_t writesSeen_ = 0;
};

Rows scanning(Execution& execution, const NodeScan& step, Rows input) {
  const auto scans = execution.stateOf<Scans>(&step, execution, step);
  for (List& row : input) {
    for (const Node& node : scans->all()) {
      row[step.node.slot] = node;
      co_yield row;
    }
  }
}

/// The places in `values` of what the row seeks, each once.
std::vector<std::size_t> soughtBy(Execution& execution, const Seek& seek, List& row,
                                  DistinctValues& values) {
  const Value value = execution.evaluator.value(seek.value, row);
  if (value.isNull()) return {};
  if (!seek.anyOfList) return {values.add(value)};
  if (value.type() != ValueType::List) {
    throw Error(ErrorKind::Type, fmt::format("IN takes a list, not {}", describe(value.type())),
                seek.value.position);
  }
  std::vector<std::size_t> places;
  absl::flat_hash_set<std::size_t> seen;
  for (const Value& item : value.as<List>()) {
    if (!item.isNull() && seen.insert(values.add(item)).second) places.push_back(values.add(item));
  }
  return places;
}

Rows seeking(Execution& execution, const NodeScan& step, Rows input) {
  const auto scans = execution.stateOf<Scans>(&step, execution, step);
  const Seek& seek = step.seek.value();
  const bool constant = readsOf(seek.value).empty();
  std::vector<std::vector<std::size_t>> places;
  std::vector<std::vector<Node>> found;
  for (Batches batches(input);;) {
    std::vector<List>& rows = batches.next();
    if (rows.empty()) break;
    if (!constant || places.empty()) {
      DistinctValues values;
      places.clear();
      for (List& row : std::span(rows).first(constant ? 1 : rows.size())) {
        places.push_back(soughtBy(execution, seek, row, values));
      }
      found.assign(values.values().size(), {});
      for (const auto& scan : scans->tables) scan->seek(values.values(), found);
    }
    for (std::size_t i = 0; i < rows.size(); ++i) {
      for (const std::size_t place : places[constant ? 0 : i]) {
        for (const Node& node : found[place]) {
          rows[i][step.node.slot] = node;
          co_yield rows[i];
        }
      }
    }
  }
}

}  // namespace

Rows run(Execution& execution, const NodeScan& step, Rows input) {
  return (step.seek ? seeking : scanning)(execution, step, std::move(input));
}

std::vector<SqlStatement> statementsOf(Execution& execution, const NodeScan& step) {
  std::vector<SqlStatement> statements;
  const Scans scans(execution, step);
  statements.reserve(scans.tables.size());
  for (const auto& scan : scans.tables) statements.push_back(scan->statement());
  return statements;
}

}  // namespace wend
