// A file as UTF-8 text, however it was saved.
#pragma once

#include <string>
#include <vector>

#include "runtime/import/input_file.hpp"

namespace wend {

class TextFile {
 public:
  /// Reads it through once, to make sure that it is text. With no `encoding`, a byte-order mark
  /// decides, and a file that is not UTF-8 is taken for Windows-1252, with a notice.
  TextFile(const std::string& path, std::string encoding, const Interrupt& interrupt,
           std::vector<Notice>& notices);

  const std::string& path() const { return bytes_.path(); }
  std::string encoding() const { return encoding_.empty() ? "UTF-8" : encoding_; }
  /// "path:line"
  std::string place(std::size_t line) const;

  /// Without any byte-order mark. A `task`, such as "loading", is reported as progress.
  Chunks chunks(std::string_view task = {}) const;

 private:
  Chunks decoded() const;

  InputFile bytes_;
  /// Empty for UTF-8, which needs no converting.
  std::string encoding_;
  const Interrupt& interrupt_;
  std::int64_t size_ = 0;
};

}  // namespace wend
