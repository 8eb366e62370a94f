// From a query to its plan.
#pragma once

#include "core/interrupt.hpp"
#include "planner/plan.hpp"
#include "planner/signatures.hpp"

namespace wend {

/// What the session lends to one statement.
struct Environment {
  const Interrupt& interrupt;
  bool rewrites = true;
  /// When the statement began, and its transaction.
  Value statementTime;
  Value transactionTime;
  /// The first of a name is the one that is called.
  std::vector<ProcedureSignature> procedures;
};

/// The value of a SKIP or a LIMIT. Throws Error if it is no count.
std::int64_t rowCount(const Value& count, Position position);

/// Binds the query, lays out its steps and rewrites them. Throws Error if it means nothing.
/// Parameters become constants of the plan.
Plan planQuery(const ast::Query& query, const Graph& graph, const Map& parameters,
               const Environment& environment);

}  // namespace wend
