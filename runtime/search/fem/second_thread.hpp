// A thread that takes half of a round.
#pragma once

#include <atomic>
#include <exception>
#include <functional>
#include <thread>

#include "core/tuning.hpp"
#include "runtime/search/request/route.hpp"

namespace wend {

class SecondThread {
 public:
  SecondThread() = default;
  SecondThread(const SecondThread&) = delete;
  SecondThread& operator=(const SecondThread&) = delete;
  ~SecondThread() { hand(Turn::Quit); }

  /// Runs the task for both sides at once. Once both are done, throws what either threw.
  void runBoth(const std::function<void(Side)>& task) {
    task_ = &task;
    hand(Turn::Helper);
    const std::exception_ptr own = attempt(Side::Forward);
    awaitEndOf(Turn::Helper);
    if (own || failure_) std::rethrow_exception(own ? own : failure_);
  }

 private:
  enum class Turn { Caller, Helper, Quit };

  void hand(Turn turn) {
    turn_ = turn;
    turn_.notify_one();
  }

  Turn awaitEndOf(Turn turn) const {
    for (int i = 0; i < tuning::kSpinsBeforeSleep && turn_ == turn; ++i) std::this_thread::yield();
    turn_.wait(turn);
    return turn_;
  }

  std::exception_ptr attempt(Side side) const {
    try {
      (*task_)(side);
      return nullptr;
    } catch (...) {
      return std::current_exception();
    }
  }

  void serve() {
    while (awaitEndOf(Turn::Caller) == Turn::Helper) {
      failure_ = attempt(Side::Backward);
      hand(Turn::Caller);
    }
  }

  std::atomic<Turn> turn_ = Turn::Caller;
  const std::function<void(Side)>* task_ = nullptr;
  std::exception_ptr failure_;
  std::jthread thread_{[this] { serve(); }};
};

}  // namespace wend
