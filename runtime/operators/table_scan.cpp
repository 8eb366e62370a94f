#include "runtime/operators/table_scan.hpp"

#include <cmath>

#include "codegen/element_sql.hpp"
#include "codegen/property_index_sql.hpp"
#include "core/limits.hpp"
#include "core/temporal/time_text.hpp"
#include "planner/slots.hpp"
#include "runtime/store/index_check.hpp"

namespace wend {
namespace {

constexpr std::size_t kFewValues = 2;

/// Whether SQL's equality on the column holds wherever Cypher's does.
bool canSeekBy(const Column& column) {
  return column.type != ColumnType::Boolean && column.type != ColumnType::Json &&
         !column.isTime() && column.rounding != Column::Rounding::Any;
}

}  // namespace

TableScan::TableScan(Execution& execution, const NodeScan& step, const ElementTable& table)
    : execution_(execution),
      context_(execution.context),
      step_(step),
      table_(table),
      scratch_(step.node.slot + 1),
      memory_(context_.budget, "a scan of nodes") {
  const auto iterates = [](const Expr& condition) {
    return anyPart(condition, std::mem_fn(&Expr::declaresVariables));
  };
  if (anyOf(step.conditions, iterates)) scratch_.resize(execution.slots);
  for (const Expr& condition : step.conditions) {
    conditions_.push_back(execution.evaluator.fold(condition, step.node.slot, &scratch_));
  }
  const PropertyIndex* index = step.seek ? indexFor(table, step, *step.seek) : nullptr;
  if (step.seek && step.seek->property) column_ = table.column(*step.seek->property);
  if (index != nullptr &&
      ((column_ != nullptr && !canSeekBy(*column_)) || !findsEveryRow(context_, table, *index))) {
    index = nullptr;
  }
  byMember_ = index != nullptr && column_ == nullptr;

  query_ = index != nullptr
               ? nodesByIndex(context_.dialect(), table, *index, step.node.slot, conditions_)
               : nodeQuery(context_.dialect(), context_.graph, table, seekColumns(), step.node.slot,
                           conditions_);
}

Generator<Node> TableScan::read(SqlStatement statement) {
  Keys keys;
  for (List& row : context_.connection.stream(std::move(statement))) {
    if (std::optional<Node> node = admit(row, keys)) co_yield *node;
  }
}

void TableScan::seek(const List& values, std::vector<std::vector<Node>>& found) {
  if (std::exchange(writesSeen_, context_.nodeWrites) != context_.nodeWrites) {
    passes_ = 0;
    lookup_.reset();
    byValue_.reset();
    byTime_.reset();
    memory_.note(0);
  }
  List keys;
  std::vector<std::size_t> owners;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const bool isTime =
        values[i].type() == ValueType::Temporal || values[i].type() == ValueType::Duration;
    if (isTime && column_ != nullptr && column_->type == ColumnType::Text && !column_->isTime()) {
      context_.notice(stringAgainstTime(step_.seek.value().value.position));
    }
    if (byMember_) {
      append(keys, memberKeys(context_.dialect(), values[i]));
    } else if (!query_.key.empty() && canProbeFor(values[i])) {
      keys.push_back(withOrigin(values[i], TextOrigin::Plain));
    }
    if (owners.size() == keys.size())
      seekInProcess(values[i], values.size() <= kFewValues, found[i]);
    owners.resize(keys.size(), i);
  }
  if (keys.empty()) return;
  std::vector<std::pair<std::size_t, List>> rows;
  Reservation memory(context_.budget, "a scan of nodes");
  probe(keys, [&](std::size_t key, const List& row) {
    memory.add(approximateBytes(row));
    rows.emplace_back(owners[key], row);
  });
  std::vector<Keys> seen(values.size());
  for (auto& [i, row] : rows) {
    // SQLite finds the integer 1 by the text '1' too.
    auto node = admit(row, seen[i]);
    if (node && soughtOf(*node) == values[i]) found[i].push_back(std::move(*node));
  }
}

