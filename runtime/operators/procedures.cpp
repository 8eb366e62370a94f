// CALL, and its one procedure so far.
#include "core/strings.hpp"
#include "runtime/operators/operators.hpp"
#include "runtime/operators/paths/spanning_tree.hpp"

namespace wend {
namespace {

List argumentsOf(Execution& execution, const CallProcedure& call, List& row) {
  constexpr std::array kTypes = {ValueType::Node, ValueType::String, ValueType::String};
  List arguments;
  for (const Expr& argument : call.arguments) {
    const ValueType wanted = kTypes.at(arguments.size());
    const Value& value = arguments.emplace_back(execution.evaluator.value(argument, row));
    if (value.type() == wanted || (value.isNull() && arguments.size() < kTypes.size())) continue;
    throw Error(ErrorKind::Type,
                fmt::format("{}() takes {} here, not {}", call.name, describe(wanted),
                            describe(value.type())),
                argument.position);
  }
  return arguments;
}

}  // namespace

Rows run(Execution& execution, const CallProcedure& step, Rows input) {
  for (List& row : input) {
    for (const List& result : spanningTree(execution, step, argumentsOf(execution, step, row))) {
      for (std::size_t column = 0; column < result.size(); ++column) {
        for (const Variable& variable : step.yields[column]) row[variable.slot] = result[column];
      }
      co_yield row;
    }
  }
}

}  // namespace wend
