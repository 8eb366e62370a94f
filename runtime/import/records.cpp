#include "runtime/import/records.hpp"

#include <array>

#include "core/limits.hpp"
#include "core/options.hpp"
#include "core/strings.hpp"
#include "core/utility.hpp"
#include "runtime/import/refusal.hpp"

namespace wend {
namespace {

/// Spreadsheets pad a row with empty fields, up to their own width of 16,384.
constexpr std::size_t kMostFields = 100'000;

bool isBlank(char c) { return c == ' ' || c == '\t'; }
bool isLineEnd(char c) { return c == '\n' || c == '\r'; }

std::string_view unpadded(std::string_view text) {
  constexpr std::string_view kNoBreakSpace = "\u00A0";
  for (std::size_t size = 0; size != text.size();) {
    size = text.size();
    while (!text.empty() && isBlank(text.back())) text.remove_suffix(1);
    while (!text.empty() && isBlank(text.front())) text.remove_prefix(1);
    if (text.ends_with(kNoBreakSpace)) text.remove_suffix(kNoBreakSpace.size());
    if (text.starts_with(kNoBreakSpace)) text.remove_prefix(kNoBreakSpace.size());
  }
  return text;
}

class Scanner {
 public:
  Scanner(Chunks text, std::string path, char delimiter, Quotes quotes)
      : text_(std::move(text)), path_(std::move(path)), delimiter_(delimiter), quotes_(quotes) {
    for (const char c : {'\n', '\r', delimiter, delimiter == kWhiteSpace ? '\t' : '\n'}) {
      endsField_[static_cast<unsigned char>(c)] = true;
    }
  }

  /// Says whether there was another.
  bool read(Record& record) {
    while (!scan(record)) {
      if (exhausted_) return false;
      refill();
    }
    if (static_cast<std::size_t>(at_ - buffer_.data()) - start_ > limits::kImportFieldBytes)
      refuseLength();
    record.line = line_++;
    start_ = static_cast<std::size_t>(at_ - buffer_.data());
    for (Field& field : record.fields) {
      field.text = field.quoted ? unquote(field.text) : unpadded(field.text);
    }
    return true;
  }

 private:
  [[noreturn]] void refuseLength() const {
    throw Error(ErrorKind::Limit,
                fmt::format("{}:{}: this row is longer than {}, the limit for a row and its fields",
                            path_, line_, formatSize(limits::kImportFieldBytes)),
                {}, "look for a quote that opens here and never closes");
  }

  /// Adds at least as much as is there, so that a long record is not scanned over and over.
  void refill() {
    buffer_.erase(0, std::exchange(start_, 0));
    if (buffer_.size() > limits::kImportFieldBytes) refuseLength();
    const std::size_t wanted = std::min(2 * buffer_.size(), limits::kImportFieldBytes);
    while (!exhausted_ && buffer_.size() <= wanted) {
      const std::string_view* chunk = text_.next();
      exhausted_ = chunk == nullptr;
      if (chunk != nullptr) buffer_ += *chunk;
    }
    if (exhausted_ && buffer_.ends_with('\x1A')) buffer_.pop_back();  // DOS's end-of-file mark.
  }

  /// Finds the fields as they are written. Says whether the buffer holds a whole record.
  bool scan(Record& record) {
    at_ = buffer_.data() + start_;
    end_ = buffer_.data() + buffer_.size();
    if (at_ == end_) return false;
    record.fields.clear();
    record.unclosed = false;
    while (true) {
      scanField(record);
      if (delimiter_ == kWhiteSpace) skipPadding();
      if (at_ == end_) return exhausted_;
      if (isLineEnd(*at_)) break;
      if (delimiter_ != kWhiteSpace) ++at_;
    }
    if (*at_++ == '\n') return true;
    if (at_ == end_) return exhausted_;
    if (*at_ == '\n') ++at_;
    return true;
  }

  void skipPadding() {
    while (at_ != end_ && isBlank(*at_) && (*at_ != delimiter_ || delimiter_ == kWhiteSpace)) ++at_;
  }

  void scanField(Record& record) {
    if (record.fields.size() == kMostFields) {
      refuseFile(fmt::format("{}:{}", path_, line_),
                 fmt::format("this row has more than {} fields", kMostFields));
    }
    skipPadding();
    const char* first = at_;
    const bool quoted = quotes_ == Quotes::Enclose && at_ != end_ && *at_ == '"';
    const char* next = first;
    while (quoted && next != end_ && *next == '"') {
      next = std::find(next + 1, end_, '"');
      record.unclosed = next == end_;
      if (next != end_) ++next;
    }
    while (next != end_ && !endsField_[static_cast<unsigned char>(*next)]) ++next;
    record.fields.push_back({{first, next}, quoted});
    at_ = next;
  }

  /// Rewrites the field where it lies, and counts its line breaks.
  std::string_view unquote(std::string_view raw) {
    char* const first = buffer_.data() + (raw.data() - buffer_.data());
    char* written = first;
    std::size_t i = 1;
    for (; i < raw.size(); ++i) {
      if (raw[i] == '"' && (++i == raw.size() || raw[i] != '"')) break;
      if (raw[i] == '\n' || (raw[i] == '\r' && raw.substr(i + 1, 1) != "\n")) ++line_;
      *written++ = raw[i];
    }
    // What follows a closing quote belongs to the field, as spreadsheets have it.
    const std::string_view rest = raw.substr(i);
    for (const char c : rest.substr(0, rest.find_last_not_of(" \t") + 1)) *written++ = c;
    return {first, written};
  }

  Chunks text_;
  std::string path_;
  char delimiter_;
  Quotes quotes_;
  std::array<bool, 256> endsField_{};
  std::string buffer_;
  bool exhausted_ = false;
  /// Where in the buffer the next record starts.
  std::size_t start_ = 0;
  const char* at_ = nullptr;
  const char* end_ = nullptr;
  std::size_t line_ = 1;
};

}  // namespace

bool Field::looksNull() const {
  return text.empty() || text == "\\N" ||
         (text.size() == 4 && text[0] > '9' && equalsIgnoringCase(text, "NULL"));
}

bool Record::isComment() const {
  const Field& first = fields.front();
  return !first.quoted && (first.text.starts_with('#') || first.text.starts_with('%'));
}

Generator<Record> recordsOf(Chunks text, std::string path, char delimiter, Quotes quotes) {
  Record record;
  for (Scanner scanner(std::move(text), std::move(path), delimiter, quotes);
       scanner.read(record);) {
    if (record.unclosed || anyOf(record.fields, [](const Field& f) { return !f.text.empty(); })) {
      co_yield record;
    }
  }
}

std::vector<std::string_view> itemsOf(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> items;
  while (!text.empty()) {
    const std::string_view item = text.substr(0, text.find_first_of(separators));
    if (!trim(item).empty()) items.push_back(trim(item));
    text.remove_prefix(std::min(item.size() + 1, text.size()));
  }
  return items;
}

}  // namespace wend
