// Finds a query's rows by key: by probing where there is an index, and otherwise by one scan.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <optional>

#include "core/compare.hpp"
#include "runtime/store/context.hpp"

namespace wend {

template <class T>
using ValueMap = absl::flat_hash_map<Value, T, ValueHash>;

class Lookup {
 public:
  Lookup(Context& context, KeyedQuery query)
      : context_(context),
        query_(std::move(query)),
        memory_(context.budget, "a table with no index") {}

  /// The keys must differ from one another.
  void find(std::span<const Value> keys, const KeyedSink& sink);

  /// Drops what a scan found, after a write.
  void forget() {
    scanned_.reset();
    memory_.note(0);
  }

 private:
  Context& context_;
  KeyedQuery query_;
  std::optional<ValueMap<std::vector<List>>> scanned_;
  Reservation memory_;
};

/// Numbers values from 0 in the order in which they first come.
class DistinctValues {
 public:
  std::size_t add(const Value& value) {
    const auto [entry, added] = places_.try_emplace(value, values_.size());
    if (added) values_.push_back(value);
    return entry->second;
  }
  const List& values() const { return values_; }

 private:
  ValueMap<std::size_t> places_;
  List values_;
};

}  // namespace wend
