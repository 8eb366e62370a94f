// What EXPLAIN and PROFILE say of a path search.
#pragma once

#include "runtime/operators/execution.hpp"

namespace wend {

/// Adds the choices and their reasons to `details` and `stats`, and gives the search's statements.
std::vector<SqlStatement> explainSearch(Execution& execution, const CheapestPaths& search,
                                        std::string& details, Map& stats);

}  // namespace wend
