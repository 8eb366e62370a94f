// Imports and schemas, as text for a person.
#pragma once

#include "output.hpp"
#include "wend/database.hpp"

namespace wend::repl {

/// Runs the import, and says what it found. Gives the graph's name.
std::string importAndReport(Database& database, const ImportRequest& request, Output& output);

void showSchema(const Schema& schema, Output& output);

}  // namespace wend::repl
