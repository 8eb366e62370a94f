// Which integers are the keys of nodes. A scan of the edges that asks this is twice as fast as one
// that has SQLite look up both ends of each.
#pragma once

#include <absl/container/flat_hash_map.h>

#include "runtime/store/elements.hpp"

namespace wend {

class NodeKeys {
 public:
  NodeKeys(Context& context, Elements& elements);

  /// Whether it is worth using for the ends of this edge table.
  static bool suits(const Context& context, const EdgeTable& edges);

  /// Reads all of the table's keys when first asked.
  bool has(TableId table, const Value& key);

 private:
  /// By the high bits of a key, a bit for each value of the low six.
  using Keys = absl::flat_hash_map<std::int64_t, std::uint64_t>;

  const Keys& keysOf(TableId table);

  Context& context_;
  Elements& elements_;
  std::vector<std::optional<Keys>> tables_;
  Reservation memory_;
};

}  // namespace wend
