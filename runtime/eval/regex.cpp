#include "runtime/eval/regex.hpp"

#include <fmt/core.h>
#include <re2/re2.h>

#include <map>

#include "core/limits.hpp"
#include "core/strings.hpp"
#include "wend/error.hpp"

namespace wend {

bool matchesRegex(const std::string& text, const std::string& pattern) {
  constexpr std::size_t kMostRemembered = 16;
  thread_local std::map<std::string, RE2> compiled;
  if (compiled.size() > kMostRemembered) compiled.clear();
  const RE2& regex = compiled.try_emplace(pattern, pattern, RE2::Quiet).first->second;
  if (!regex.ok()) {
    throw Error(ErrorKind::Argument, shortened("this is no regular expression: " + regex.error()),
                {}, "the syntax is RE2's, which has no look-around and no back references");
  }
  const std::size_t longest = limits::kRegexSteps / static_cast<std::size_t>(regex.ProgramSize());
  if (text.size() <= longest) return RE2::FullMatch(text, regex);
  throw Error(ErrorKind::Limit,
              fmt::format("this regular expression takes a text of at most {} bytes, not {}",
                          longest, text.size()),
              {}, "use CONTAINS, a simpler expression, or a part of the text");
}

}  // namespace wend
