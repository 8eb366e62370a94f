// Measures of work and memory that do not depend on the machine's speed or load.
#pragma once

#include <cstddef>
#include <functional>

namespace wend::test {

struct Allocations {
  std::size_t total = 0;  ///< All bytes, whether or not they were given back.
  std::size_t peak = 0;   ///< The most that were held at one time.
};

/// What the work takes from operator new on this thread. A build with a sanitizer keeps the
/// sanitizer's own operator new, and lacks this function.
Allocations allocationsOf(const std::function<void()>& work);

}  // namespace wend::test
