// Errors and notices, on standard error.
#pragma once

#include <string>
#include <string_view>

#include "wend/error.hpp"

namespace wend::repl {

/// A statement, and where in its script it starts.
struct Source {
  std::string_view name;
  std::string_view text;
  std::size_t line = 1;
  /// What stands before it on its first line.
  std::string_view before;
};

void report(const Error& error, const Source& source = {});
void report(const Notice& notice, const Source& source = {});
/// A line as it is.
void remark(std::string_view text);
void reportFailure(std::string_view message, std::string_view hint = {});

}  // namespace wend::repl
