// An operator for each step of a plan. Each is a coroutine, and does nothing until it is pulled.
#pragma once

#include "runtime/operators/execution.hpp"

namespace wend {

Rows run(Execution& execution, const NodeScan& step, Rows input);
Rows run(Execution& execution, const Expand& step, Rows input);
Rows run(Execution& execution, const CheapestPaths& step, Rows input);
Rows run(Execution& execution, const BuildPath& step, Rows input);
Rows run(Execution& execution, const Filter& step, Rows input);
Rows run(Execution& execution, const Project& step, Rows input);
Rows run(Execution& execution, const Unwind& step, Rows input);
Rows run(Execution& execution, const Aggregate& step, Rows input);
Rows run(Execution& execution, const Distinct& step, Rows input);
Rows run(Execution& execution, const Sort& step, Rows input);
Rows run(Execution& execution, const Skip& step, Rows input);
Rows run(Execution& execution, const Limit& step, Rows input);
Rows run(Execution& execution, const Optional& step, Rows input);
Rows run(Execution& execution, const CallProcedure& step, Rows input);

Rows run(Execution& execution, const LoadCsv& step, Rows input);
Rows run(Execution& execution, const Union& step, Rows input);
Rows run(Execution& execution, const CallSubquery& step, Rows input);
Rows run(Execution& execution, const Update& step, Rows input);

/// The value of a subquery in an expression.
Value evaluateSubquery(Execution& execution, const Subplan& subplan, const List& arguments);

/// The groups of Aggregate::pattern, each as its keys and then its aggregates, or nothing if the
/// database cannot give them exactly.
std::optional<std::vector<List>> groupInDatabase(Execution& execution, const Aggregate& step,
                                                 Reservation& memory);

void buildPath(const BuildPath& step, List& row);

/// The statements that a step runs, for EXPLAIN.
std::vector<SqlStatement> statementsOf(Execution& execution, const Aggregate& step);
std::vector<SqlStatement> statementsOf(Execution& execution, const Project& step);
std::vector<SqlStatement> statementsOf(Execution& execution, const NodeScan& step);
std::vector<SqlStatement> statementsOf(Execution& execution, const Expand& step);

/// The value of SKIP or LIMIT.
std::int64_t countOf(Execution& execution, const Expr& count);

}  // namespace wend
