// Turns the value of AVOID into bans.
#pragma once

#include "runtime/operators/execution.hpp"
#include "runtime/search/request/request.hpp"

namespace wend {

/// Throws Error, with the position and the number of the ban, at whatever is malformed. A ban with
/// a key that no node has can match nothing, and produces a notice.
std::vector<Ban> readBans(Execution& execution, const Expr& expression, List& row);

}  // namespace wend
