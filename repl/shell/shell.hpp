// The interactive shell.
#pragma once

#include "runner.hpp"

namespace wend::repl {

/// Reads from the terminal until Ctrl-D or :quit. No error ends it.
void runShell(Runner& runner);

}  // namespace wend::repl
