// Arcs that stay with the connection from one statement to the next, for as long as the database
// reports no commit since they were read, or a Census can show that their tables have not changed.
#pragma once

#include <list>

#include "runtime/search/arcs/arc_store.hpp"

namespace wend {

/// Invariants: the caches of all entries were read or confirmed at one version of the graph's
/// tables, and together the entries fit the size limit. A store takes its entry out of the list, so
/// no two statements share a cache.
class KeptArcs {
 public:
  explicit KeptArcs(Context& context);

  /// Fills a new store with what an earlier one read by the same SQL.
  void restore(ArcStore& store);
  /// Takes the arcs of a store that is no longer needed, if they are worth keeping.
  void keep(ArcStore& store) noexcept;

 private:
  struct Entry {
    std::string key;
    SavedArcs saved;
  };
  /// The most recent come first.
  struct Entries {
    std::string version;
    std::list<Entry> list;
  };

  Entries& entries_;
  std::size_t mostBytes_;
  std::optional<std::string> version_;
};

}  // namespace wend
