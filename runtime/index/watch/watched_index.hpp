// What the code that tracks changes needs to know of a path index.
#pragma once

#include <string>
#include <vector>

namespace wend {

struct WatchedIndex {
  std::string name;
  /// The names of all its tables, triggers and functions start with this.
  std::string prefix;
  /// Those that may hold its rows. Not all of them need exist.
  std::vector<std::string> tables;
  /// What ChangeLog::settle() gave at its last build or refresh.
  std::string fingerprint;

  std::string changeTable() const { return prefix + "_changes"; }
};

}  // namespace wend
