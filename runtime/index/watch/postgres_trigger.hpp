// The PL/pgSQL that records a change.
//
// Each watch has a function, which triggers on all the tables that hold its rows call. PostgreSQL
// does not know which names a function's body uses. So it lets the user rename and drop what they
// name, and the body has to survive that.
#pragma once

#include "codegen/dialect.hpp"
#include "runtime/index/watch/watch.hpp"

namespace wend {

/// The table of changes, as it was when the triggers were made.
struct ChangeTable {
  std::string name;
  Sql oid;
  Sql qualified;
  /// How its oid prints in the function, whose search path has no schema of the user's.
  std::string printed;
};

/// Whether the column's values read the same in every session and at all times.
bool hasFixedText(const Column& column);

/// The body of the function for the watch of this number.
Sql triggerBody(const ChangeTable& changes, const Watch& watch, std::int64_t number,
                bool hasVirtualColumns);

}  // namespace wend
