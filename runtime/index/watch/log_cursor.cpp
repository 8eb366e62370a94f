#include "runtime/index/watch/log_cursor.hpp"

#include <cassert>

namespace wend {

void LogCursor::markSeen(std::span<const std::int64_t> numbers) {
  std::vector<Gap> left;
  auto number = numbers.begin();
  for (Gap gap : gaps_) {
    for (; number != numbers.end() && *number <= gap.last && *number < Gap().last; ++number) {
      assert(*number >= gap.first);
      if (*number > gap.first) left.push_back({gap.first, *number - 1});
      gap.first = *number + 1;
    }
    if (gap.first <= gap.last) left.push_back(gap);
  }
  gaps_ = std::move(left);
  seen_ += std::ssize(numbers);
}

}  // namespace wend
