// Tells glibc's allocator to keep the memory that a search frees. A search's arrays are large and
// short-lived. Returning them to the system, and faulting their pages in again for the next search,
// can take as long as the search itself.
#include <cstdlib>

// A sanitizer brings an allocator of its own.
#if defined(__GLIBC__) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)

#include <malloc.h>

namespace wend::repl {
namespace {

[[gnu::constructor]] void tuneHeap() {
  constexpr int kMegabyte = 1 << 20;
  mallopt(M_MMAP_THRESHOLD, 32 * kMegabyte);
  mallopt(M_TRIM_THRESHOLD, 256 * kMegabyte);
}

}  // namespace
}  // namespace wend::repl

#endif
