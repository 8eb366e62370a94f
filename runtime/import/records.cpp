#include "runtime/import/records.hpp"

#include <map>

#include "core/strings.hpp"
#include "core/utility.hpp"

namespace wend {
namespace {

class Scanner {
 public:
  Scanner(std::string_view text, char delimiter, Quotes quotes)
      : text_(text), delimiter_(delimiter), quotes_(quotes) {}

  bool done() const { return at_ >= text_.size(); }

  void read(Record& record) {
    record.line = line_;
    record.fields.clear();
    record.unclosed = false;
    for (bool more = true; more;) {
      readField(record);
      if (delimiter_ == kWhiteSpace) skipPadding();
      more = !done() && text_[at_] != '\n';
      if (!more || delimiter_ != kWhiteSpace) ++at_;
    }
    ++line_;
  }

 private:
  static bool isBlank(char c) { return c == ' ' || c == '\t'; }
  bool ends(char c) const {
    return c == '\n' || c == delimiter_ || (delimiter_ == kWhiteSpace && isBlank(c));
  }

  void skipPadding() {
    while (!done() && isBlank(text_[at_]) && (delimiter_ == kWhiteSpace || !ends(text_[at_])))
      ++at_;
  }

  void readField(Record& record) {
    Field& field = record.fields.emplace_back();
    skipPadding();
    field.quoted = quotes_ == Quotes::Enclose && !done() && text_[at_] == '"';
    if (field.quoted) record.unclosed = !readQuoted(field.text);
    const std::size_t start = at_;
    while (!done() && !ends(text_[at_])) ++at_;
    const std::string_view rest = text_.substr(start, at_ - start);
    // What follows a closing quote belongs to the field, as spreadsheets have it.
    field.text += rest.substr(0, rest.find_last_not_of(" \t") + 1);
  }

  bool readQuoted(std::string& text) {
    for (++at_; !done(); ++at_) {
      if (text_[at_] == '"' && text_.substr(++at_, 1) != "\"") return true;
      if (text_[at_] == '\n') ++line_;
      text += text_[at_];
    }
    return false;
  }

  std::string_view text_;
  char delimiter_;
  Quotes quotes_;
  std::size_t at_ = 0;
  std::size_t line_ = 1;
};

}  // namespace

bool Field::isNull() const {
  return text.empty() || (!quoted && (text == "\\N" || equalsIgnoringCase(text, "NULL")));
}

Generator<Record> recordsOf(std::string_view text, char delimiter, Quotes quotes) {
  Record record;
  for (Scanner scanner(text, delimiter, quotes); !scanner.done();) {
    scanner.read(record);
    if (anyOf(record.fields, [](const Field& field) { return !field.text.empty(); }))
      co_yield record;
  }
}

char sniffDelimiter(std::string_view text) {
  constexpr std::size_t kSampledRecords = 50;
  char best = ',';
  std::size_t mostAlike = 0;
  // A comma comes after the others, since it also shows in their decimals and their text.
  for (const char delimiter : {'\t', ';', '|', ',', kWhiteSpace}) {
    std::map<std::size_t, std::size_t> widths;
    std::size_t sampled = 0;
    std::size_t alike = 0;
    for (const Record& record : recordsOf(text, delimiter)) {
      if (record.fields[0].text.starts_with('#') || record.fields[0].text.starts_with('%'))
        continue;
      if (record.fields.size() > 1) alike = std::max(alike, ++widths[record.fields.size()]);
      if (++sampled == kSampledRecords) break;
    }
    // Spaces show in any text, so they have to split every record, where nothing else splits most.
    if (delimiter == kWhiteSpace && (alike < sampled || 2 * mostAlike > sampled)) break;
    if (alike > mostAlike && 2 * alike >= sampled) {
      mostAlike = alike;
      best = delimiter;
    }
  }
  return best;
}

}  // namespace wend
