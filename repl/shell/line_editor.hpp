// libedit, with completion, editing across lines, and a history that lasts.
#pragma once

#include <histedit.h>

#include <functional>
#include <memory>

#include "shell/completion.hpp"

namespace wend::repl {

class LineEditor {
 public:
  struct Prompt {
    std::string text;
    /// What the line starts out with. The cursor stands at the end of its last line but one.
    std::string draft;
    /// Whether earlier lines of the statement are above it.
    bool continues = false;
  };

  struct Input {
    /// It ends with a line break, and may hold more.
    std::string text;
    /// Whether it was left by moving up, to edit the earlier lines.
    bool wantsEarlierLines = false;
  };

  /// `complete` gets the text as far as the cursor.
  explicit LineEditor(std::function<Completions(std::string_view)> complete);
  LineEditor(const LineEditor&) = delete;
  LineEditor& operator=(const LineEditor&) = delete;
  ~LineEditor() = default;

  /// Nothing at the end of input, and after Ctrl-C.
  std::optional<Input> read(Prompt prompt);
  /// Removes so many of the rows above the cursor from the screen.
  void erase(std::size_t rows) const;
  /// The rows that a text takes on the screen.
  std::size_t rowsOf(std::string_view text) const;

  void remember(std::string_view entry);

 private:
  /// Each gives one of libedit's CC_ codes.
  using Action = unsigned char (LineEditor::*)();
  template <Action Method>
  void bind(const wchar_t* name, std::initializer_list<const char*> keys);

  unsigned char complete();
  unsigned char moveUp();
  unsigned char moveDown();
  unsigned char breakLine();
  unsigned char insertDraft();
  void list(const std::vector<std::string>& choices) const;
  void loadHistory();

  std::function<Completions(std::string_view)> complete_;
  std::FILE* screen_;
  std::unique_ptr<History, decltype(&history_end)> history_{history_init(), history_end};
  std::unique_ptr<EditLine, decltype(&el_end)> editor_{nullptr, el_end};
  HistEvent event_{};
  std::string historyFile_;
  Prompt prompt_;
  bool wantsEarlierLines_ = false;
};

}  // namespace wend::repl
