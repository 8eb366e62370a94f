#include "script.hpp"

#include <algorithm>

#include "commands.hpp"
#include "wend/text.hpp"

namespace wend::repl {
namespace {

/// A command is a line that starts with a colon where a statement could.
bool isCommand(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t");
  return first != std::string_view::npos && text[first] == ':';
}

/// Whether the first line is empty or a // comment, which shows without a search for a semicolon.
bool startsWithIdleLine(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  return text.starts_with("//") || text.starts_with('\r') || text.starts_with('\n');
}

}  // namespace

void Script::add(std::string_view text) {
  const bool begun = !idle();
  pending_ += text;
  if (begun && text.find(';') == std::string_view::npos && !isCommand(pending_)) return;
  std::string_view rest = pending_;
  if (line_ == 1 && rest.starts_with("\xEF\xBB\xBF")) rest.remove_prefix(3);
  while (!runner_.mustStop()) {
    const bool command = isCommand(rest);
    std::optional<std::size_t> length =
        command || startsWithIdleLine(rest) ? std::nullopt : statementLength(rest);
    // A line of nothing but comments goes by itself, so that a command may follow it.
    const std::size_t line = rest.substr(0, length.value_or(rest.size())).find_first_of("\r\n");
    if (line != std::string_view::npos && (command || isBlank(rest.substr(0, line))))
      length = line + 1;
    if (!length) break;
    run(rest.substr(0, *length), command);
    rest.remove_prefix(*length);
  }
  pending_.erase(0, pending_.size() - rest.size());
}

void Script::finish() {
  const std::string rest = takePending();
  if (!runner_.mustStop()) run(rest, isCommand(rest));
}

bool Script::idle() const { return isBlank(pending_); }

void Script::run(std::string_view text, bool isCommand) {
  const Source source{name_, text, line_, before_};
  if (isCommand) {
    runCommand(runner_, source);
  } else if (!isBlank(text)) {
    runner_.runStatement(source);
  }
  line_ += static_cast<std::size_t>(std::ranges::count(text, '\n'));
  const std::size_t lastBreak = text.rfind('\n');
  if (lastBreak != std::string_view::npos) before_.clear();
  before_ += text.substr(lastBreak + 1);
}

}  // namespace wend::repl
