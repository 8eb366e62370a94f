#include "interrupts.hpp"

#include <sys/time.h>

#include <atomic>
#include <csignal>

namespace wend::repl {
namespace {

std::atomic<Database*> target = nullptr;
std::atomic<bool> pressed = false;

void repeatEvery(suseconds_t microseconds) {
  const itimerval timer{{0, microseconds}, {0, microseconds}};
  setitimer(ITIMER_REAL, &timer, nullptr);
}

void cancelAgain(int /*signal*/) {
  Database* database = target;
  if (pressed && database != nullptr) database->cancel();
}

/// A cancel that comes just before a statement starts does not affect it, so it is repeated.
void onInterrupt(int signal) {
  constexpr suseconds_t kRepeatMicroseconds = 100'000;
  pressed = true;
  cancelAgain(signal);
  repeatEvery(kRepeatMicroseconds);
}

void handle(int signal, void (*handler)(int), int flags) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = flags;
  sigaction(signal, &action, nullptr);
}

}  // namespace

InterruptHandler::InterruptHandler(Database& database) {
  target = &database;
  handle(SIGALRM, cancelAgain, SA_RESTART);
  handle(SIGINT, onInterrupt, 0);
}

InterruptHandler::~InterruptHandler() {
  // Once it was pressed the program is on its way out, and pressing again should not upset that.
  handle(SIGINT, pressed ? SIG_IGN : SIG_DFL, 0);
  repeatEvery(0);
  target = nullptr;
}

InterruptibleInput::InterruptibleInput() { handle(SIGALRM, cancelAgain, 0); }

InterruptibleInput::~InterruptibleInput() { handle(SIGALRM, cancelAgain, SA_RESTART); }

bool interrupted() { return pressed; }

void clearInterrupt() {
  repeatEvery(0);
  pressed = false;
}

}  // namespace wend::repl
