// How far long work has come.
#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

namespace wend {

struct Progress {
  /// The stage, such as "contracting nodes". Valid during the call only.
  std::string_view task;
  std::int64_t done = 0;
  /// 0 if it is not known.
  std::int64_t total = 0;
};

/// Called often, on the thread that runs the statement. It may call Database::cancel(), and
/// nothing else of the database.
using ProgressHandler = std::function<void(const Progress&)>;

}  // namespace wend
