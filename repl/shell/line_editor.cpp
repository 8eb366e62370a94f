#include "shell/line_editor.hpp"

#include <fmt/core.h>
#include <langinfo.h>
#include <sys/ioctl.h>

#include <algorithm>
#include <clocale>
#include <cstdlib>
#include <cstring>

#include "interrupts.hpp"
#include "passwords.hpp"
#include "words.hpp"

namespace wend::repl {
namespace {

/// Keys that only the editor itself presses.
constexpr const char* kDraftKey = "\030\004";
constexpr const char* kEarlierKey = "\030\020";
constexpr const char* kLaterKey = "\030\016";

LineEditor& ownerOf(EditLine* editor) {
  LineEditor* owner = nullptr;
  el_get(editor, EL_CLIENTDATA, &owner);
  return *owner;
}

int charactersIn(std::string_view text) {
  return static_cast<int>(std::ranges::count_if(text, startsCharacter));
}

/// In the letter case of the first.
std::string commonStart(const std::vector<std::string>& choices) {
  const std::string first = capitals(choices.front());
  std::size_t size = first.size();
  for (const std::string& choice : choices) {
    const std::string other = capitals(choice);
    size = std::min<std::size_t>(size, std::ranges::mismatch(first, other).in1 - first.begin());
  }
  while (size > 0 && !startsCharacter(first[size])) --size;
  return choices.front().substr(0, size);
}

/// The text before the cursor and after it.
std::pair<std::wstring_view, std::wstring_view> halvesOf(EditLine* editor) {
  const LineInfoW* line = el_wline(editor);
  return {{line->buffer, line->cursor}, {line->cursor, line->lastchar}};
}

std::size_t columnAfter(std::wstring_view text) { return text.size() - (text.rfind(L'\n') + 1); }

/// Whether more keys are waiting already.
bool isPasting() {
  int waiting = 0;
  return ioctl(fileno(stdin), FIONREAD, &waiting) == 0 && waiting > 0;
}

}  // namespace

template <LineEditor::Action Method>
void LineEditor::bind(const wchar_t* name, std::initializer_list<const char*> keys) {
  const auto run = +[](EditLine* editor, wint_t /*key*/) { return (ownerOf(editor).*Method)(); };
  el_wset(editor_.get(), EL_ADDFN, name, name, run);
  const std::wstring_view wide(name);
  const std::string narrow(wide.begin(), wide.end());
  for (const char* key : keys) el_set(editor_.get(), EL_BIND, key, narrow.c_str(), nullptr);
}

LineEditor::LineEditor(std::function<Completions(std::string_view)> complete)
    : complete_(std::move(complete)), screen_(isTerminal(stdout) ? stdout : stderr) {
  // Statements are UTF-8, and in any other locale libedit would drop what is not ASCII.
  std::setlocale(LC_CTYPE, "");
  if (std::strcmp(nl_langinfo(CODESET), "UTF-8") != 0) std::setlocale(LC_CTYPE, "C.UTF-8");
  editor_.reset(el_init("wend", stdin, screen_, stderr));
  constexpr int kEntries = 1000;
  history(history_.get(), &event_, H_SETSIZE, kEntries);
  history(history_.get(), &event_, H_SETUNIQUE, 1);
  if (const char* home = std::getenv("HOME")) historyFile_ = fmt::format("{}/.wend_history", home);
  if (const char* chosen = std::getenv("WEND_HISTORY")) historyFile_ = chosen;
  loadHistory();
  EditLine* editor = editor_.get();
  el_set(editor, EL_CLIENTDATA, this);
  el_set(
      editor, EL_PROMPT, +[](EditLine* self) { return ownerOf(self).prompt_.text.data(); });
  el_set(editor, EL_EDITOR, "emacs");
  el_set(editor, EL_SIGNAL, 1);
  el_set(editor, EL_HIST, history, history_.get());
  for (const auto& [key, action] : {std::pair{"^R", "em-inc-search-prev"},
                                    {"^W", "ed-delete-prev-word"},
                                    {"\033[3~", "ed-delete-next-char"},
                                    {"\033[1;5C", "em-next-word"},
                                    {"\033[1;5D", "ed-prev-word"},
                                    {kEarlierKey, "ed-prev-history"},
                                    {kLaterKey, "ed-next-history"}}) {
    el_set(editor, EL_BIND, key, action, nullptr);
  }
  bind<&LineEditor::complete>(L"wend-complete", {"^I"});
  bind<&LineEditor::moveUp>(L"wend-up", {"\033[A", "\033OA"});
  bind<&LineEditor::moveDown>(L"wend-down", {"\033[B", "\033OB"});
  bind<&LineEditor::breakLine>(L"wend-break-line", {"\033\r", "\033\n"});
  bind<&LineEditor::insertDraft>(L"wend-draft", {kDraftKey});
  el_source(editor, nullptr);
}

std::optional<LineEditor::Input> LineEditor::read(Prompt prompt) {
  prompt_ = std::move(prompt);
  wantsEarlierLines_ = false;
  if (!prompt_.draft.empty()) el_push(editor_.get(), kDraftKey);
  const InterruptibleInput interruptible;
  int length = 0;
  const char* line = el_gets(editor_.get(), &length);
  if (line != nullptr && length > 0) return Input{line, wantsEarlierLines_};
  el_reset(editor_.get());
  std::fputc('\n', screen_);
  return std::nullopt;
}

unsigned char LineEditor::insertDraft() {
  const std::string draft = std::exchange(prompt_.draft, {});
  el_insertstr(editor_.get(), draft.c_str());
  el_cursor(editor_.get(), -charactersIn(draft.substr(std::min(draft.rfind('\n'), draft.size()))));
  return CC_REFRESH;
}

unsigned char LineEditor::breakLine() {
  el_insertstr(editor_.get(), "\n");
  return CC_REFRESH;
}

unsigned char LineEditor::moveUp() {
  const std::wstring_view before = halvesOf(editor_.get()).first;
  const std::size_t column = columnAfter(before);
  if (column == before.size()) {
    wantsEarlierLines_ = prompt_.continues;
    el_push(editor_.get(), prompt_.continues ? "\n" : kEarlierKey);
    return CC_NORM;
  }
  const std::size_t above = columnAfter(before.substr(0, before.size() - column - 1));
  el_cursor(editor_.get(), -static_cast<int>(1 + std::max(column, above)));
  return CC_CURSOR;
}

unsigned char LineEditor::moveDown() {
  const auto [before, after] = halvesOf(editor_.get());
  const std::size_t end = after.find(L'\n');
  if (end == std::wstring_view::npos) {
    el_push(editor_.get(), kLaterKey);
    return CC_NORM;
  }
  const std::size_t below = std::min(after.find(L'\n', end + 1), after.size()) - end - 1;
  el_cursor(editor_.get(), static_cast<int>(end + 1 + std::min(columnAfter(before), below)));
  return CC_CURSOR;
}

unsigned char LineEditor::complete() {
  const LineInfo* line = el_line(editor_.get());
  const std::string text(line->buffer, line->cursor);
  // Pasted text is often indented with tabs.
  if (text.find_first_not_of(' ', text.rfind('\n') + 1) == std::string::npos) {
    el_insertstr(editor_.get(), "  ");
    return CC_REFRESH;
  }
  const auto [typed, choices] = complete_(text);
  const bool whole = choices.empty() || std::ranges::count(choices, capitals(typed) + ' ') > 0;
  if (whole && isPasting()) {
    el_insertstr(editor_.get(), "\t");
    return CC_REFRESH;
  }
  if (choices.empty()) return CC_REFRESH_BEEP;
  const std::string common = commonStart(choices);
  if (choices.size() > 1 && common.size() <= typed.size()) {
    list(choices);
    return CC_REDISPLAY;
  }
  el_deletestr(editor_.get(), charactersIn(typed));
  el_insertstr(editor_.get(), common.c_str());
  return CC_REFRESH;
}

void LineEditor::list(const std::vector<std::string>& choices) const {
  constexpr std::size_t kMostShown = 100;
  std::size_t width = 0;
  for (const std::string& choice : choices) width = std::max(width, widthOf(choice) + 2);
  const std::size_t across =
      std::max<std::size_t>(1, (screenSize(screen_).value_or(ScreenSize()).columns - 1) / width);
  std::string text;
  for (std::size_t i = 0; i < std::min(choices.size(), kMostShown); ++i) {
    if (i % across == 0) text += '\n';
    text += choices[i] + std::string(width - widthOf(choices[i]), ' ');
  }
  if (choices.size() > kMostShown)
    text += fmt::format("\nand {} more", choices.size() - kMostShown);
  // To redraw a line of several rows, libedit first erases as many.
  const LineInfo* line = el_line(editor_.get());
  const std::size_t rows = rowsOf(prompt_.text + std::string(line->buffer, line->cursor));
  std::fputs((text + "\033[J" + std::string(rows, '\n')).c_str(), screen_);
}

std::size_t LineEditor::rowsOf(std::string_view text) const {
  const std::size_t columns = screenSize(screen_).value_or(ScreenSize()).columns;
  std::size_t rows = 0;
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find('\n'));
    rows += widthOf(line) / columns + 1;
    text.remove_prefix(std::min(line.size() + 1, text.size()));
  }
  return rows;
}

void LineEditor::erase(std::size_t rows) const {
  if (takesEscapes(screen_)) std::fputs(fmt::format("\033[{}A\r\033[J", rows).c_str(), screen_);
}

void LineEditor::loadHistory() { history(history_.get(), &event_, H_LOAD, historyFile_.c_str()); }

void LineEditor::remember(std::string_view entry) {
  if (entry.empty()) return;
  // Other shells may have added to the file.
  if (std::FILE* file = std::fopen(historyFile_.c_str(), "r+e")) {
    std::fclose(file);
    history(history_.get(), &event_, H_CLEAR);
    loadHistory();
  }
  history(history_.get(), &event_, H_ENTER, withoutPasswords(std::string(entry)).c_str());
  history(history_.get(), &event_, H_SAVE, historyFile_.c_str());
}

}  // namespace wend::repl
