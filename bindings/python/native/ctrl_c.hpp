// Lets Ctrl-C reach a statement that runs without the GIL.
#pragma once

#include "wend/database.hpp"

namespace wend::python {

/// Python's handler of SIGINT only sets a flag, which nothing looks at while the engine works. So
/// for as long as this lives, the signal also cancels the database's statement.
///
/// It does nothing outside the main thread, where Python raises no KeyboardInterrupt either. Hence
/// there is one at work at most.
class CtrlC {
 public:
  explicit CtrlC(Database& database);
  CtrlC(const CtrlC&) = delete;
  CtrlC& operator=(const CtrlC&) = delete;
  ~CtrlC();

  /// Takes the thread's identifier, as Python gives it.
  static void setMainThread(unsigned long thread);

 private:
  bool installed_ = false;
};

}  // namespace wend::python
