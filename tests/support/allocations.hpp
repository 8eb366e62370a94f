// A measure of work and memory that does not depend on the machine's speed or load.
#pragma once

#include <cstddef>
#include <functional>

namespace wend::test {

/// All that the work takes from operator new on this thread, whether or not it gives it back.
/// A build with a sanitizer keeps the sanitizer's own operator new, and lacks this function.
std::size_t bytesAllocatedBy(const std::function<void()>& work);

}  // namespace wend::test
