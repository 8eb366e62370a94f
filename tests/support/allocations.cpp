#include "tests/support/allocations.hpp"

#ifndef WEND_SANITIZED

#include <malloc.h>

#include <algorithm>
#include <cstdlib>
#include <new>

namespace {

thread_local wend::test::Allocations allocations;
/// Negative if more was freed than allocated since the count began.
thread_local std::ptrdiff_t heldBytes = 0;

}  // namespace

void* operator new(std::size_t bytes) {
  void* memory = std::malloc(bytes > 0 ? bytes : 1);
  if (memory == nullptr) throw std::bad_alloc();
  allocations.total += bytes;
  heldBytes += static_cast<std::ptrdiff_t>(malloc_usable_size(memory));
  if (heldBytes > 0)
    allocations.peak = std::max(allocations.peak, static_cast<std::size_t>(heldBytes));
  return memory;
}

void operator delete(void* memory) noexcept {
  heldBytes -= static_cast<std::ptrdiff_t>(malloc_usable_size(memory));
  std::free(memory);
}

void operator delete(void* memory, std::size_t /*bytes*/) noexcept { operator delete(memory); }

wend::test::Allocations wend::test::allocationsOf(const std::function<void()>& work) {
  allocations = {};
  heldBytes = 0;
  work();
  return allocations;
}

#endif
