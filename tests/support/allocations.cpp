#include "tests/support/allocations.hpp"

#ifndef WEND_SANITIZED

#include <cstdlib>
#include <new>

namespace {
thread_local std::size_t allocatedBytes = 0;
}

void* operator new(std::size_t bytes) {
  allocatedBytes += bytes;
  if (void* memory = std::malloc(bytes > 0 ? bytes : 1)) return memory;
  throw std::bad_alloc();
}

void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*bytes*/) noexcept { std::free(memory); }

std::size_t wend::test::bytesAllocatedBy(const std::function<void()>& work) {
  const std::size_t before = allocatedBytes;
  work();
  return allocatedBytes - before;
}

#endif
