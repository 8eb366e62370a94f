// Queries inside queries: UNION, CALL { }, and those in expressions.
#include "core/collection.hpp"
#include "runtime/operators/operators.hpp"
#include "runtime/write/writer.hpp"

namespace wend {
namespace {

Rows runSubplan(Execution& execution, const Subplan& subplan, List arguments) {
  std::vector<List> start = {List(execution.slots)};
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const Slot slot = subplan.imports[i].slot;
    start.front()[slot] = execution.imports[slot] = std::move(arguments[i]);
  }
  for (List& row : runPipeline(execution, subplan.body.steps, eachOf(start))) co_yield row;
}

Rows joinEach(Execution& execution, const CallSubquery& step, Rows input) {
  const std::vector<Variable>& columns = step.subplan.body.columns;
  for (List& row : input) {
    List arguments;
    for (const Expr& argument : step.arguments)
      arguments.push_back(execution.evaluator.value(argument, row));
    bool passed = false;
    for (const List& inner : runSubplan(execution, step.subplan, std::move(arguments))) {
      if (columns.empty()) continue;
      for (const Variable& column : columns) row[column.slot] = inner[column.slot];
      passed = true;
      co_yield row;
    }
    if (passed || !(step.optional || columns.empty())) continue;
    for (const Variable& column : columns) row[column.slot] = {};
    co_yield row;
  }
}

}  // namespace

Value evaluateSubquery(Execution& execution, const Subplan& subplan, const List& arguments) {
  if (execution.writer != nullptr) execution.writer->flush();
  Rows rows = runSubplan(execution, subplan, arguments);
  if (subplan.kind == ExprKind::Exists) return rows.next() != nullptr;
  Reservation memory(execution.context.budget, "a list from a subquery");
  std::int64_t count = 0;
  List items;
  for (const List& row : rows) {
    ++count;
    if (subplan.kind == ExprKind::Collect)
      memory.add(approximateBytes(items.emplace_back(row[subplan.body.columns.front().slot])));
  }
  return subplan.kind == ExprKind::Count ? Value(count) : withinDepth(std::move(items));
}

Rows run(Execution& execution, const Union& step, Rows input) {
  for (List& row : input) {
    for (const Branch& branch : step.branches) {
      std::vector<List> start = {row};
      for (const List& inner : runPipeline(execution, branch.steps, eachOf(start))) {
        for (std::size_t i = 0; i < step.columns.size(); ++i)
          row[step.columns[i].slot] = inner[branch.columns[i].slot];
        co_yield row;
      }
    }
  }
}

/// One that writes stands apart from the steps around it, as an Update does.
Rows run(Execution& execution, const CallSubquery& step, Rows input) {
  Reservation memory(execution.context.budget, "the rows of a write");
  std::vector<List> before;
  std::vector<List> after;
  if (step.writes) takeRows(input, before, memory);
  Rows output = joinEach(execution, step, step.writes ? eachOf(before) : std::move(input));
  if (step.writes) {
    takeRows(output, after, memory);
    output = eachOf(after);
  }
  for (List& row : output) co_yield row;
}

}  // namespace wend
