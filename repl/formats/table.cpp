// A boxed table. On a terminal, cells wrap so that it fits; nothing is ever left out.
#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <numeric>

#include "formats/format.hpp"
#include "terminal.hpp"

namespace wend::repl {
namespace {

struct Cell {
  std::string text;
  bool isNumber = false;
};

using Cells = std::vector<Cell>;

class Table final : public Writer {
 public:
  explicit Table(const Columns& columns) {
    for (const std::string& column : columns) heading_.push_back({printable(column)});
  }

  void write(const Row& row) override {
    Cells& cells = waiting_.emplace_back();
    for (const Value& value : row.values()) {
      const auto* text = value.getIf<std::string>();
      cells.push_back({printable(text != nullptr ? *text : value.toString()), value.isNumber()});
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
    if (whole)
      print(styled(fmt::format("{} row{}", rows_, rows_ == 1 ? "" : "s"), Style::Faint, stdout) +
            '\n');
  }

 private:
  using Clock = std::chrono::steady_clock;

  void drain() {
    if (widths_.empty()) {
      measure();
      rule("┌", "┬", "┐");
      draw(heading_);
      if (rows_ > 0) rule("├", "┼", "┤");
    }
    for (const Cells& cells : waiting_) draw(cells);
    waiting_.clear();
  }

  void measure() {
    for (const Cell& cell : heading_) widths_.push_back(widthOf(cell.text));
    for (const Cells& cells : waiting_) {
      for (std::size_t i = 0; i < cells.size(); ++i)
        widths_[i] = std::max(widths_[i], widthOf(cells[i].text));
    }
    if (!screen_) return;
    const auto total = [&] {
      return std::accumulate(widths_.begin(), widths_.end(), 3 * widths_.size() + 1);
    };
    constexpr std::size_t kNarrowest = 6;
    for (std::size_t most = *screen_; total() > *screen_ && most >= kNarrowest; --most) {
      for (std::size_t& width : widths_) width = std::min(width, most);
    }
  }

  void rule(std::string_view left, std::string_view middle, std::string_view right) const {
    std::string line;
    for (const std::size_t width : widths_) {
      line += line.empty() ? left : middle;
      for (std::size_t i = 0; i < width + 2; ++i) line += "─";
    }
    print((line += right) + '\n');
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
        const std::string& part = parts[i][line];
        const std::string padding(widths_[i] - std::min(widths_[i], widthOf(part)), ' ');
        text += cells[i].isNumber ? fmt::format(" {}{} │", padding, part)
                                  : fmt::format(" {}{} │", part, padding);
      }
      print(text + '\n');
    }
  }

  Cells heading_;
  std::vector<Cells> waiting_;
  std::vector<std::size_t> widths_;
  std::size_t rows_ = 0;
  std::optional<std::size_t> screen_ = terminalWidth();
  Clock::time_point opened_ = Clock::now();
};

}  // namespace

std::unique_ptr<Writer> openTable(const Columns& columns) {
  return std::make_unique<Table>(columns);
}

}  // namespace wend::repl
