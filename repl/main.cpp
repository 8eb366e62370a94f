// The `wend` command.
#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <filesystem>
#include <system_error>

#include "arguments.hpp"
#include "inputs.hpp"
#include "reports.hpp"
#include "script.hpp"
#include "shell/shell.hpp"

namespace wend::repl {
namespace {

enum ExitStatus { kSuccess = 0, kFailure = 1, kBadUsage = 2, kInterrupted = 130 };

void runPipe(Runner& runner) {
  Script script(runner, "<stdin>");
  std::array<char, 1U << 16U> chunk{};
  // UTF-8 runs as it comes, and UTF-16 once it is whole.
  std::string wide;
  for (bool first = true; !runner.mustStop(); first = false) {
    const ssize_t size = read(STDIN_FILENO, chunk.data(), chunk.size());
    // The part of a statement that has come so far may mean something else than the whole.
    if (size < 0 && !interrupted())
      throw std::system_error(errno, std::generic_category(), "cannot read standard input");
    if (size <= 0) break;
    const std::string_view bytes(chunk.data(), static_cast<std::size_t>(size));
    if (first ? isUtf16(bytes) : !wide.empty()) {
      wide += bytes;
    } else {
      script.add(bytes);
    }
  }
  if (!wide.empty()) script.add(fromUtf16(wide));
  script.finish();
}

ExitStatus run(const QueryCommand& command) {
  Target target(command.database, command.open);
  for (const auto& [option, value] : command.options) target.set(option, value);
  for (const auto& input : command.inputs) target.createFor(input.text);
  if (!command.graph.empty()) {
    target.require();
    target.database().use(command.graph);
  }
  Runner runner{target, command.settings};
  for (const auto& [name, text] : command.inputs) {
    Script script(runner, name);
    script.add(text);
    script.finish();
  }
  const bool interactive = command.inputs.empty() && isTerminal(stdin);
  if (command.inputs.empty()) (interactive ? runShell : runPipe)(runner);
  if (target.database().inTransaction()) report(Notice{"the open transaction is rolled back"});
  if (interrupted()) return kInterrupted;
  if (runner.failed) return target.refused() ? kBadUsage : kFailure;
  if (target.missing() && !interactive) {
    report(Notice{fmt::format("there is no file {}, and nothing was written", command.database)});
  }
  return kSuccess;
}

/// Unless it holds more than its first page, or another program has it open.
void removeEmptyDatabase(const std::string& path) {
  constexpr std::uintmax_t kPageBytes = 4096;
  std::error_code error;
  if (std::filesystem::file_size(path, error) <= kPageBytes && isMissingFile(path + "-wal")) {
    std::filesystem::remove(path, error);
  }
}

ExitStatus run(const ImportCommand& command) {
  const bool isNew = isMissingFile(command.database);
  {
    Database database(command.database);
    const InterruptHandler handler(database);
    Output output;
    try {
      importAndReport(database, command.request, output);
      output.flush();
      return kSuccess;
    } catch (const Error& error) {
      report(error);
    }
  }
  if (isNew) removeEmptyDatabase(command.database);
  return interrupted() ? kInterrupted : kFailure;
}

ExitStatus run(const Answer& answer) {
  Output output;
  output.write(answer.text);
  output.flush();
  return kSuccess;
}

ExitStatus runProgram(std::vector<std::string> arguments) {
  try {
    return std::visit([](const auto& command) { return run(command); },
                      parseArguments(std::move(arguments)));
  } catch (const OutputClosed&) {
    // The database is closed by now. End as other programs in a pipeline do, without a word.
    std::signal(SIGPIPE, SIG_DFL);
    std::raise(SIGPIPE);
    return kFailure;
  } catch (const Error& error) {  // Statements report their own, so this one came before the first.
    report(error);
    return kBadUsage;
  } catch (const std::logic_error& error) {
    reportFailure(error.what(), "see wend --help");
    return kBadUsage;
  } catch (const std::exception& error) {
    reportFailure(error.what());
    return kFailure;
  }
}

}  // namespace
}  // namespace wend::repl

int main(int argc, char** argv) {
  // A closed pipe, and a limit on the size of files, are then errors like any other.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  const int status = wend::repl::runProgram({argv + 1, argv + argc});
  // Rows that Ctrl-C left in the buffer could wait for their reader for ever.
  if (status == wend::repl::kInterrupted) _exit(status);
  return status;
}
