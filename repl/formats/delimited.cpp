// CSV as RFC 4180 has it, and the same with tabs. Null is an empty field, and the empty string a
// quoted one. Lists, maps, nodes, relationships and paths are JSON.
#include <utility>

#include "formats/display.hpp"
#include "formats/format.hpp"

namespace wend::repl {
namespace {

class Delimited final : public Writer {
 public:
  Delimited(const Columns& columns, Output& output, char delimiter)
      : output_(output), heading_(columns.begin(), columns.end()), delimiter_(delimiter) {}

  void write(const Row& row) override {
    finish(true);
    writeLine(row.values());
  }

  void finish(bool whole) override {
    if (whole && !heading_.empty()) writeLine(std::exchange(heading_, {}));
  }

 private:
  std::string fieldOf(const Value& value) const {
    if (value.isNull()) return {};
    if (value.isNumber()) return value.toString();
    const bool isText = value.type() == ValueType::String || value.type() == ValueType::Temporal ||
                        value.type() == ValueType::Duration;
    std::string text = isText ? plainText(value) : toJson(value);
    // A spreadsheet would run text that starts like a formula.
    const std::size_t formula = text.find_first_of("=+-@\t\r");
    if (formula != std::string::npos && formula == text.find_first_not_of(" \n"))
      text.insert(0, "'");
    if (output_.isScreen()) text = printable(text, "\n\t");
    if (!text.empty() && text.find_first_of({delimiter_, '"', '\n', '\r'}) == std::string::npos)
      return text;
    std::string quoted = "\"";
    for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
    return quoted + '"';
  }

  void writeLine(const List& values) const {
    std::string line;
    for (const Value& value : values) (line += fieldOf(value)) += delimiter_;
    line.back() = '\n';
    output_.write(line);
  }

  Output& output_;
  List heading_;
  char delimiter_;
};

}  // namespace

std::unique_ptr<Writer> openCsv(const Columns& columns, Output& output) {
  return std::make_unique<Delimited>(columns, output, ',');
}
std::unique_ptr<Writer> openTsv(const Columns& columns, Output& output) {
  return std::make_unique<Delimited>(columns, output, '\t');
}

}  // namespace wend::repl
