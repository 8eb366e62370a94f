// The planners of single clauses. Each appends its steps, and leaves the binder's scope as the
// next clause sees it.
#pragma once

#include "planner/binder.hpp"

namespace wend {

/// What a query's last clause must be.
enum class Ending { ReturnOrUpdate, Any };

/// All clauses of a query, rewritten. Leaves in the scope what it returns, if it returns anything.
Branch planClauses(const ast::Query& query, Binder& binder, Ending ending);

/// Plans a query that sees nothing but the arguments, which are bound variables. With `constant`,
/// it sees them to its end. Gives what it returns in `returned`, and leaves the scope as it was.
Subplan planSubquery(const ast::Query& query, const std::vector<Expr>& arguments, bool constant,
                     Ending ending, Binder& binder, Scope& returned);

void planCallSubquery(const ast::Subquery& call, Position position, Binder& binder,
                      Pipeline& steps);

/// Gives the yielded variables. A call that ends the query may leave out YIELD, and yields all.
std::vector<Variable> planCall(const ast::Call& call, bool last, Binder& binder, Pipeline& steps);

/// Any clause that writes.
Mutation planMutation(const ast::Clause& clause, Binder& binder);

void planMatch(const ast::Match& match, Binder& binder, Pipeline& steps);

/// WITH or RETURN. Gives the columns.
std::vector<Variable> planProjection(const ast::Projection& projection, Binder& binder,
                                     Pipeline& steps);

}  // namespace wend
