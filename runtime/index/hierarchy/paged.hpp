// An array by rank, which takes memory only for the stretches that are used.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

namespace wend {

/// A node's place in a hierarchy, from the bottom.
using Rank = std::uint32_t;

inline constexpr Rank kNoRank = UINT32_MAX;

/// Items start as T{}, and never move.
template <class T>
class Paged {
 public:
  static constexpr Rank kPageSize = 128;

  T& operator[](Rank rank) { return pageOf(rank)[rank % kPageSize]; }
  /// The first item of the rank's page, for a loop over ranks that are close together.
  T* pageOf(Rank rank) {
    const std::size_t page = rank / kPageSize;
    if (page < pages_.size() && pages_[page]) [[likely]] {
      return pages_[page]->data();
    }
    return add(page);
  }

  std::size_t bytes() const { return used_ * sizeof(Page) + pages_.size() * sizeof(Page*); }

 private:
  using Page = std::array<T, kPageSize>;

  [[gnu::noinline]] T* add(std::size_t page) {
    if (page >= pages_.size()) pages_.resize(page + 1);
    pages_[page] = std::make_unique<Page>();
    ++used_;
    return pages_[page]->data();
  }

  std::vector<std::unique_ptr<Page>> pages_;
  std::size_t used_ = 0;
};

}  // namespace wend
