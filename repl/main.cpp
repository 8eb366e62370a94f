// The `wend` command.
#include <fmt/format.h>
#include <malloc.h>
#include <unistd.h>

#include <array>

#include "arguments.hpp"
#include "interrupts.hpp"
#include "shell.hpp"
#include "terminal.hpp"

namespace wend::repl {
namespace {

enum ExitStatus { kSuccess = 0, kFailure = 1, kBadUsage = 2, kInterrupted = 130 };

void runPipe(Runner& runner) {
  Script script(runner, "<stdin>");
  std::array<char, 1U << 16U> chunk{};
  while (!runner.mustStop()) {
    const ssize_t size = read(STDIN_FILENO, chunk.data(), chunk.size());
    if (size <= 0) break;
    script.add({chunk.data(), static_cast<std::size_t>(size)});
  }
  script.finish();
}

ExitStatus run(const QueryCommand& command) {
  Database database(command.database, command.open);
  for (const auto& [option, value] : command.options) database.set(option, value);
  if (!command.graph.empty()) database.use(command.graph);
  const InterruptHandler handler(database);
  Runner runner{database, command.settings};
  for (const auto& [name, text] : command.inputs) {
    Script script(runner, name);
    script.add(text);
    script.finish();
  }
  if (command.inputs.empty()) (isTerminal(stdin) ? runShell : runPipe)(runner);
  if (database.inTransaction()) report(Notice{"the open transaction is rolled back"});
  if (interrupted()) return kInterrupted;
  return runner.failed ? kFailure : kSuccess;
}

void show(const ImportReport& imported) {
  for (const Notice& notice : imported.notices) report(notice);
  std::string text = fmt::format("Imported the graph {}:\n", imported.graph);
  for (const ImportedTable& table : imported.tables) {
    text += fmt::format("  {} {}{} in table {}{}{}\n", table.rows,
                        table.holdsEdges ? "edge" : "node", table.rows == 1 ? "" : "s", table.name,
                        table.properties.empty() ? "" : ": ", fmt::join(table.properties, ", "));
  }
  if (!imported.firstQuery.empty())
    text += fmt::format("A query to try:\n  {};\n", imported.firstQuery);
  print(printable(text, "\n"));
}

ExitStatus run(const ImportCommand& command) {
  Database database(command.database);
  const InterruptHandler handler(database);
  try {
    show(database.import(command.request));
    return kSuccess;
  } catch (const Error& error) {
    report(error);
    return interrupted() ? kInterrupted : kFailure;
  }
}

ExitStatus run(const Answer& answer) {
  print(answer.text);
  return kSuccess;
}

ExitStatus runProgram(std::vector<std::string> arguments) {
  try {
    const ExitStatus status = std::visit([](const auto& command) { return run(command); },
                                         parseArguments(std::move(arguments)));
    flushOutput();
    return status;
  } catch (const Error& error) {  // Statements report their own, so this one came before the first.
    report(error);
    return kBadUsage;
  } catch (const std::logic_error& error) {
    reportFailure(error.what(), "see wend --help");
    return kBadUsage;
  } catch (const std::exception& error) {
    if (interrupted()) return kInterrupted;
    reportFailure(error.what());
    return kFailure;
  }
}

}  // namespace
}  // namespace wend::repl

int main(int argc, char** argv) {
#ifdef __GLIBC__
  // A search's arrays are large and short-lived. Handing them back to the system, and faulting
  // their pages in again for the next, can take as long as the search.
  constexpr int kMegabyte = 1 << 20;
  mallopt(M_MMAP_THRESHOLD, 32 * kMegabyte);
  mallopt(M_TRIM_THRESHOLD, 256 * kMegabyte);
#endif
  return wend::repl::runProgram({argv + 1, argv + argc});
}
