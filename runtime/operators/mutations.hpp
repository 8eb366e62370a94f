// The parts of Update that MERGE is made of.
#pragma once

#include "runtime/operators/execution.hpp"

namespace wend {

/// Puts the new elements and paths into the row, and gives roughly their memory.
std::size_t create(Execution& execution, const Create& clause, List& row, bool merging);

void set(Execution& execution, const ast::Set& clause, List& row);

/// Gives a row for each match, or for what was created. Each row sees the work of those before it.
std::vector<List> merge(Execution& execution, const Merge& clause, std::vector<List> rows,
                        Reservation& memory);

}  // namespace wend
