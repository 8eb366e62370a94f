// CSV as RFC 4180 has it, and the same with tabs. Null is an empty field, and the empty string a
// quoted one. Lists, maps, nodes, relationships and paths are JSON.
#include "formats/format.hpp"
#include "terminal.hpp"

namespace wend::repl {
namespace {

class Delimited final : public Writer {
 public:
  Delimited(const Columns& columns, char delimiter)
      : heading_(columns.begin(), columns.end()), delimiter_(delimiter) {}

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
    std::string text = value.type() == ValueType::String ? value.as<std::string>() : toJson(value);
    // A spreadsheet would run text that starts like a formula.
    if (text.find_first_of("=+-@\t\r") == 0) text.insert(0, "'");
    if (onTerminal_) text = printable(text, "\n\t");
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
    print(line);
  }

  List heading_;
  char delimiter_;
  bool onTerminal_ = isTerminal(stdout);
};

}  // namespace

std::unique_ptr<Writer> openCsv(const Columns& columns) {
  return std::make_unique<Delimited>(columns, ',');
}
std::unique_ptr<Writer> openTsv(const Columns& columns) {
  return std::make_unique<Delimited>(columns, '\t');
}

}  // namespace wend::repl
