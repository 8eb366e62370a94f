#include "runtime/import/text_file.hpp"

#include <fmt/core.h>
#include <unicode/ucnv.h>
#include <unicode/unistr.h>
#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <cstring>
#include <memory>

#include "core/strings.hpp"

namespace wend {
namespace {

using namespace std::string_view_literals;

[[noreturn]] void cannotRead(const std::string& path, std::string_view cause,
                             std::string hint = {}) {
  throw Error(ErrorKind::Import, fmt::format("cannot read {}: {}", path, cause), {},
              std::move(hint));
}

std::string readBytes(const std::string& path) {
  const std::unique_ptr<gzFile_s, decltype(&gzclose)> file(gzopen(path.c_str(), "rb"), gzclose);
  if (!file) cannotRead(path, std::strerror(errno));
  constexpr unsigned kChunk = 1U << 20U;
  std::string bytes;
  for (int got = 1; got > 0;) {
    const std::size_t size = bytes.size();
    bytes.resize(size + kChunk);
    got = gzread(file.get(), &bytes[size], kChunk);
    bytes.resize(size + static_cast<std::size_t>(std::max(got, 0)));
  }
  int status = Z_OK;
  gzerror(file.get(), &status);
  if (status == Z_ERRNO) cannotRead(path, std::strerror(errno));
  if (status != Z_OK) cannotRead(path, "its compressed data is cut short or damaged");
  return bytes;
}

std::size_t lineAt(std::string_view text, std::size_t offset) {
  return static_cast<std::size_t>(std::ranges::count(text.substr(0, offset), '\n')) + 1;
}

/// Text in a code page hardly ever happens to hold well-formed UTF-8.
bool isMostlyUtf8(std::string_view bytes) {
  std::ptrdiff_t balance = 0;
  while (!bytes.empty()) {
    const std::string_view valid = bytes.substr(0, validUtf8Length(bytes));
    balance += std::ranges::count_if(valid, [](unsigned char c) { return c >= 0xC0; });
    if (valid.size() < bytes.size()) --balance;
    bytes.remove_prefix(std::min(valid.size() + 1, bytes.size()));
  }
  return balance > 0;
}

/// Empty for UTF-8.
std::string detectEncoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32";
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) return "UTF-16";
  // With no mark, text that starts in ASCII has a zero in every other byte.
  if (bytes.size() >= 4 && bytes[1] == 0 && bytes[3] == 0 && bytes[0] != 0) return "UTF-16LE";
  if (bytes.size() >= 4 && bytes[0] == 0 && bytes[2] == 0 && bytes[1] != 0) return "UTF-16BE";
  return {};
}

std::string decode(const std::string& path, const std::string& bytes, const std::string& encoding) {
  UErrorCode status = U_ZERO_ERROR;
  const icu::LocalUConverterPointer converter(ucnv_open(encoding.c_str(), &status));
  if (U_FAILURE(status) != 0) {
    throw Error(ErrorKind::Import, fmt::format("there is no encoding `{}`", encoding), {},
                "use a name such as utf-8, utf-16 or windows-1252");
  }
  if (bytes.size() > INT_MAX / 4)
    cannotRead(path, "it is too large to convert", "save it as UTF-8");
  ucnv_setToUCallBack(converter.getAlias(), UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr,
                      &status);
  const icu::UnicodeString text(bytes.data(), static_cast<int>(bytes.size()), converter.getAlias(),
                                status);
  if (U_FAILURE(status) != 0) {
    cannotRead(path, fmt::format("it is not in {}", encoding), "name its encoding with --encoding");
  }
  std::string utf8;
  text.toUTF8String(utf8);
  return utf8;
}

void normalizeLineEnds(std::string& text) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\r' && text[i + 1] == '\n') continue;
    text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
}

}  // namespace

std::string readTextFile(const std::string& path, const std::string& encoding,
                         std::vector<Notice>& notices) {
  std::string text = readBytes(path);
  if (text.starts_with("PK\3\4")) {
    cannotRead(path, "it is a spreadsheet or a zip archive", "save or unpack it as CSV");
  }
  std::string from = encoding.empty() ? detectEncoding(text) : encoding;
  const std::size_t valid = from.empty() ? validUtf8Length(text) : text.size();
  if (valid < text.size()) {
    if (isMostlyUtf8(text)) {
      cannotRead(
          path,
          fmt::format("line {} is not UTF-8, though most of the file is", lineAt(text, valid)),
          "mend that line, or name the file's encoding with --encoding");
    }
    from = "windows-1252";
    notices.push_back({fmt::format("{}:{}: this is not UTF-8, so the file is read as Windows-1252",
                                   path, lineAt(text, valid)),
                       {},
                       "if that is wrong, name its encoding with --encoding"});
  }
  if (!from.empty()) text = decode(path, text, from);
  while (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
  if (text.ends_with('\x1A')) text.pop_back();  // The end-of-file mark of DOS.
  normalizeLineEnds(text);
  if (const std::size_t zero = text.find('\0'); zero != std::string::npos) {
    cannotRead(path, fmt::format("line {} has a zero byte, so this is no text", lineAt(text, zero)),
               "if it is, name its encoding with --encoding");
  }
  return text;
}

}  // namespace wend
