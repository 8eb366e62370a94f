// CALL, of wend's own procedures and of those that the embedding program registered.
#include "core/strings.hpp"
#include "planner/signatures.hpp"
#include "runtime/operators/operators.hpp"
#include "runtime/operators/spanning_tree.hpp"
#include "runtime/store/foreign_values.hpp"
#include "runtime/store/labels.hpp"

namespace wend {
namespace {

Rows namesAsRows(Generator<std::string> names) {
  for (const std::string& name : names) {
    List row = {name};
    co_yield row;
  }
}

Rows runRegistered(Execution& execution, const Procedure& procedure, Position position,
                   List arguments) {
  std::vector<List> rows;
  try {
    rows = procedure.run(arguments);
  } catch (const Error& error) {
    throw Error(error.kind(), fmt::format("{}(): {}", procedure.name, error.what()), position,
                error.hint());
  } catch (const std::exception& error) {
    throw Error(ErrorKind::Argument, fmt::format("{}() failed: {}", procedure.name, error.what()),
                position);
  }
  for (List& row : rows) {
    if (row.size() != procedure.columns.size()) {
      throw Error(ErrorKind::Data,
                  fmt::format("{}() gave a row of {}, but has {}", procedure.name,
                              counted(std::ssize(row), "value"),
                              counted(std::ssize(procedure.columns), "column")),
                  position);
    }
    for (const Value& value : row) requireFrom(execution.context.graph, withinDepth(value));
    co_yield row;
  }
}

Rows resultsOf(Execution& execution, const CallProcedure& call, List arguments) {
  const auto named = [&](const auto& procedure) { return procedure->name == call.name; };
  if (const auto* registered = findIf(execution.host.procedures, named)) {
    return runRegistered(execution, **registered, call.position, std::move(arguments));
  }
  // An index is whole by the time that its CREATE returns.
  if (call.name == "db.awaitIndexes") return {};
  if (call.name == "db.propertyKeys") return namesAsRows(propertyKeysOf(execution.context));
  if (call.name != "wend.spanningTree")
    return namesAsRows(labelsOf(execution.context, call.name != "db.labels"));
  if (arguments.back().isNull()) {
    throw Error(ErrorKind::Type, fmt::format("{}() takes a string here, not null", call.name),
                call.arguments.back().position);
  }
  return spanningTree(execution, call, std::move(arguments));
}

}  // namespace

Rows run(Execution& execution, const CallProcedure& step, Rows input) {
  for (List& row : input) {
    List arguments;
    for (const Expr& argument : step.arguments) {
      arguments.push_back(step.signature->accept(
          arguments.size(), execution.evaluator.value(argument, row), argument.position));
    }
    for (const List& result : resultsOf(execution, step, std::move(arguments))) {
      for (std::size_t column = 0; column < result.size(); ++column) {
        for (const Variable& variable : step.yields[column]) row[variable.slot] = result[column];
      }
      if (!step.yields.empty()) co_yield row;
    }
    if (step.yields.empty()) co_yield row;
  }
}

}  // namespace wend