void TableScan::probe(const List& keys, const KeyedSink& sink) {
  const bool few = keys.size() <= kFewValues || context_.dialect().traits().probesByArray;
  if (!lookup_ && few && passes_++ == 0) return context_.connection.probe(query_, keys, sink);
  if (!lookup_) lookup_.emplace(context_, query_);
  lookup_->find(keys, sink);
}

Columns TableScan::seekColumns() const {
  if (!step_.seek) return {};
  if (!step_.seek->property) return table_.shape->keyIsUniqueInGraph ? table_.key : Columns();
  const bool comparable = column_ != nullptr && !table_.dynamicProperties && canSeekBy(*column_);
  return comparable ? Columns{*column_} : Columns();
}

bool TableScan::canProbeFor(const Value& value) const {
  const bool rounded = column_ != nullptr && column_->rounding != Column::Rounding::None &&
                       value.isNumber() && std::abs(value.as<double>()) >= limits::kExactTotal;
  return !rounded && !isFromTimeColumn(value);
}

Value TableScan::soughtOf(const Node& node) const {
  const auto& property = step_.seek.value().property;
  return property ? node.property(*property) : node.id();
}

void TableScan::seekInProcess(const Value& value, bool few, std::vector<Node>& found) {
  const auto& property = step_.seek.value().property;
  if (property && !table_.dynamicProperties && !table_.shape->find(*property)) return;
  if (!byValue_ && !byTime_ && few && property && passes_++ < static_cast<int>(kFewValues)) {
    std::vector<Expr> conditions = conditions_;
    conditions.push_back(
        Expr::of(ExprKind::Equal,
                 {Expr::property(step_.node.expression(), *property), Expr::literal(value)}));
    for (const Node& node :
         read(nodeQuery(context_.dialect(), context_.graph, table_, {}, step_.node.slot, conditions)
                  .scan)) {
      if (equals(soughtOf(node), value) != true) continue;
      memory_.add(bytesOf(node.element()));
      found.push_back(node);
    }
    return;
  }
  if (isFromTimeColumn(value) || (column_ != nullptr && column_->isTime())) {
    return seekTime(value, found);
  }
  if (!byValue_) {
    byValue_.emplace();
    for (const Node& node : all()) {
      memory_.add(bytesOf(node.element()));
      (*byValue_)[soughtOf(node)].push_back(node);
    }
  }
  const auto nodes = byValue_->find(value);
  if (nodes != byValue_->end()) append(found, nodes->second);
}

void TableScan::seekTime(const Value& value, std::vector<Node>& found) {
  if (!byTime_) {
    byTime_.emplace();
    for (const Node& node : all()) {
      memory_.add(bytesOf(node.element()));
      for (const Value& key : timeHashKeys(soughtOf(node))) (*byTime_)[key].push_back(node);
    }
  }
  absl::flat_hash_set<const Element*> seen;
  for (const Value& key : timeHashKeys(value)) {
    const auto nodes = byTime_->find(key);
    if (nodes == byTime_->end()) continue;
    for (const Node& node : nodes->second) {
      if (equals(soughtOf(node), value) == true && seen.insert(&node.element()).second) {
        found.push_back(node);
      }
    }
  }
}

std::optional<Node> TableScan::admit(std::span<Value> row, Keys& keys) {
  context_.interrupt.check();
  Node node = execution_.elements.unified(makeNode(takeElement(table_, row)));
  const Value& key = node.element().key;
  if (!table_.implicit() && !table_.info->isUnique(table_.key) && !keys.insert(key).second) {
    throwDuplicateKey(table_, key);
  }
  if (node.element().deleted) return std::nullopt;
  scratch_[step_.node.slot] = node;
  const auto holds = [&](const Expr& test) { return execution_.evaluator.holds(test, scratch_); };
  return allOf(conditions_, holds) ? std::optional(std::move(node)) : std::nullopt;
}

}  // namespace wend
