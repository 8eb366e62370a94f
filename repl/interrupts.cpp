#include "interrupts.hpp"

#include <atomic>
#include <csignal>

namespace wend::repl {
namespace {

std::atomic<Database*> target = nullptr;
std::atomic<bool> pressed = false;

void onInterrupt(int /*signal*/) {
  pressed = true;
  if (Database* database = target) database->cancel();
}

}  // namespace

InterruptHandler::InterruptHandler(Database& database) {
  target = &database;
  struct sigaction action {};
  action.sa_handler = onInterrupt;
  sigaction(SIGINT, &action, nullptr);
}

InterruptHandler::~InterruptHandler() {
  std::signal(SIGINT, SIG_DFL);
  target = nullptr;
}

bool interrupted() { return pressed; }
void clearInterrupt() { pressed = false; }

}  // namespace wend::repl
