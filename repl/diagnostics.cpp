#include "diagnostics.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "interrupts.hpp"
#include "passwords.hpp"
#include "progress_bar.hpp"
#include "terminal/text.hpp"

namespace wend::repl {
namespace {

/// The offset after so many characters.
std::size_t offsetOf(std::string_view text, std::size_t characters) {
  std::size_t offset = 0;
  for (; offset < text.size(); ++offset) {
    if (startsCharacter(text[offset]) && characters-- == 0) break;
  }
  return offset;
}

std::string shown(std::string_view text) {
  std::string plain(text);
  std::ranges::replace(plain, '\t', ' ');
  std::erase(plain, '\r');
  return printable(plain);
}

/// The line with a mark under the place. A long line is cut to the part around it.
std::string excerpt(std::string_view line, std::size_t number, std::size_t column,
                    std::size_t length) {
  constexpr std::size_t kAround = 60;
  const std::size_t skipped = column > 2 * kAround ? column - kAround : 0;
  line.remove_prefix(offsetOf(line, skipped));
  const std::size_t start = offsetOf(line, column - 1 - skipped);
  const std::string left = (skipped > 0 ? "..." : "") + shown(line.substr(0, start));
  const std::string_view rest = line.substr(start, offsetOf(line.substr(start), 2 * kAround));
  const std::size_t marked = widthOf(shown(rest.substr(0, offsetOf(rest, length))));
  const std::string gutter = std::to_string(number);
  return fmt::format(
      " {} | {}{}{}\n {} | {}{}\n", gutter, left, shown(rest),
      start + rest.size() < line.size() ? "..." : "", std::string(gutter.size(), ' '),
      std::string(widthOf(left), ' '),
      styled(std::string(std::max<std::size_t>(marked, 1), '^'), Style::Bold, stderr));
}

void write(const std::string& heading, std::string_view message, std::string_view hint,
           std::optional<Position> position, const Source& source) {
  std::string place;
  std::string lines;
  const std::size_t first = source.text.find_first_not_of(" \t\r\n");
  if (position && !source.text.empty()) {
    std::string_view rest = source.text;
    for (std::size_t i = 1; i < position->line; ++i) rest.remove_prefix(rest.find('\n') + 1);
    const std::string_view before = position->line == 1 ? source.before : "";
    const std::size_t number = source.line + position->line - 1;
    const std::size_t column =
        position->column + static_cast<std::size_t>(std::ranges::count_if(before, startsCharacter));
    place = fmt::format("{}{}{}:{}: ", source.name, source.name.empty() ? "" : ":", number, column);
    lines = excerpt(withoutPasswords(std::string(before) += rest.substr(0, rest.find('\n'))),
                    number, column, position->length);
  } else if (!source.name.empty()) {
    const auto blank =
        static_cast<std::size_t>(std::ranges::count(source.text.substr(0, first), '\n'));
    place = fmt::format("{}:{}: ", source.name, source.line + blank);
  }
  if (!hint.empty()) lines += fmt::format("hint: {}\n", printable(hint));
  std::string text =
      fmt::format("{}{}: {}\n{}", printable(place), heading, printable(message), lines);
  text.pop_back();
  remark(withoutPasswords(std::move(text)));
}

}  // namespace

void remark(std::string_view text) {
  ProgressBar::dismiss();
  if (!interrupted() || isTerminal(stdout)) std::fflush(stdout);
  std::fputs((std::string(text) + '\n').c_str(), stderr);
}

void report(const Error& error, const Source& source) {
  write(styled(describe(error.kind()), Style::Error, stderr), error.what(), error.hint(),
        error.position(), source);
}

void report(const Notice& notice, const Source& source) {
  write(styled("notice", Style::Notice, stderr), notice.message, notice.hint, notice.position,
        source);
}

void reportFailure(std::string_view message, std::string_view hint) {
  write(styled("error", Style::Error, stderr), message, hint, std::nullopt, {});
}

}  // namespace wend::repl
