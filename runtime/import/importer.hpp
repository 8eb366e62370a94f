// Loads files into new tables, and declares a graph over them.
#pragma once

#include "runtime/catalog/catalog.hpp"
#include "wend/import.hpp"

namespace wend {

/// Needs an open transaction, which the caller rolls back if this throws.
ImportReport importFiles(Connection& connection, Catalog& catalog, const Interrupt& interrupt,
                         const ImportRequest& request);

}  // namespace wend
