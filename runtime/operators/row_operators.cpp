// The operators that take one row at a time and need no database.
#include "planner/planner.hpp"
#include "runtime/eval/functions.hpp"
#include "runtime/operators/operators.hpp"

namespace wend {
namespace {

void walkOn(Path& path, const Relationship& edge) {
  const bool along = edge.start().element().sameRowAs(path.nodes.back().element());
  path.nodes.push_back(along ? edge.end() : edge.start());
  path.relationships.push_back(edge);
}

/// The range that the list is, if it is a call of range() on integers.
std::optional<IntegerRange> asRange(const Evaluator& evaluator, const Expr& list, List& row) {
  if (!isCallOf(list, "range")) return std::nullopt;
  List arguments;
  for (const Expr& operand : list.operands) {
    arguments.push_back(evaluator.value(operand, row));
    if (arguments.back().type() != ValueType::Integer) return std::nullopt;
  }
  if (arguments.size() > 2 && arguments[2] == Value(0)) return std::nullopt;
  return IntegerRange(arguments);
}

}  // namespace

std::int64_t countOf(Execution& execution, const Expr& count) {
  List row(execution.slots);
  return rowCount(execution.evaluator.value(count, row), count.position);
}

void buildPath(const BuildPath& step, List& row) {
  Path path{{row[step.firstNode].as<Node>()}};
  for (const Slot slot : step.edges) {
    const auto* several = row[slot].getIf<List>();
    for (const Value& edge : several != nullptr ? std::span(*several) : std::span(&row[slot], 1)) {
      walkOn(path, edge.as<Relationship>());
    }
  }
  row[step.path.slot] = std::move(path);
}

Rows run(Execution& /*execution*/, const BuildPath& step, Rows input) {
  for (List& row : input) {
    buildPath(step, row);
    co_yield row;
  }
}

Rows run(Execution& execution, const Filter& step, Rows input) {
  for (List& row : input) {
    const bool passes = step.isSelector ? execution.selects(step.condition, row)
                                        : execution.evaluator.holds(step.condition, row);
    if (passes) co_yield row;
  }
}

Rows run(Execution& execution, const Unwind& step, Rows input) {
  for (List& row : input) {
    if (const auto range = asRange(execution.evaluator, step.list, row)) {
      for (std::uint64_t i = 0; i < range->size; ++i) {
        row[step.item.slot] = range->at(i);
        co_yield row;
      }
      continue;
    }
    const Value list = execution.evaluator.value(step.list, row);
    if (list.isNull()) continue;
    const auto* items = list.getIf<List>();
    for (const Value& item : items != nullptr ? std::span(*items) : std::span(&list, 1)) {
      row[step.item.slot] = item;
      co_yield row;
    }
  }
}

Rows run(Execution& execution, const Skip& step, Rows input) {
  std::int64_t left = countOf(execution, step.count);
  for (List& row : input) {
    if (left == 0) {
      co_yield row;
    } else {
      --left;
    }
  }
}

Rows run(Execution& execution, const Limit& step, Rows input) {
  for (std::int64_t left = countOf(execution, step.count); left > 0; --left) {
    List* row = input.next();
    if (row == nullptr) break;
    co_yield *row;
  }
  // Earlier steps write whether or not their rows are wanted.
  while (step.drains && input.next() != nullptr) continue;
}

}  // namespace wend
