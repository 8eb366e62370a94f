// Many short lists in one array, as in the compressed rows of a sparse matrix. A list costs four
// bytes, where a vector of its own would cost forty and an allocation.
#pragma once

#include <cassert>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

namespace wend {

/// Lists of numbers, which are themselves numbered from 0. The caller keeps to kMostItems.
class PackedLists {
 public:
  using Number = std::uint32_t;
  static constexpr std::size_t kMostItems = UINT32_MAX;

  /// A counting sort. It calls `forEach(add)` twice, which must both times call `add(list, item)`
  /// for the same items. Each list has its items in the order in which they came.
  template <class ForEach>
  static PackedLists grouped(std::size_t lists, const ForEach& forEach) {
    std::vector<Number> sizes(lists);
    forEach([&](Number list, Number /*item*/) { ++sizes[list]; });
    return grouped(sizes, forEach);
  }
  /// The same with one call, where the size of each list is known.
  template <class ForEach>
  static PackedLists grouped(const std::vector<Number>& sizes, const ForEach& forEach) {
    PackedLists result;
    // Until it is full, a list's entry for its end is where its next item goes.
    result.starts_.resize(sizes.size() + 1);
    std::exclusive_scan(sizes.begin(), sizes.end(), result.starts_.begin() + 1, Number{0});
    result.items_.resize(sizes.empty() ? 0 : result.starts_.back() + sizes.back());
    forEach([&](Number list, Number item) { result.items_[result.starts_[list + 1]++] = item; });
    assert(result.starts_.back() == result.items_.size());
    return result;
  }

  void reserve(std::size_t lists, std::size_t items) {
    starts_.reserve(lists + 1);
    items_.reserve(items);
  }
  /// Adds to the list that the next endList() will complete.
  void add(Number item) { items_.push_back(item); }
  void endList() { starts_.push_back(static_cast<Number>(items_.size())); }

  Number size() const { return static_cast<Number>(starts_.size() - 1); }
  std::span<const Number> operator[](Number list) const {
    return {items_.data() + starts_[list], items_.data() + starts_[list + 1]};
  }
  /// In all lists together.
  std::size_t items() const { return items_.size(); }
  /// The lists one after another.
  std::vector<Number> takeItems() && { return std::move(items_); }
  std::size_t bytes() const { return (starts_.size() + items_.size()) * sizeof(Number); }

 private:
  std::vector<Number> starts_ = {0};
  std::vector<Number> items_;
};

}  // namespace wend
