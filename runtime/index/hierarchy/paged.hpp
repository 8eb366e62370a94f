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
  T& operator[](Rank rank) {
    const std::size_t page = rank / kPageSize;
    if (page >= pages_.size() || !pages_[page]) [[unlikely]]
      add(page);
    return (*pages_[page])[rank % kPageSize];
  }

  std::size_t bytes() const { return used_ * sizeof(Page) + pages_.size() * sizeof(Page*); }

 private:
  static constexpr std::size_t kPageSize = 128;
  using Page = std::array<T, kPageSize>;

  void add(std::size_t page) {
    if (page >= pages_.size()) pages_.resize(page + 1);
    pages_[page] = std::make_unique<Page>();
    ++used_;
  }

  std::vector<std::unique_ptr<Page>> pages_;
  std::size_t used_ = 0;
};

}  // namespace wend
