// How far a reader has read an index's table of changes.
#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

namespace wend {

/// Each row of the table has a number. On PostgreSQL, writers fill different pages and commit in
/// any order, so a lower number may appear after a higher one. The highest number seen is therefore
/// not enough. A cursor lists all the numbers that have not been seen, whether or not they ever
/// come.
class LogCursor {
 public:
  /// Both ends are included.
  struct Gap {
    std::int64_t first = std::numeric_limits<std::int64_t>::min();
    std::int64_t last = std::numeric_limits<std::int64_t>::max();
  };

  /// They are in order and do not touch. There is always one, and the last has no upper end.
  const std::vector<Gap>& gaps() const { return gaps_; }
  std::int64_t seen() const { return seen_; }
  bool isStart() const { return seen_ == 0; }

  /// The numbers must be in order, differ, and lie in gaps.
  void markSeen(std::span<const std::int64_t> numbers);

 private:
  std::vector<Gap> gaps_ = {Gap()};
  std::int64_t seen_ = 0;
};

}  // namespace wend
