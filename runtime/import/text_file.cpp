#include "runtime/import/text_file.hpp"

#include <unicode/ucnv.h>

#include <algorithm>
#include <array>

#include "core/strings.hpp"
#include "runtime/import/refusal.hpp"

namespace wend {
namespace {

using namespace std::string_view_literals;

std::size_t lineEndsIn(std::string_view text) {
  return static_cast<std::size_t>(std::ranges::count(text, '\n'));
}

/// What a pass over a text has seen. Lines count from 1, and 0 means none.
struct Census {
  std::int64_t bytes = 0;
  std::size_t zeroLine = 0;
  std::size_t malformedLine = 0;
  /// Well-formed characters beyond ASCII, less malformed bytes. Text in a code page hardly ever
  /// happens to hold well-formed UTF-8.
  std::ptrdiff_t balance = 0;
  std::size_t line = 1;

  /// Leaves the bytes at the end that may start a character, unless nothing follows.
  void take(std::string& text, bool last) {
    constexpr std::size_t kLongestCharacter = 4;
    std::string_view rest = text;
    while (!rest.empty()) {
      const std::string_view valid = rest.substr(0, validUtf8Length(rest));
      const std::size_t zero = valid.find('\0');
      if (zero < valid.size() && zeroLine == 0) zeroLine = line + lineEndsIn(valid.substr(0, zero));
      for (const char c : valid) {
        balance += static_cast<unsigned char>(c) >= 0xC0U ? 1 : 0;
        line += c == '\n' ? 1 : 0;
      }
      rest.remove_prefix(valid.size());
      if (rest.empty() || (!last && rest.size() < kLongestCharacter)) break;
      if (malformedLine == 0) malformedLine = line;
      --balance;
      rest.remove_prefix(1);
    }
    text.erase(0, text.size() - rest.size());
  }
};

Census censusOf(Chunks chunks) {
  Census census;
  std::string pending;
  for (const std::string_view chunk : chunks) {
    census.bytes += std::ssize(chunk);
    census.take(pending += chunk, false);
    if (census.zeroLine != 0) return census;
  }
  census.take(pending, true);
  return census;
}

void refuseOtherFormats(const std::string& path, std::string_view start) {
  constexpr auto kFormats = std::to_array<std::array<std::string_view, 3>>({
      {"PK\3\4", "it is a spreadsheet or a zip archive", "save or unpack it as CSV"},
      {"\xD0\xCF\x11\xE0", "it is a spreadsheet", "save it as CSV"},
      {"SQLite format 3", "it is a SQLite database", "open it, and CREATE PROPERTY GRAPH"},
      {"\xFD\x37zXZ", "it is compressed with xz", "unpack it, or pipe it to --edges -"},
      {"\x28\xB5\x2F\xFD", "it is compressed with zstd", "unpack it, or pipe it to --edges -"},
      {"BZh91AY", "it is compressed with bzip2", "unpack it, or pipe it to --edges -"},
  });
  for (const auto& [mark, cause, hint] : kFormats) {
    if (start.starts_with(mark)) cannotRead(path, cause, std::string(hint));
  }
}

/// Empty for UTF-8.
std::string markedEncoding(std::string_view start) {
  if (start.starts_with("\xFF\xFE\0\0"sv) || start.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32";
  if (start.starts_with("\xFF\xFE") || start.starts_with("\xFE\xFF")) return "UTF-16";
  // With no mark, text that starts in ASCII has a zero in every other byte.
  if (start.size() >= 4 && start[1] == 0 && start[3] == 0 && start[0] != 0) return "UTF-16LE";
  if (start.size() >= 4 && start[0] == 0 && start[2] == 0 && start[1] != 0) return "UTF-16BE";
  return {};
}

icu::LocalUConverterPointer converterFor(const std::string& encoding) {
  UErrorCode status = U_ZERO_ERROR;
  icu::LocalUConverterPointer converter(ucnv_open(encoding.c_str(), &status));
  if (U_FAILURE(status) != 0) {
    throw Error(ErrorKind::Import, fmt::format("there is no encoding `{}`", encoding), {},
                "use a name such as utf-8, utf-16 or windows-1252");
  }
  ucnv_setToUCallBack(converter.getAlias(), UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr,
                      &status);
  return converter;
}

}  // namespace

TextFile::TextFile(const std::string& path, std::string encoding, const Interrupt& interrupt,
                   std::vector<Notice>& notices)
    : bytes_(path, interrupt), encoding_(std::move(encoding)), interrupt_(interrupt) {
  Chunks raw = bytes_.chunks();
  if (const std::string_view* start = raw.next()) {
    refuseOtherFormats(path, *start);
    if (encoding_.empty()) encoding_ = markedEncoding(*start);
  }
  Census census = censusOf(chunks("reading"));
  if (census.zeroLine != 0) {
    cannotRead(path, fmt::format("line {} has a zero byte, so this is no text", census.zeroLine),
               "if it is, name its encoding with --encoding");
  }
  if (census.malformedLine != 0) {
    if (census.balance > 0) {
      cannotRead(
          path,
          fmt::format("line {} is not UTF-8, though most of the file is", census.malformedLine),
          "mend that line, or name the file's encoding with --encoding");
    }
    encoding_ = "Windows-1252";
    notices.push_back(
        {place(census.malformedLine) + ": this is not UTF-8, so the file is read as Windows-1252",
         {},
         "if that is wrong, name its encoding with --encoding"});
  }
  size_ = census.bytes;
}

std::string TextFile::place(std::size_t line) const { return fmt::format("{}:{}", path(), line); }

Chunks TextFile::decoded() const {
  const icu::LocalUConverterPointer from = converterFor(encoding_);
  const icu::LocalUConverterPointer to = converterFor("UTF-8");
  std::vector<UChar> pivot(BUFSIZ);
  UChar* pivotRead = pivot.data();
  UChar* pivotWritten = pivot.data();
  std::string text(std::size_t{1} << 16U, '\0');
  std::size_t line = 1;
  Chunks raw = bytes_.chunks();
  for (bool last = false; !last;) {
    const std::string_view* next = raw.next();
    last = next == nullptr;
    const std::string_view bytes = last ? ""sv : *next;
    const char* read = bytes.data();
    for (bool full = true; full;) {
      UErrorCode status = U_ZERO_ERROR;
      char* written = text.data();
      ucnv_convertEx(to.getAlias(), from.getAlias(), &written, text.data() + text.size(), &read,
                     bytes.data() + bytes.size(), pivot.data(), &pivotRead, &pivotWritten,
                     pivot.data() + pivot.size(), 0, last ? 1 : 0, &status);
      std::string_view chunk(text.data(), written);
      line += lineEndsIn(chunk);
      full = status == U_BUFFER_OVERFLOW_ERROR;
      if (!full && U_FAILURE(status) != 0) {
        line += static_cast<std::size_t>(std::count(pivotRead, pivotWritten, u'\n'));
        cannotRead(path(), fmt::format("line {} is not in {}", line, encoding_),
                   "name its encoding with --encoding");
      }
      co_yield chunk;
    }
  }
}

Chunks TextFile::chunks(std::string_view task) const {
  const std::string stage = fmt::format("{} {}", task, path());
  Chunks source = encoding_.empty() ? bytes_.chunks() : decoded();
  std::int64_t done = 0;
  for (std::string_view chunk : source) {
    while (done == 0 && chunk.starts_with("\xEF\xBB\xBF")) chunk.remove_prefix(3);
    done += std::ssize(chunk);
    interrupt_.check();
    if (!task.empty()) interrupt_.report({stage, size_ > 0 ? std::min(done, size_) : done, size_});
    co_yield chunk;
  }
}

}  // namespace wend
