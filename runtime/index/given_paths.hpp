// Lets a second search take over from one that has stopped part of the way, and give no path twice.
#pragma once

#include <absl/container/flat_hash_map.h>

#include "runtime/search/request/request.hpp"

namespace wend {

/// Both searches must finish their tasks in order. Then only the last task that has given a path
/// can be partly done, and only its paths are remembered.
class GivenPaths {
 public:
  explicit GivenPaths(const PathRequest& request)
      : count_(request.count), comparesRoutes_(request.wantsRoutes && request.count != 1) {}

  /// For each path of the first search.
  void add(const FoundPath& path) {
    if (std::exchange(task_, path.task) != path.task) pairs_.clear();
    Pair& pair = pairs_[path.end];
    ++pair.given;
    if (comparesRoutes_) pair.routes.push_back(path.route);
  }

  /// The task at which the second search starts.
  std::size_t task() const { return task_; }

  /// For each path of the second search: whether it is still to be given. The two searches may
  /// break ties differently. So paths are told apart by their routes if the query can see those,
  /// and otherwise by their places in the order of totals.
  bool lacks(const FoundPath& path) {
    const auto found = path.task == task_ ? pairs_.find(path.end) : pairs_.end();
    if (found == pairs_.end()) return true;
    Pair& pair = found->second;
    const bool repeated =
        comparesRoutes_ ? contains(pair.routes, path.route) : pair.seen < pair.given;
    ++pair.seen;
    if (repeated || pair.given == count_) return false;
    ++pair.given;
    return true;
  }

 private:
  struct Pair {
    std::int64_t given = 0;  ///< By both searches.
    std::int64_t seen = 0;   ///< Of the second search's paths.
    std::vector<Route> routes;
  };

  std::optional<std::int64_t> count_;
  bool comparesRoutes_;
  std::size_t task_ = 0;
  absl::flat_hash_map<ElementRef, Pair, RefHash> pairs_;
};

}  // namespace wend
