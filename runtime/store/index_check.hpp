// Whether a property index can be trusted to find every row.
#pragma once

#include "runtime/store/context.hpp"

namespace wend {

/// False, with a notice, while the table has a row that the index misses. See IrregularRowsSql.
bool findsEveryRow(Context& context, const ElementTable& table, const PropertyIndex& index);

}  // namespace wend
