// An object for each row: one a line, or all in one array.
#include "formats/format.hpp"
#include "terminal.hpp"

namespace wend::repl {
namespace {

class JsonRows final : public Writer {
 public:
  JsonRows(const Columns& columns, bool asArray) : asArray_(asArray) {
    for (const std::string& column : columns) keys_.push_back(toJson(column) + ':');
  }

  void write(const Row& row) override {
    std::string object;
    for (std::size_t i = 0; i < row.size(); ++i) {
      ((object += i == 0 ? '{' : ',') += keys_[i]) += toJson(row[i]);
    }
    object += '}';
    if (onTerminal_) object = printable(object);
    print(asArray_ ? (std::exchange(started_, true) ? ",\n" : "[\n") + object : object + '\n');
  }

  void finish(bool whole) override {
    // An array that an error has cut short stays open, so that no program takes it for whole.
    if (asArray_ && started_) print(whole ? "\n]\n" : "\n");
    if (asArray_ && !started_ && whole) print("[]\n");
  }

 private:
  std::vector<std::string> keys_;
  bool asArray_;
  bool started_ = false;
  bool onTerminal_ = isTerminal(stdout);
};

}  // namespace

std::unique_ptr<Writer> openJson(const Columns& columns) {
  return std::make_unique<JsonRows>(columns, true);
}
std::unique_ptr<Writer> openJsonLines(const Columns& columns) {
  return std::make_unique<JsonRows>(columns, false);
}

}  // namespace wend::repl
