// A boxed table. On a terminal, cells wrap so that it fits, and with too many columns for that,
// each row becomes a list of names and values.
#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <numeric>

#include "formats/display.hpp"
#include "formats/format.hpp"

namespace wend::repl {
namespace {

struct Cell {
  std::string text;
  bool isNumber = false;
  std::optional<Style> style;
};

using Cells = std::vector<Cell>;

class Table final : public Writer {
 public:
  Table(const Columns& columns, Output& output) : output_(output), screen_(output.width()) {
    for (const std::string& column : columns)
      heading_.push_back({printable(column), false, Style::Bold});
  }

  void write(const Row& row) override {
    Cells& cells = waiting_.emplace_back();
    for (const Value& value : row.values()) {
      cells.push_back({printable(output_.isScreen() ? briefText(value) : plainText(value)),
                       value.isNumber(),
                       value.isNull() ? std::optional(Style::Faint) : std::nullopt});
    }
    ++rows_;
    // The first rows fix the widths, and the rest stream.
    constexpr std::size_t kMeasuredRows = 1000;
    constexpr std::chrono::seconds kLongestWait(2);
    if (!widths_.empty() || rows_ == kMeasuredRows || Clock::now() - opened_ > kLongestWait)
      drain();
  }

  void finish(bool whole) override {
    if (!whole && rows_ == 0) return;
    drain();
    rule("└", "┴", "┘");
    if (!whole) return;
    output_.write(
        output_.styled(fmt::format("{} row{}", rows_, rows_ == 1 ? "" : "s"), Style::Faint) + '\n');
  }

 private:
  using Clock = std::chrono::steady_clock;

  void drain() {
    if (widths_.empty()) {
      measure();
      rule("┌", "┬", "┐");
      if (!asLists_) draw(heading_);
      if (rows_ == 0 && asLists_) drawList(Cells(heading_.size()));
    }
    for (const Cells& cells : waiting_) {
      if (asLists_ ? drawn_ > 0 : drawn_ == 0) rule("├", "┼", "┤");
      asLists_ ? drawList(cells) : draw(cells);
      ++drawn_;
    }
    waiting_.clear();
  }

  /// Narrows the widest columns first, and none below its least. Says whether it then fits.
  bool fit(const std::vector<std::size_t>& least) {
    const auto fits = [&] {
      return std::accumulate(widths_.begin(), widths_.end(), 3 * widths_.size() + 1) <= *screen_;
    };
    for (std::size_t most = *screen_; most > 0 && !fits(); --most) {
      for (std::size_t i = 0; i < widths_.size(); ++i)
        widths_[i] = std::min(widths_[i], std::max(most, least[i]));
    }
    return fits();
  }

  void measure() {
    constexpr std::size_t kNarrowest = 6;
    std::vector<std::size_t> least(heading_.size(), kNarrowest);
    for (const Cell& cell : heading_) widths_.push_back(widthOf(cell.text));
    const std::size_t widestName = std::ranges::max(widths_);
    for (const Cells& cells : waiting_) {
      for (std::size_t i = 0; i < cells.size(); ++i) {
        widths_[i] = std::max(widths_[i], widthOf(cells[i].text));
        if (cells[i].isNumber) least[i] = std::max(least[i], cells[i].text.size());
      }
    }
    const std::size_t widestValue = std::ranges::max(widths_);
    if (!screen_ || fit(least)) return;
    asLists_ = true;
    widths_ = {widestName, widestValue};
    fit({2, 2});
  }

  void rule(std::string_view left, std::string_view middle, std::string_view right) const {
    std::string line;
    for (const std::size_t width : widths_) {
      line += line.empty() ? left : middle;
      for (std::size_t i = 0; i < width + 2; ++i) line += "─";
    }
    output_.write((line += right) + '\n');
  }

  void drawList(const Cells& cells) const {
    for (std::size_t i = 0; i < cells.size(); ++i)
      draw({heading_[i], {cells[i].text, false, cells[i].style}});
  }

  void draw(const Cells& cells) const {
    std::vector<std::vector<std::string>> parts;
    std::size_t height = 1;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      parts.push_back(screen_ && !cells[i].isNumber ? wrap(cells[i].text, widths_[i])
                                                    : std::vector{cells[i].text});
      height = std::max(height, parts.back().size());
    }
    for (std::size_t line = 0; line < height; ++line) {
      std::string text = "│";
      for (std::size_t i = 0; i < cells.size(); ++i) {
        parts[i].resize(height);
        std::string& part = parts[i][line];
        const std::string padding(widths_[i] - std::min(widths_[i], widthOf(part)), ' ');
        if (cells[i].style) part = output_.styled(part, *cells[i].style);
        text += cells[i].isNumber ? fmt::format(" {}{} │", padding, part)
                                  : fmt::format(" {}{} │", part, padding);
      }
      output_.write(text + '\n');
    }
  }

  Output& output_;
  std::optional<std::size_t> screen_;
  Cells heading_;
  std::vector<Cells> waiting_;
  std::vector<std::size_t> widths_;
  bool asLists_ = false;
  std::size_t rows_ = 0;
  std::size_t drawn_ = 0;
  Clock::time_point opened_ = Clock::now();
};

}  // namespace

std::unique_ptr<Writer> openTable(const Columns& columns, Output& output) {
  return std::make_unique<Table>(columns, output);
}

}  // namespace wend::repl
