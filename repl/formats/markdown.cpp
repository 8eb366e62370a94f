// A table in GitHub's Markdown.
#include "formats/display.hpp"
#include "formats/format.hpp"
#include "words.hpp"

namespace wend::repl {
namespace {

/// Whatever could start markup or a link stands for itself.
std::string withoutMarkup(std::string_view raw) {
  const std::string text = printable(raw);
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    const auto isLetter = [&](std::size_t at) {
      return at < text.size() && text[at] != '_' && text[at] > 0 && isWordPart(text[at]);
    };
    const bool special =
        std::string_view("\\`*[]|~$@").find(c) != std::string_view::npos ||
        (c == '_' && !(isLetter(i - 1) && isLetter(i + 1))) || text.compare(i, 3, "://") == 0 ||
        (c == '.' && capitals(result.substr(result.size() - std::min<std::size_t>(3, i))) == "WWW");
    if (c == '<' || c == '>' || c == '&') {
      result += c == '&' ? "&amp;" : (c == '<' ? "&lt;" : "&gt;");
    } else {
      result.append(special ? 1 : 0, '\\') += c;
    }
  }
  return result;
}

class Markdown final : public Writer {
 public:
  Markdown(Columns columns, Output& output) : heading_(std::move(columns)), output_(output) {}

  void write(const Row& row) override {
    writeHeading(row.values());
    std::string line;
    for (const Value& value : row.values()) line += "| " + withoutMarkup(plainText(value)) + ' ';
    output_.write(line + "|\n");
  }

  /// A blank line keeps it apart from the next.
  void finish(bool whole) override {
    if (whole) writeHeading(List(heading_.size()));
    if (heading_.empty()) output_.write("\n");
  }

 private:
  /// The first row decides which columns are aligned as numbers.
  void writeHeading(const List& first) {
    if (heading_.empty()) return;
    std::string names;
    std::string rule;
    for (std::size_t i = 0; i < heading_.size(); ++i) {
      names += "| " + withoutMarkup(heading_[i]) + ' ';
      rule += first[i].isNumber() ? "| ---: " : "| --- ";
    }
    heading_.clear();
    output_.write(names + "|\n" + rule + "|\n");
  }

  Columns heading_;
  Output& output_;
};

}  // namespace

std::unique_ptr<Writer> openMarkdown(const Columns& columns, Output& output) {
  return std::make_unique<Markdown>(columns, output);
}

}  // namespace wend::repl
