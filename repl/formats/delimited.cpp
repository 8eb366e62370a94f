// CSV as RFC 4180 has it, and the same with tabs. Null is an empty field, and the empty string a
// quoted one. Lists, maps, nodes, relationships and paths are JSON.
//
// A spreadsheet runs a cell that starts like a formula, so such text gets a ' in front. It may also
// split lines at another separator than ours, as Excel does at semicolons in much of Europe. A cell
// can then start in the middle of a field.
#include <fmt/core.h>

#include <utility>

#include "formats/display.hpp"
#include "formats/format.hpp"

namespace wend::repl {
namespace {

constexpr std::string_view kFormulaSigns = "=+-@";

/// The places inside a field where a formula would start, for a program that does not split at
/// `delimiter`. Such a program also misreads the quotes, so it may end a row at a line break.
std::vector<std::size_t> innerFormulas(std::string_view text, char delimiter, bool isJson) {
  constexpr std::string_view kSeparators = ",;\t\r\n";
  std::vector<std::size_t> places;
  bool startsCell = false;
  bool inString = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    // Outside JSON's strings, a sign can only belong to a number.
    if (startsCell && kFormulaSigns.find(c) != std::string_view::npos && (inString || !isJson)) {
      places.push_back(i);
    }
    startsCell = (c != delimiter && kSeparators.find(c) != std::string_view::npos) ||
                 (startsCell && (c == ' ' || c == '"'));
    if (isJson && c == '"') inString = !inString;
    if (isJson && c == '\\') ++i;
  }
  return places;
}

/// Puts a ' before the sign at each place. JSON has an escape for the sign, which keeps its value.
std::string withoutFormulas(std::string_view text, const std::vector<std::size_t>& places,
                            bool isJson) {
  std::string result;
  std::size_t copied = 0;
  for (const std::size_t place : places) {
    result += text.substr(copied, place - copied);
    result += isJson ? fmt::format("\\u{:04x}", int{text[place]}) : std::string{'\'', text[place]};
    copied = place + 1;
  }
  return result += text.substr(copied);
}

class Delimited final : public Writer {
 public:
  Delimited(const Columns& columns, Output& output, char delimiter)
      : output_(output),
        heading_(columns.begin(), columns.end()),
        delimiter_(delimiter),
        hasOneColumn_(columns.size() == 1) {}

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
    const std::size_t formula = text.find_first_of("=+-@\t\r");
    if (formula != std::string::npos && formula == text.find_first_not_of(" \n"))
      text.insert(0, "'");
    const std::vector<std::size_t> inner = innerFormulas(text, delimiter_, !isText);
    // Quotes around a whole line hold for any separator. Those that open in mid-line do not.
    if (!inner.empty() && !hasOneColumn_) text = withoutFormulas(text, inner, !isText);
    if (output_.isScreen()) text = printable(text, "\n\t");
    if (!text.empty() && inner.empty() &&
        text.find_first_of({delimiter_, '"', '\n', '\r'}) == std::string::npos) {
      return text;
    }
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
  bool hasOneColumn_;
};

}  // namespace

std::unique_ptr<Writer> openCsv(const Columns& columns, Output& output) {
  return std::make_unique<Delimited>(columns, output, ',');
}
std::unique_ptr<Writer> openTsv(const Columns& columns, Output& output) {
  return std::make_unique<Delimited>(columns, output, '\t');
}

}  // namespace wend::repl
