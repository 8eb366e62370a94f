// Ctrl-C.
#pragma once

#include "wend/database.hpp"

namespace wend::repl {

/// While it lives, SIGINT cancels the database's work and breaks off a wait for input.
class InterruptHandler {
 public:
  explicit InterruptHandler(Database& database);
  InterruptHandler(const InterruptHandler&) = delete;
  InterruptHandler& operator=(const InterruptHandler&) = delete;
  ~InterruptHandler();
};

/// Whether it was pressed since the last clearInterrupt().
bool interrupted();
void clearInterrupt();

}  // namespace wend::repl
