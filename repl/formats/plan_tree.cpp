// A plan from its result down to its first step, with the steps inside an Optional set off.
#include <fmt/core.h>

#include "formats/display.hpp"
#include "formats/format.hpp"
#include "inputs.hpp"

namespace wend::repl {
namespace {

class PlanTree final : public Writer {
 public:
  explicit PlanTree(Output& output) : output_(output) {}

  void write(const Row& row) override { rows_.push_back(row); }

  void finish(bool /*whole*/) override {
    for (std::size_t i = 0; i < rows_.size(); ++i) draw(i);
  }

 private:
  static std::size_t depthOf(const Row& row) {
    const Map& stats = row["stats"].as<Map>();
    const auto depth = stats.find("depth");
    return depth == stats.end() ? 0 : depth->second.as<std::size_t>();
  }

  /// Whether another step of this depth follows before the branch ends.
  bool goesOn(std::size_t after, std::size_t depth) const {
    for (std::size_t i = after + 1; i < rows_.size(); ++i) {
      if (depthOf(rows_[i]) <= depth) return depthOf(rows_[i]) == depth;
    }
    return false;
  }

  void draw(std::size_t index) const {
    const Row& row = rows_[index];
    const std::size_t depth = depthOf(row);
    std::string margin;
    for (std::size_t level = 0; level < depth; ++level)
      margin += goesOn(index, level) ? "│  " : "   ";
    const bool last = !goesOn(index, depth);
    std::string stats;
    for (const auto& [name, value] : row["stats"].as<Map>()) {
      if (name == "depth" || value.isNull()) continue;
      stats += fmt::format("  {}={}", name, printable(plainText(value)));
    }
    const std::string_view branch = index == 0 ? "" : (last ? "└─ " : "├─ ");
    const std::string head = margin + std::string(branch);
    margin += last ? "     " : "│    ";
    const std::size_t width =
        std::max(output_.width().value_or(SIZE_MAX), widthOf(margin) + 20) - widthOf(margin);
    const auto& name = row["operator"].as<std::string>();
    const bool beside = name.size() + widthOf(stats) <= width;
    output_.write(head + output_.styled(name, Style::Bold) + (beside ? stats : "") + '\n');
    for (const std::string& line : wrap(beside ? "" : trimmed(stats), width)) {
      if (!line.empty()) output_.write(margin + std::string(trimmed(line)) + '\n');
    }
    const auto& details = row["details"].as<std::string>();
    for (const std::string& line : wrap(printable(details), width)) {
      if (!line.empty()) output_.write(margin + line + '\n');
    }
    for (const Value& statement : row["sql"].as<List>()) {
      for (const std::string& line : wrap(printable(statement.as<std::string>() + ';'), width)) {
        output_.write(margin + output_.styled(line, Style::Faint) + '\n');
      }
    }
  }

  Output& output_;
  std::vector<Row> rows_;
};

}  // namespace

std::unique_ptr<Writer> openPlanTree(const Columns& /*columns*/, Output& output) {
  return std::make_unique<PlanTree>(output);
}

}  // namespace wend::repl
