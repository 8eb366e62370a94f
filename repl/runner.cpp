#include "runner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>

#include "inputs.hpp"
#include "interrupts.hpp"
#include "terminal.hpp"
#include "wend/text.hpp"

namespace wend::repl {
namespace {

using Clock = std::chrono::steady_clock;

void writeRows(Result& result, Writer& writer) {
  // A slow trickle is flushed row by row, and a flood by the buffer.
  constexpr std::size_t kFirstRows = 200;
  constexpr std::chrono::milliseconds kLongestWait(5);
  std::size_t rows = 0;
  Clock::time_point flushed = Clock::now();
  for (const Row& row : result) {
    if (interrupted()) throw Error(ErrorKind::Cancelled, "the statement was cancelled");
    writer.write(row);
    if (++rows > kFirstRows && Clock::now() - flushed < kLongestWait) continue;
    flushOutput();
    flushed = Clock::now();
  }
}

}  // namespace

bool Runner::mustStop() const { return quit || interrupted() || (failed && !settings.keepGoing); }

void Runner::runStatement(const Source& source) {
  const Clock::time_point start = Clock::now();
  std::optional<Result> result;
  std::unique_ptr<Writer> writer;
  std::optional<Error> failure;
  try {
    result = database.query(source.text, settings.parameters);
    if (!result->columns().empty()) {
      const bool asTree = result->isPlan() && settings.format->open == openTable;
      writer = asTree ? openPlanTree() : settings.format->open(result->columns());
      writeRows(*result, *writer);
    }
  } catch (const Error& error) {
    failure = error;
  }
  if (writer) writer->finish(!failure);
  flushOutput();
  for (const Notice& notice : result ? result->notices() : std::vector<Notice>())
    report(notice, source);
  if (failure) report(*failure, source);
  failed = failed || failure;
  if (!settings.timing) return;
  fmt::print(stderr, "Time: {:.3f} ms\n",
             std::chrono::duration<double, std::milli>(Clock::now() - start).count());
}

/// A command is a line that starts with a colon where a statement could.
std::optional<std::size_t> Script::commandLength(std::string_view rest) const {
  const std::size_t end = rest.find('\n');
  if (end == std::string_view::npos || !trimmed(rest.substr(0, end)).starts_with(':'))
    return std::nullopt;
  return end + 1;
}

void Script::add(std::string_view text) {
  const bool begun = !idle();
  pending_ += text;
  if (begun && text.find(';') == std::string_view::npos && !trimmed(pending_).starts_with(':'))
    return;
  std::string_view rest = pending_;
  if (line_ == 1 && rest.starts_with("\xEF\xBB\xBF")) rest.remove_prefix(3);
  while (!runner_.mustStop()) {
    const auto command = commandLength(rest);
    auto length = command ? command : statementLength(rest);
    // A line of nothing but comments goes by itself, so that a command may follow it.
    const std::size_t line = rest.find('\n');
    if (line < length.value_or(SIZE_MAX) && isBlank(rest.substr(0, line))) length = line + 1;
    if (!length) break;
    run(rest.substr(0, *length), command.has_value());
    rest.remove_prefix(*length);
  }
  pending_.erase(0, pending_.size() - rest.size());
}

void Script::finish() {
  const std::string rest = std::exchange(pending_, {});
  if (!runner_.mustStop()) run(rest, trimmed(rest).starts_with(':'));
}

bool Script::idle() const { return isBlank(pending_); }

void Script::run(std::string_view text, bool isCommand) {
  const Source source{name_, text, line_, before_};
  if (isCommand) {
    runner_.runCommand(source);
  } else if (!isBlank(text)) {
    runner_.runStatement(source);
  }
  line_ += static_cast<std::size_t>(std::ranges::count(text, '\n'));
  const std::size_t lastBreak = text.rfind('\n');
  if (lastBreak != std::string_view::npos) before_.clear();
  before_ += text.substr(lastBreak + 1);
}

}  // namespace wend::repl
