// What a value knows of its list or map, so that nothing has to walk it twice.
#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <optional>

#include "wend/value.hpp"

namespace wend {

struct Extent {
  /// Roughly the memory that it would take if none of its parts were shared.
  std::size_t bytes = 0;
  /// How deep lists and maps lie in it.
  std::size_t depth = 0;
};

struct ListIndex;

/// Every list that a Value holds is one of these, and every map the next.
struct HeldList : List {
  explicit HeldList(List items);

  Extent extent;
  mutable std::atomic<int> searches = 0;
  mutable std::once_flag indexed;
  mutable std::shared_ptr<const ListIndex> index;
};

struct HeldMap : Map {
  explicit HeldMap(Map entries);

  Extent extent;
};

/// Takes constant time, save for paths and elements.
Extent extentOf(const Value& value);

/// `item IN list`, where nothing stands for null. A long list that is searched again and again gets
/// a hash table.
std::optional<bool> isIn(const Value& item, const Value& list);

}  // namespace wend
