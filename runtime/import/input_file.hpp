// The bytes of a file or a pipe, plain or gzipped, as often as they are asked for.
#pragma once

#include <cstdio>
#include <memory>
#include <string>
#include <string_view>

#include "core/generator.hpp"
#include "core/interrupt.hpp"

namespace wend {

/// Pieces of a text, each valid until the next is asked for.
using Chunks = Generator<std::string_view>;

class InputFile {
 public:
  /// A pipe can be read only once, so it is copied to a temporary file here.
  InputFile(std::string path, const Interrupt& interrupt);

  const std::string& path() const { return path_; }
  Chunks chunks() const;

 private:
  void copyPipe(const Interrupt& interrupt);

  std::string path_;
  /// What to open: the path itself, or the copy.
  std::string source_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> copy_{nullptr, std::fclose};
};

}  // namespace wend
