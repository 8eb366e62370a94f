// Small numbers for the nodes that a search has met, so that its labels can sit in arrays.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <vector>

#include "runtime/search/request/route.hpp"

namespace wend {

using NodeId = std::uint32_t;

/// Invariants: the ids are 0 to size() - 1, in the order in which nodes were first met, and never
/// change. Keys that are equal as values, such as 1 and 1.0, have one id.
class NodeIds {
 public:
  static constexpr NodeId kUnknown = UINT32_MAX;

  explicit NodeIds(std::size_t tables) : byInteger_(tables) {}

  /// Writes nothing if the node has an id already, and is then safe in any thread.
  NodeId of(TableId table, const Value& key) {
    const auto* exact = key.getIf<std::int64_t>();
    const auto integer = exact != nullptr ? *exact : exactInteger(key);
    const auto next = static_cast<NodeId>(entries_.size());
    NodeId& id = integer ? byInteger_[table][*integer >> kPageBits].ids[placeOf(*integer)]
                         : byOther_.try_emplace(ElementRef{table, key}, kUnknown).first->second;
    if (id != kUnknown) return id;
    id = next;
    entries_.push_back({integer.value_or(std::ssize(others_)), table, integer.has_value()});
    if (!integer) others_.push_back(key);
    bytes_ += kBytesPerId + (integer ? 0 : 3 * approximateBytes(key));
    return id;
  }
  /// The id of a node that has one and an integer key, or else kUnknown.
  NodeId find(TableId table, std::int64_t key) const {
    const auto found = byInteger_[table].find(key >> kPageBits);
    return found != byInteger_[table].end() ? found->second.ids[placeOf(key)] : kUnknown;
  }
  NodeId of(const ElementRef& node) { return of(node.table, node.key); }

  TableId tableOf(NodeId id) const { return entries_[id].table; }
  Value keyOf(NodeId id) const {
    const Entry& entry = entries_[id];
    return entry.isInteger ? Value(entry.key) : others_[static_cast<std::size_t>(entry.key)];
  }
  ElementRef operator[](NodeId id) const { return {tableOf(id), keyOf(id)}; }
  std::size_t size() const { return entries_.size(); }
  std::size_t bytes() const { return bytes_; }

 private:
  struct Entry {
    std::int64_t key;  ///< The key itself, or its place among the others.
    TableId table;
    bool isInteger;
  };
  /// Neighbours often have keys close together, and then share a page and its cache line.
  static constexpr int kPageBits = 3;
  struct Page {
    Page() { ids.fill(kUnknown); }
    std::array<NodeId, std::size_t{1} << kPageBits> ids;
  };
  static constexpr std::size_t kBytesPerId = 2 * sizeof(Entry) + sizeof(Page);

  static std::size_t placeOf(std::int64_t key) {
    return static_cast<std::size_t>(key) % (1U << kPageBits);
  }

  std::vector<absl::flat_hash_map<std::int64_t, Page>> byInteger_;
  absl::flat_hash_map<ElementRef, NodeId, RefHash> byOther_;
  std::vector<Entry> entries_;
  List others_;
  std::size_t bytes_ = 0;
};

}  // namespace wend
