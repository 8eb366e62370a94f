// The open nodes of a search in memory.
#pragma once

#include <algorithm>
#include <functional>
#include <queue>
#include <vector>

#include "core/tuning.hpp"
#include "runtime/search/arcs/node_ids.hpp"

namespace wend {

/// A round takes all entries up to some total, in any order, which a short unsorted list does
/// faster than a heap. Entries beyond a horizon wait in a heap, so that the list stays short.
///
/// Invariants: every entry of `near_` is within the horizon, which never falls, and `nearLeast_` is
/// the least of their totals. An entry is never updated. A node whose total improves is pushed
/// again, and the caller refuses the outdated entry when it is offered.
class OpenList {
 public:
  struct Entry {
    double total;
    NodeId node;
    bool operator>(const Entry& other) const { return total > other.total; }
  };

  void push(Entry entry) {
    assert(entry.total >= 0);
    if (entry.total > horizon_) return far_.push(entry);
    near_.push_back(entry);
    nearLeast_ = std::min(nearLeast_, entry.total);
  }

  double least() const {
    return far_.empty() ? nearLeast_ : std::min(nearLeast_, far_.top().total);
  }
  std::size_t size() const { return near_.size() + far_.size(); }

  /// Removes entries up to `limit` and offers them to `accept`, until it has accepted `most`. If
  /// `most` is 1, entries come in order and the limit is ignored. It must then be 1 in every call.
  template <class Accept>
  void take(double limit, std::size_t most, Accept accept) {
    if (most == 1) {  // One at a time is what a heap is for, so the horizon stays below all.
      assert(near_.empty());
      while (!far_.empty() && !accept(pop())) continue;
      return;
    }
    const double horizon = limit + tuning::kWindowsUnsorted * (limit - least());
    if (horizon > horizon_) horizon_ = horizon;
    while (!far_.empty() && far_.top().total <= horizon_) near_.push_back(pop());
    nearLeast_ = kInfinity;
    std::size_t kept = 0;
    for (const Entry entry : near_) {
      if (entry.total <= limit && most > 0) {
        if (accept(entry)) --most;
      } else {
        near_[kept++] = entry;
        nearLeast_ = std::min(nearLeast_, entry.total);
      }
    }
    near_.resize(kept);
  }

 private:
  Entry pop() {
    const Entry entry = far_.top();
    far_.pop();
    return entry;
  }

  std::vector<Entry> near_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> far_;
  double horizon_ = -1;
  double nearLeast_ = kInfinity;
};

}  // namespace wend
