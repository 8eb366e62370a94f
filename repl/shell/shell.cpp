#include "shell/shell.hpp"

#include <fmt/core.h>

#include "inputs.hpp"
#include "script.hpp"
#include "shell/line_editor.hpp"

namespace wend::repl {
namespace {

class Shell {
 public:
  explicit Shell(Runner& runner) : runner_(runner), completer_(runner) {}

  /// Reads and runs lines until no statement is left open. Says whether there is more input.
  bool runEntry() {
    Script& script = script_.emplace(runner_, "");
    std::string entry;
    std::string draft;
    // How many rows of the screen show the open statement, and nothing else.
    std::size_t rows = 0;
    do {
      const std::string prompt = fmt::format("{}{}> ", script.idle() ? "wend" : " ...",
                                             runner_.database().inTransaction() ? "*" : "");
      const auto input = editor_.read({prompt, std::exchange(draft, {}), !script.idle()});
      if (!input) {
        editor_.remember(trimmed(entry));
        return interrupted();
      }
      clearInterrupt();  // One that came before the prompt was not meant for this line.
      rows += editor_.rowsOf(prompt + input->text);
      if (input->wantsEarlierLines) {
        editor_.erase(std::exchange(rows, 0));
        entry.resize(entry.size() - script.pending().size());
        draft = script.takePending() + input->text;
        draft.pop_back();
        continue;
      }
      entry += input->text;
      if (entry == "exit\n" || entry == "quit\n" || entry == "\\q\n") return false;
      const std::size_t expected = script.pending().size() + input->text.size();
      script.add(entry == "help\n" ? ":help\n" : input->text);
      if (script.pending().size() != expected) rows = 0;
    } while ((!script.idle() || !draft.empty()) && !runner_.mustStop());
    editor_.remember(trimmed(entry));
    completer_.forget();
    return !runner_.quit;
  }

 private:
  Runner& runner_;
  Completer completer_;
  std::optional<Script> script_;
  LineEditor editor_{[this](std::string_view line) {
    return completer_.complete(script_->pending() + std::string(line));
  }};
};

}  // namespace

void runShell(Runner& runner) {
  remark(fmt::format("wend {}. End statements with a semicolon; :help says more.", version()));
  if (runner.target.missing()) {
    report(Notice{fmt::format("there is no file {}", runner.target.location()),
                  {},
                  "an import or a CREATE will make it"});
  }
  runner.suggestGraph();
  runner.console.usesPager = takesEscapes(stdout);
  Shell shell(runner);
  for (bool more = true; more;) {
    more = shell.runEntry();
    runner.failed = false;
    clearInterrupt();
  }
}

}  // namespace wend::repl
