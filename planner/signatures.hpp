// The functions and procedures that a query may call. The runtime implements them by name.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "parser/expression.hpp"

namespace wend {

/// A Clock function is pure once the binder has given it the statement's time.
enum class FunctionKind { Pure, Volatile, Aggregate, Clock };

struct FunctionSignature {
  std::string_view name;
  std::size_t leastArguments;
  std::size_t mostArguments;
  FunctionKind kind = FunctionKind::Pure;
};

/// Expr::function indexes this.
std::span<const FunctionSignature> functionSignatures();

/// The index of the function, in any letter case. Throws Error if there is none.
std::size_t findFunction(std::string_view name, Position position = {});

/// A bound call of a function that is known to exist.
Expr callOf(std::string_view name, Expr argument);

/// These three take bound expressions.
bool isCallOf(const Expr& expression, std::string_view name);

/// Whether its value may be that of a property, as it is or by way of coalesce() or CASE.
bool givesProperty(const Expr& expression);
bool isAggregate(const Expr& expression);
bool isDeterministic(const Expr& expression);

struct ProcedureSignature {
  std::string name;
  std::vector<std::string> arguments;
  std::vector<std::string> columns;
  std::vector<std::vector<ValueType>> argumentTypes = {};  ///< As for Procedure.
  /// How many of the last arguments may be left out.
  std::size_t optionalArguments = 0;

  /// Gives the argument as the procedure takes it, or throws Error.
  Value accept(std::size_t argument, Value value, Position position) const;
};

/// Those that wend has of its own.
std::span<const ProcedureSignature> procedureSignatures();

}  // namespace wend
