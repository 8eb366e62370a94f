#include "native/link.hpp"

#include "native/ctrl_c.hpp"
#include "terminal/text.hpp"

namespace wend::python {
namespace {

void raisePendingSignal() {
  if (PyErr_CheckSignals() != 0) throw py::error_already_set();
}

}  // namespace

void withoutGil(const std::function<void()>& work) {
  std::exception_ptr failure;
  PyThreadState* const state = PyEval_SaveThread();
  try {
    work();
  } catch (...) {
    failure = std::current_exception();
  }
  // Not in a destructor: while Python shuts down, this ends a daemon thread by unwinding it.
  PyEval_RestoreThread(state);
  if (failure) std::rethrow_exception(failure);
}

Link::Turn::Turn(Link& link) : link_(link) {
  if (link.closed()) throw Error(ErrorKind::Connection, "the connection is closed");
  if (link.busy_) {
    throw Error(ErrorKind::Connection, "the connection is in use by another thread", {},
                "give each thread a connection of its own");
  }
  link.busy_ = true;
}

Link::Turn::~Turn() {
  if (std::exchange(link_.anyAbandoned_, false)) {
    link_.results_.remove_if([](const OpenResult& open) { return open.abandoned; });
  }
  link_.busy_ = false;
}

void Link::Turn::run(const std::function<void(Database&)>& work) const {
  raisePendingSignal();
  try {
    withoutGil([&] {
      const CtrlC ctrlC(database());
      const auto end = [](repl::ProgressLine* line) { line->end(); };
      const std::unique_ptr<repl::ProgressLine, decltype(end)> shown(
          link_.progress_ ? &*link_.progress_ : nullptr);
      if (shown) shown->begin();
      work(database());
    });
  } catch (const Error& error) {
    if (error.kind() == ErrorKind::Cancelled) raisePendingSignal();
    throw;
  }
}

Link::Handle Link::Turn::keep(Result result) const {
  return link_.results_.insert(link_.results_.end(), {std::move(result)});
}

Link::Link(const std::string& location, const OpenOptions& options) {
  withoutGil([&] { database_.emplace(location, options); });
  if (!repl::takesEscapes(stderr)) return;
  database_.value().onProgress(
      [line = &progress_.emplace()](const Progress& progress) { line->update(progress); });
}

void Link::close() {
  if (closed()) return;
  const Turn turn(*this);
  results_.clear();
  database_.reset();
}

void Link::cancel() {
  if (database_) database_->cancel();
}

void Link::abandon(Handle result) {
  if (closed()) return;
  if (busy_) {
    result->abandoned = anyAbandoned_ = true;
  } else {
    results_.erase(result);
  }
}

}  // namespace wend::python
