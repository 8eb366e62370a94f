// An object for each row: one a line, or all in one array.
#include <utility>

#include "formats/format.hpp"

namespace wend::repl {
namespace {

class JsonRows final : public Writer {
 public:
  JsonRows(const Columns& columns, Output& output, bool asArray)
      : output_(output), asArray_(asArray) {
    for (const std::string& column : columns) {
      keys_.push_back((keys_.empty() ? '{' : ',') + toJson(column) + ':');
    }
  }

  void write(const Row& row) override {
    line_ = !asArray_ ? "" : (std::exchange(started_, true) ? ",\n" : "[\n");
    for (std::size_t i = 0; i < row.size(); ++i) (line_ += keys_[i]) += toJson(row[i]);
    line_ += asArray_ ? "}" : "}\n";
    if (output_.isScreen()) line_ = printable(line_, "\n");
    output_.write(line_);
  }

  void finish(bool whole) override {
    // An array that an error has cut short stays open, so that no program takes it for whole.
    if (asArray_ && started_) output_.write(whole ? "\n]\n" : "\n");
    if (asArray_ && !started_ && whole) output_.write("[]\n");
  }

 private:
  Output& output_;
  std::vector<std::string> keys_;
  std::string line_;
  bool asArray_;
  bool started_ = false;
};

}  // namespace

std::unique_ptr<Writer> openJson(const Columns& columns, Output& output) {
  return std::make_unique<JsonRows>(columns, output, true);
}
std::unique_ptr<Writer> openJsonLines(const Columns& columns, Output& output) {
  return std::make_unique<JsonRows>(columns, output, false);
}

}  // namespace wend::repl
