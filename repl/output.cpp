#include "output.hpp"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <sstream>
#include <utility>

#include "progress_bar.hpp"
#include "wend/error.hpp"

namespace wend::repl {
namespace {

bool isInstalled(const std::string& program) {
  if (program.find('/') != std::string::npos) return access(program.c_str(), X_OK) == 0;
  const char* path = std::getenv("PATH");
  std::istringstream folders(path != nullptr ? path : "");
  for (std::string folder; std::getline(folders, folder, ':');) {
    if (access((std::filesystem::path(folder) / program).c_str(), X_OK) == 0) return true;
  }
  return false;
}

/// Empty if there is none. A pager that is not there would swallow the rows.
std::string pagerCommand() {
  const char* chosen = std::getenv("WEND_PAGER");
  if (chosen == nullptr) chosen = std::getenv("PAGER");
  if (chosen == nullptr) return isInstalled("less") ? "less" : (isInstalled("more") ? "more" : "");
  std::string program;
  std::istringstream(chosen) >> program;
  return !program.empty() && isInstalled(program) ? chosen : "";
}

}  // namespace

Output::Output() : isScreen_(isTerminal(stdout)) {
  struct stat facts {};
  mayReachScreen_ = fstat(STDOUT_FILENO, &facts) != 0 || !S_ISREG(facts.st_mode);
}

Output::Output(const std::string& path) : file_(std::fopen(path.c_str(), "we"), std::fclose) {
  if (!file_) {
    throw std::invalid_argument(fmt::format("cannot write {}: {}", path, std::strerror(errno)));
  }
  mayReachScreen_ = isScreen_ = isTerminal(file_.get());
}

std::FILE* Output::stream() const {
  if (pager_) return pager_.get();
  return file_ ? file_.get() : stdout;
}

std::optional<std::size_t> Output::width() const {
  const auto size = isScreen_ ? screenSize(stdout) : std::nullopt;
  return size ? std::optional(size->columns) : std::nullopt;
}

std::string Output::styled(std::string_view text, Style style) const {
  return isScreen_ ? repl::styled(text, style, stdout) : std::string(text);
}

void Output::write(std::string_view text) {
  if (mayReachScreen_) ProgressBar::dismiss();
  if (!held_) {
    if (std::fwrite(text.data(), 1, text.size(), stream()) != text.size()) fail();
    return;
  }
  *held_ += text;
  room_ -= std::ranges::count(text, '\n');
  if (room_ >= 0) return;
  if (const std::string command = pagerCommand(); !command.empty()) {
    setenv("LESS", "FRX", 0);  // Keep the colours, and leave the text on the screen.
    setenv("LESSCHARSET", "utf-8", 0);
    pager_.reset(popen(command.c_str(), "we"));  // NOLINT(bugprone-command-processor)
  }
  release();
}

void Output::flush() {
  // Rows that trickle in are shown as they come.
  if (held_ && !held_->empty()) release();
  if (std::fflush(stream()) != 0) fail();
}

void Output::release() {
  if (held_) write(*std::exchange(held_, std::nullopt));
}

void Output::startPage() {
  const auto size = usesPager && isScreen_ ? screenSize(stdout) : std::nullopt;
  if (!size) return;
  held_.emplace();
  room_ = static_cast<std::ptrdiff_t>(size->rows) - 1;
}

void Output::endPage() {
  pager_.reset();
  release();
  flush();
}

void Output::fail() const {
  const int cause = errno;
  std::clearerr(stream());
  if (cause == EPIPE) throw OutputClosed();
  if (cause == EINTR) throw Error(ErrorKind::Cancelled, "the statement was cancelled");
  throw OutputFailure(fmt::format("cannot write the output: {}", std::strerror(cause)));
}

}  // namespace wend::repl
