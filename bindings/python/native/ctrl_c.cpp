#include "native/ctrl_c.hpp"

#include <Python.h>

#include <atomic>
#include <csignal>
#include <thread>

namespace wend::python {
namespace {

unsigned long mainThread = 0;
struct sigaction pythonsAction {};
std::atomic<Database*> cancelled = nullptr;
/// The signal may come on any thread, so the database must outlive handlers that are under way.
std::atomic<int> handlersRunning = 0;

void onSignal(int signal, siginfo_t* info, void* context) {
  ++handlersRunning;
  // Python's flag is set first, so that it is up when the statement fails.
  if ((pythonsAction.sa_flags & SA_SIGINFO) != 0) {
    pythonsAction.sa_sigaction(signal, info, context);
  } else {
    pythonsAction.sa_handler(signal);
  }
  if (Database* database = cancelled) database->cancel();
  --handlersRunning;
}

}  // namespace

CtrlC::CtrlC(Database& database) {
  if (PyThread_get_thread_ident() != mainThread) return;
  sigaction(SIGINT, nullptr, &pythonsAction);
  if (pythonsAction.sa_handler == SIG_DFL || pythonsAction.sa_handler == SIG_IGN) return;
  cancelled = &database;
  struct sigaction action = pythonsAction;
  action.sa_sigaction = onSignal;
  action.sa_flags |= SA_SIGINFO;
  installed_ = sigaction(SIGINT, &action, nullptr) == 0;
}

CtrlC::~CtrlC() {
  if (!installed_) return;
  sigaction(SIGINT, &pythonsAction, nullptr);
  cancelled = nullptr;
  while (handlersRunning > 0) std::this_thread::yield();
}

void CtrlC::setMainThread(unsigned long thread) { mainThread = thread; }

}  // namespace wend::python
