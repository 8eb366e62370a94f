// Where rows go: standard output, a file, or a pager.
#pragma once

#include <cstdio>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>

#include "terminal/text.hpp"

namespace wend::repl {

/// The output cannot be written, as on a full disk.
struct OutputFailure : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Its reader has gone, as `head` does when it has enough.
struct OutputClosed : std::exception {};

class Output {
 public:
  /// Standard output.
  Output();
  /// Empties the file. Throws std::invalid_argument if it cannot.
  explicit Output(const std::string& path);

  bool isScreen() const { return isScreen_; }
  /// Nothing if it is no screen.
  std::optional<std::size_t> width() const;
  std::string styled(std::string_view text, Style style) const;

  /// Both throw OutputFailure or OutputClosed.
  void write(std::string_view text);
  void flush();

  /// Runs the work, and shows what it writes in a pager if that overflows the screen at once.
  /// Leaving the pager breaks the work off.
  template <class Work>
  void paged(Work work) {
    startPage();
    try {
      work();
    } catch (const OutputClosed&) {
      if (!pager_) throw;
    } catch (...) {
      endPage();
      throw;
    }
    endPage();
  }

  bool usesPager = false;

 private:
  using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

  std::FILE* stream() const;
  void startPage();
  void endPage();
  /// Writes what was held back, and holds back no more.
  void release();
  [[noreturn]] void fail() const;

  File file_{nullptr, std::fclose};
  File pager_{nullptr, pclose};
  bool isScreen_ = false;
  /// A screen, or a pipe whose reader may write to it.
  bool mayReachScreen_ = false;
  /// What may yet go to a pager, and how many more lines would fit the screen.
  std::optional<std::string> held_;
  std::ptrdiff_t room_ = 0;
};

}  // namespace wend::repl
