#include "runtime/eval/regex.hpp"

#include <re2/re2.h>

#include <map>

#include "core/strings.hpp"
#include "wend/error.hpp"

namespace wend {

bool matchesRegex(const std::string& text, const std::string& pattern) {
  constexpr std::size_t kMostRemembered = 16;
  thread_local std::map<std::string, RE2> compiled;
  if (compiled.size() > kMostRemembered) compiled.clear();
  const RE2& regex = compiled.try_emplace(pattern, pattern, RE2::Quiet).first->second;
  if (regex.ok()) return RE2::FullMatch(text, regex);
  throw Error(ErrorKind::Argument, shortened("this is no regular expression: " + regex.error()), {},
              "the syntax is RE2's, which has no look-around and no back references");
}

}  // namespace wend
