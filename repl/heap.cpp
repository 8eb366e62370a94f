// Tunes glibc's allocator before anything else runs. Page faults would otherwise take a fifth of a
// short run, and a quarter of a search.
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>

// A sanitizer brings an allocator of its own.
#if defined(__GLIBC__) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)

namespace wend::repl {
namespace {

constexpr int kMegabyte = 1 << 20;

/// Never freed. Nor is it touched, so it takes no memory.
char* volatile filler = nullptr;

/// Grows the heap once, asks for huge pages there, and fills it up to where the first one starts.
void startOnHugePages() {
  constexpr int kUsualPadding = kMegabyte / 8;
  constexpr std::uintptr_t kHugePage = std::uintptr_t{2} << 20U;
  mallopt(M_TOP_PAD, 64 * kMegabyte);
  filler = static_cast<char*>(std::malloc(kMegabyte));
  mallopt(M_TOP_PAD, kUsualPadding);
  const auto used = reinterpret_cast<std::uintptr_t>(filler) + kMegabyte;
  const auto end = reinterpret_cast<std::uintptr_t>(sbrk(0));
  const std::uintptr_t gap = kHugePage - used % kHugePage;
  if (filler == nullptr || used + gap >= end) return;
  madvise(filler + kMegabyte + gap, end - used - gap, MADV_HUGEPAGE);
  filler = static_cast<char*>(std::malloc(gap));
}

// The priority puts it before the parser's tables are built.
[[gnu::constructor(101)]] void tuneHeap() {
  // A search's arrays are large and short-lived. Handing them back to the system, and faulting
  // their pages in again for the next, can take as long as the search.
  mallopt(M_MMAP_THRESHOLD, 32 * kMegabyte);
  mallopt(M_TRIM_THRESHOLD, 256 * kMegabyte);
  startOnHugePages();
}

}  // namespace
}  // namespace wend::repl

#endif
