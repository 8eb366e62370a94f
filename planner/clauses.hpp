// The planners of single clauses. Each appends its steps, and leaves the binder's scope as the
// next clause sees it.
#pragma once

#include "planner/binder.hpp"

namespace wend {

void planMatch(const ast::Match& match, Binder& binder, Pipeline& steps);

/// WITH or RETURN. Gives the columns.
std::vector<Variable> planProjection(const ast::Projection& projection, Binder& binder,
                                     Pipeline& steps);

}  // namespace wend
