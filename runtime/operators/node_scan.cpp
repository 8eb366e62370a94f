// NodeScan: finds the nodes that meet some conditions, or that have a given value.
#include <absl/container/flat_hash_set.h>

#include "codegen/element_sql.hpp"
#include "planner/slots.hpp"
#include "runtime/operators/operators.hpp"

namespace wend {
namespace {

std::size_t bytesOf(const Node& node) {
  return sizeof(Element) + approximateBytes(node.element().columns);
}

/// One node table's share of a scan.
class TableScan {
 public:
  TableScan(Execution& execution, const NodeScan& step, const ElementTable& table)
      : execution_(execution),
        context_(execution.context),
        step_(step),
        table_(table),
        scratch_(execution.slots),
        memory_(context_.budget, "a scan of nodes") {
    std::vector<Expr> conditions;
    for (const Expr& condition : step.conditions) {
      conditions.push_back(execution.evaluator.fold(condition, step.node.slot, &scratch_));
    }
    query_ = nodeQuery(context_.dialect(), context_.graph, table, seekColumns(), step.node.slot,
                       conditions);
  }

  const SqlStatement& statement() const { return query_.key.empty() ? query_.scan : query_.probe; }

  Generator<Node> all() {
    absl::flat_hash_set<Value, ValueHash> keys;
    for (List& row : context_.connection.stream(query_.scan)) {
      if (std::optional<Node> node = admit(row, keys)) co_yield *node;
    }
  }

  /// Adds to `found[i]` the nodes that have `values[i]`.
  void seek(const List& values, std::vector<std::vector<Node>>& found) {
    if (query_.key.empty()) return seekInProcess(values, found);
    // Without an index, a few values are cheaper to seek than the table is to hold.
    const bool few = values.size() <= 2 || context_.dialect().traits().probesByArray;
    std::vector<std::pair<std::size_t, List>> rows;
    const KeyedSink sink = [&](std::size_t i, const List& row) { rows.emplace_back(i, row); };
    if (!lookup_ && few && !std::exchange(probed_, true)) {
      context_.connection.probe(query_, values, sink);
    } else {
      if (!lookup_) lookup_.emplace(context_, query_);
      lookup_->find(values, sink);
    }
    std::vector<absl::flat_hash_set<Value, ValueHash>> keys(values.size());
    for (auto& [i, row] : rows) {
      // SQLite finds the integer 1 by the text '1' too.
      auto node = admit(row, keys[i]);
      if (node && soughtOf(*node) == values[i]) found[i].push_back(std::move(*node));
    }
  }

 private:
  /// The columns that hold what is sought, or none if the database cannot look for it.
  Columns seekColumns() const {
    if (!step_.seek) return {};
    if (!step_.seek->property) return table_.shape->keyIsUniqueInGraph ? table_.key : Columns();
    const Column* column = table_.column(*step_.seek->property);
    const bool comparable = column != nullptr && !table_.dynamicProperties &&
                            column->type != ColumnType::Boolean && column->type != ColumnType::Json;
    return comparable ? Columns{*column} : Columns();
  }

  Value soughtOf(const Node& node) const {
    const auto& property = step_.seek.value().property;
    return property ? node.property(*property) : node.id();
  }

  void seekInProcess(const List& values, std::vector<std::vector<Node>>& found) {
    const auto& property = step_.seek.value().property;
    if (property && !table_.dynamicProperties && !table_.shape->find(*property)) return;
    // A constant is among the conditions too, so only its own nodes come to be held.
    if (!byValue_) {
      byValue_.emplace();
      for (const Node& node : all()) {
        memory_.add(bytesOf(node));
        (*byValue_)[soughtOf(node)].push_back(node);
      }
    }
    for (std::size_t i = 0; i < values.size(); ++i) {
      const auto nodes = byValue_->find(values[i]);
      if (nodes != byValue_->end()) append(found[i], nodes->second);
    }
  }

  std::optional<Node> admit(std::span<Value> row, absl::flat_hash_set<Value, ValueHash>& keys) {
    Node node = makeNode(takeElement(table_, row));
    const Value& key = node.element().key;
    if (!table_.implicit() && !table_.info->isUnique(table_.key) && !keys.insert(key).second) {
      throwDuplicateKey(table_, key);
    }
    scratch_[step_.node.slot] = node;
    const auto holds = [&](const Expr& test) { return execution_.evaluator.holds(test, scratch_); };
    return allOf(step_.conditions, holds) ? std::optional(std::move(node)) : std::nullopt;
  }

  Execution& execution_;
  Context& context_;
  const NodeScan& step_;
  const ElementTable& table_;
  List scratch_;
  KeyedQuery query_;
  bool probed_ = false;
  std::optional<Lookup> lookup_;
  std::optional<ValueMap<std::vector<Node>>> byValue_;
  Reservation memory_;
};

using TableScans = std::vector<std::unique_ptr<TableScan>>;

TableScans scansOf(Execution& execution, const NodeScan& step) {
  TableScans scans;
  for (const ElementTable& table : execution.context.graph.nodeTables) {
    if (mayMatch(table, step.node.slot, step.conditions)) {
      scans.push_back(std::make_unique<TableScan>(execution, step, table));
    }
  }
  return scans;
}

/// The first row's nodes are kept for the later rows, if they are few enough.
Rows scanning(Execution& execution, const NodeScan& step, Rows input) {
  const TableScans scans = scansOf(execution, step);
  Budget& budget = execution.context.budget;
  Reservation memory(budget, "a scan of nodes");
  std::vector<Node> kept;
  enum class Keeping { Trying, All, None } keeping = Keeping::Trying;
  for (List& row : input) {
    for (const Node& node : kept) {
      row[step.node.slot] = node;
      co_yield row;
    }
    if (keeping == Keeping::All) continue;
    for (const auto& scan : scans) {
      for (const Node& node : scan->all()) {
        row[step.node.slot] = node;
        if (keeping == Keeping::Trying) {
          kept.push_back(node);
          memory.note(memory.bytes() + bytesOf(node));
        }
        if (memory.bytes() > budget.limit() / 16) {
          keeping = Keeping::None;
          kept = {};
          memory.note(0);
        }
        co_yield row;
      }
    }
    if (keeping == Keeping::Trying) keeping = Keeping::All;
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
  const TableScans scans = scansOf(execution, step);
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
      for (const auto& scan : scans) scan->seek(values.values(), found);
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
  for (const auto& scan : scansOf(execution, step)) statements.push_back(scan->statement());
  return statements;
}

}  // namespace wend
