#include "shell.hpp"

#include <fmt/core.h>
#include <histedit.h>
#include <langinfo.h>

#include <clocale>
#include <cstdlib>
#include <cstring>

#include "inputs.hpp"
#include "interrupts.hpp"
#include "terminal.hpp"

namespace wend::repl {
namespace {

/// libedit, with a history that lasts.
class LineEditor {
 public:
  LineEditor() {
    // Statements are UTF-8, and in any other locale libedit would drop what is not ASCII.
    std::setlocale(LC_CTYPE, "");
    if (std::strcmp(nl_langinfo(CODESET), "UTF-8") != 0) std::setlocale(LC_CTYPE, "C.UTF-8");
    editor_.reset(el_init("wend", stdin, isTerminal(stdout) ? stdout : stderr, stderr));
    constexpr int kEntries = 1000;
    history(history_.get(), &event_, H_SETSIZE, kEntries);
    history(history_.get(), &event_, H_SETUNIQUE, 1);
    if (const char* home = std::getenv("HOME")) file_ = fmt::format("{}/.wend_history", home);
    history(history_.get(), &event_, H_LOAD, file_.c_str());
    el_set(editor_.get(), EL_CLIENTDATA, this);
    el_set(editor_.get(), EL_PROMPT, promptOf);
    el_set(editor_.get(), EL_EDITOR, "emacs");
    el_set(editor_.get(), EL_SIGNAL, 1);
    el_set(editor_.get(), EL_HIST, history, history_.get());
    el_set(editor_.get(), EL_BIND, "^R", "em-inc-search-prev", nullptr);
    el_set(editor_.get(), EL_BIND, "^W", "ed-delete-prev-word", nullptr);
    el_source(editor_.get(), nullptr);
  }

  /// Nothing at the end of input, and after Ctrl-C.
  std::optional<std::string> read(std::string prompt) {
    prompt_ = std::move(prompt);
    int length = 0;
    const char* line = el_gets(editor_.get(), &length);
    if (line != nullptr && length > 0) return line;
    el_reset(editor_.get());
    return std::nullopt;
  }

  void remember(std::string_view entry) {
    if (entry.empty()) return;
    history(history_.get(), &event_, H_ENTER, std::string(entry).c_str());
    history(history_.get(), &event_, H_SAVE, file_.c_str());
  }

 private:
  static char* promptOf(EditLine* editor) {
    LineEditor* self = nullptr;
    el_get(editor, EL_CLIENTDATA, &self);
    return self->prompt_.data();
  }

  std::unique_ptr<History, decltype(&history_end)> history_{history_init(), history_end};
  std::unique_ptr<EditLine, decltype(&el_end)> editor_{nullptr, el_end};
  HistEvent event_{};
  std::string file_;
  std::string prompt_;
};

/// Reads and runs lines until no statement is left open. Says whether there is more input.
bool runEntry(Runner& runner, LineEditor& editor) {
  Script script(runner, "");
  std::string entry;
  do {
    const std::string_view mark = runner.database.inTransaction() ? "*" : "";
    const auto line = editor.read(fmt::format("{}{}> ", entry.empty() ? "wend" : " ...", mark));
    if (!line) {
      fmt::print(stderr, "\n");
      return interrupted();
    }
    clearInterrupt();  // One that came before the prompt was not meant for this line.
    entry += *line;
    if (entry == "exit\n" || entry == "quit\n") return false;
    script.add(entry == "help\n" ? ":help\n" : *line);
  } while (!script.idle() && !runner.mustStop());
  editor.remember(trimmed(entry));
  return !runner.quit;
}

}  // namespace

void runShell(Runner& runner) {
  fmt::print(stderr, "wend {}. End statements with a semicolon; :help says more.\n", version());
  LineEditor editor;
  for (bool more = true; more;) {
    more = runEntry(runner, editor);
    runner.failed = false;
    clearInterrupt();
  }
}

}  // namespace wend::repl
