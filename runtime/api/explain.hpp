// The rows of EXPLAIN and PROFILE.
#pragma once

#include "runtime/operators/execution.hpp"

namespace wend {

std::vector<std::string> planColumns();

/// A row for each operator, from the result down to the first step. Under PROFILE the plan must
/// have run.
std::vector<List> explain(Execution& execution, const Plan& plan);

}  // namespace wend
