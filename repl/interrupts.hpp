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

/// A signal breaks off a wait only if it comes during that wait. While this lives, one that came
/// just before, as the line was being drawn, does so too.
class InterruptibleInput {
 public:
  InterruptibleInput();
  InterruptibleInput(const InterruptibleInput&) = delete;
  InterruptibleInput& operator=(const InterruptibleInput&) = delete;
  ~InterruptibleInput();
};

/// Whether it was pressed since the last clearInterrupt().
bool interrupted();
void clearInterrupt();

}  // namespace wend::repl
