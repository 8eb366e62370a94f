// Arcs that stay with the connection from one statement to the next, for as long as the database
// vouches that nothing has changed.
#pragma once

#include <list>

#include "runtime/search/arcs/arc_store.hpp"

namespace wend {

class KeptArcs {
 public:
  explicit KeptArcs(Context& context);

  /// Fills a new store with what an earlier one read by the same SQL.
  void restore(ArcStore& store);
  /// Takes the arcs of a store that is done with, if they are worth keeping.
  void keep(ArcStore& store) noexcept;

 private:
  struct Entry {
    std::string key;
    ArcShelves shelves;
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
