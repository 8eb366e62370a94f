#include "runner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>

#include "progress_bar.hpp"
#include "words.hpp"

namespace wend::repl {
namespace {

using Clock = std::chrono::steady_clock;

/// Counts the rows as it goes. If it throws, those that came before are written.
void writeRows(Result& result, Writer& writer, Output& output, std::size_t& rows) {
  // A slow trickle is flushed row by row, and a flood by the buffer.
  constexpr std::size_t kFirstRows = 200;
  constexpr std::chrono::milliseconds kLongestWait(5);
  Clock::time_point flushed = Clock::now();
  try {
    for (const Row& row : result) {
      if (interrupted()) throw Error(ErrorKind::Cancelled, "the statement was cancelled");
      writer.write(row);
      if (++rows > kFirstRows && Clock::now() - flushed < kLongestWait) continue;
      output.flush();
      flushed = Clock::now();
    }
  } catch (const Error&) {
    // After Ctrl-C nobody wants more, and a reader that has stalled would keep us waiting.
    if (!interrupted() || output.isScreen()) writer.finish(false);
    throw;
  }
  writer.finish(true);
}

}  // namespace

bool Runner::mustStop() const { return quit || interrupted() || (failed && !settings.keepGoing); }

void Runner::runStatement(const Source& source) {
  const Clock::time_point start = Clock::now();
  std::optional<Clock::time_point> end;
  Output& output = file ? *file : console;
  std::optional<Result> result;
  std::unique_ptr<Writer> writer;
  std::optional<Error> failure;
  std::size_t rows = 0;
  try {
    target.admit(source.text);
    const ProgressBar bar(database());
    result = database().query(source.text, settings.parameters);
    if (!result->columns().empty()) {
      const bool forPeople = settings.format->open == openTable;
      writer = (result->isPlan() && forPeople ? openPlanTree : settings.format->open)(
          result->columns(), output);
      const auto write = [&] {
        writeRows(*result, *writer, output, rows);
        end = Clock::now();  // The time spent in a pager does not count.
      };
      forPeople ? output.paged(write) : write();
      output.flush();
    }
  } catch (const Error& error) {
    failure = error;
  } catch (const OutputFailure& error) {
    failure = Error(ErrorKind::Argument, error.what());
  }
  const std::chrono::duration<double, std::milli> time = end.value_or(Clock::now()) - start;
  if (result) {
    for (const Notice& notice : result->notices()) report(notice, source);
    if (const std::string changes = result->changes().toString(); !changes.empty()) remark(changes);
  }
  if (writer && !failure) {
    for (const Notice& notice : writer->notices()) report(notice, source);
  }
  if (failure) report(*failure, source);
  failed = failed || failure;
  if (settings.timing) remark(fmt::format("Time: {:.3f} ms", time.count()));
  if (!hasSuggested && writer && !failure && rows <= 1 &&
      std::ranges::count(keywordsOf(source.text), "MATCH") > 0) {
    suggestGraph();
  }
}

void Runner::suggestGraph() {
  hasSuggested = true;
  try {
    const std::string statement = database().suggestGraph();
    if (statement.empty()) return;
    report(
        Notice{"this database has tables, but no graph over them", {}, "this would declare one:"});
    remark(printable(statement, "\n") + ';');
  } catch (const Error&) {
    // Advice is not worth an error. A statement that meets the same fault will report it.
  }
}

}  // namespace wend::repl
