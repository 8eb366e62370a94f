// The settings wend.strategy, wend.memory and so on.
#pragma once

#include "runtime/api/session.hpp"

namespace wend::postgres {

/// Once, as the library is loaded. It may jump.
void defineSettings();

/// Gives the session the settings' values as its options and its limits.
void applySettings(Session& session);

/// What wend.max_memory allows a statement.
std::size_t mostMemory();

}  // namespace wend::postgres
