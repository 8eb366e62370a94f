#include "runtime/import/input_file.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <cerrno>
#include <cstring>

#include "core/utility.hpp"
#include "runtime/import/refusal.hpp"

namespace wend {
namespace {

constexpr unsigned kChunkBytes = 1U << 16U;

}  // namespace

InputFile::InputFile(std::string path, const Interrupt& interrupt)
    : path_(std::move(path)), source_(path_) {
  if (contains(path_, '\0')) refuseFile("cannot read a file", "its name holds a zero byte");
  struct stat facts {};
  if (stat(path_.c_str(), &facts) != 0) cannotRead(path_, std::strerror(errno));
  if (S_ISFIFO(facts.st_mode)) {
    copyPipe(interrupt);
  } else if (!S_ISREG(facts.st_mode)) {
    cannotRead(path_, S_ISDIR(facts.st_mode) ? "it is a directory" : "it is no file and no pipe");
  }
}

void InputFile::copyPipe(const Interrupt& interrupt) {
  // Nothing here may wait for the pipe's writer without looking at the interrupt.
  const decltype(copy_) pipe(fdopen(open(path_.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC), "rb"),
                             std::fclose);
  if (!pipe) cannotRead(path_, std::strerror(errno));
  const auto require = [&](bool done) {
    if (!done) cannotRead(path_, fmt::format("cannot keep a copy: {}", std::strerror(errno)));
  };
  copy_.reset(std::tmpfile());
  require(copy_ != nullptr);
  std::string buffer(kChunkBytes, '\0');
  constexpr int kPollMilliseconds = 100;
  for (pollfd input{fileno(pipe.get()), POLLIN, 0};;) {
    interrupt.check();
    if (poll(&input, 1, kPollMilliseconds) <= 0) continue;
    const ssize_t got = read(input.fd, buffer.data(), buffer.size());
    if (got == 0) break;
    if (got < 0 && errno != EAGAIN && errno != EINTR) cannotRead(path_, std::strerror(errno));
    if (got > 0) require(std::fwrite(buffer.data(), got, 1, copy_.get()) == 1);
  }
  require(std::fflush(copy_.get()) == 0);
  source_ = fmt::format("/proc/self/fd/{}", fileno(copy_.get()));
}

Chunks InputFile::chunks() const {
  const std::unique_ptr<gzFile_s, decltype(&gzclose)> file(gzopen(source_.c_str(), "rbe"), gzclose);
  if (!file) cannotRead(path_, std::strerror(errno));
  std::string buffer(kChunkBytes, '\0');
  for (int got = 0; (got = gzread(file.get(), buffer.data(), kChunkBytes)) > 0;) {
    std::string_view chunk(buffer.data(), static_cast<std::size_t>(got));
    co_yield chunk;
  }
  int status = Z_OK;
  gzerror(file.get(), &status);
  if (status == Z_ERRNO) cannotRead(path_, std::strerror(errno));
  if (status != Z_OK) cannotRead(path_, "its compressed data is cut short or damaged");
}

}  // namespace wend
