// Small numbers for the nodes that a search has met, so that its labels can sit in arrays.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <vector>

#include "runtime/search/request/route.hpp"

namespace wend {

using NodeId = std::uint32_t;

/// What each id stands for. It takes a fraction of the memory that finding an id by its key does.
class NodeRefs {
 public:
  TableId tableOf(NodeId id) const { return entries_[id].table; }
  Value keyOf(NodeId id) const {
    const Entry& entry = entries_[id];
    return entry.isInteger ? Value(entry.key) : others_[static_cast<std::size_t>(entry.key)];
  }
  ElementRef operator[](NodeId id) const { return {tableOf(id), keyOf(id)}; }
  std::size_t size() const { return entries_.size(); }
  std::size_t bytes() const { return entries_.size() * sizeof(Entry) + bytesOfOthers_; }

  /// Both give the node the next id.
  void add(TableId table, std::int64_t key) { entries_.push_back({key, table, true}); }
  void add(TableId table, const Value& key) {
    entries_.push_back({std::ssize(others_), table, false});
    others_.push_back(key);
    bytesOfOthers_ += approximateBytes(key);
  }

 private:
  struct Entry {
    std::int64_t key;  ///< The key itself, or its place among the others.
    TableId table;
    bool isInteger;
  };

  std::vector<Entry> entries_;
  List others_;
  std::size_t bytesOfOthers_ = 0;
};

/// Invariants: the ids are 0 to size() - 1, in the order in which nodes were first met, and never
/// change. Keys that are equal as values, such as 1 and 1.0, have one id.
class NodeIds {
 public:
  static constexpr NodeId kUnknown = UINT32_MAX;

  explicit NodeIds(std::size_t tables) : byInteger_(tables) {}

  /// Writes nothing if the node has an id already, and is then safe in any thread.
  NodeId of(TableId table, const Value& key) {
    if (const auto* exact = key.getIf<std::int64_t>()) return ofInteger(table, *exact);
    if (const auto integer = exactInteger(key)) return ofInteger(table, *integer);
    NodeId& id = byOther_.try_emplace(ElementRef{table, key}, kUnknown).first->second;
    if (id != kUnknown) return id;
    refs_.add(table, key);
    bytes_ += kBytesPerId + 3 * approximateBytes(key);
    return id = static_cast<NodeId>(size() - 1);
  }
  NodeId ofInteger(TableId table, std::int64_t key) {
    NodeId& id = byInteger_[table][key >> kPageBits].ids[placeOf(key)];
    if (id != kUnknown) return id;
    refs_.add(table, key);
    bytes_ += kBytesPerId;
    return id = static_cast<NodeId>(size() - 1);
  }
  /// The id of a node that has one and an integer key, or else kUnknown.
  NodeId find(TableId table, std::int64_t key) const {
    const auto found = byInteger_[table].find(key >> kPageBits);
    return found != byInteger_[table].end() ? found->second.ids[placeOf(key)] : kUnknown;
  }
  NodeId of(const ElementRef& node) { return of(node.table, node.key); }

  TableId tableOf(NodeId id) const { return refs_.tableOf(id); }
  Value keyOf(NodeId id) const { return refs_.keyOf(id); }
  ElementRef operator[](NodeId id) const { return refs_[id]; }
  std::size_t size() const { return refs_.size(); }
  std::size_t bytes() const { return bytes_; }

  NodeRefs takeRefs() && { return std::move(refs_); }

 private:
  /// Neighbours often have keys close together, and then share a page and its cache line.
  static constexpr int kPageBits = 3;
  struct Page {
    Page() { ids.fill(kUnknown); }
    std::array<NodeId, std::size_t{1} << kPageBits> ids;
  };
  /// Its entry, with the room to grow, and at worst a page of its own.
  static constexpr std::size_t kBytesPerId = 32 + sizeof(Page);

  static std::size_t placeOf(std::int64_t key) {
    return static_cast<std::size_t>(key) % (1U << kPageBits);
  }

  std::vector<absl::flat_hash_map<std::int64_t, Page>> byInteger_;
  absl::flat_hash_map<ElementRef, NodeId, RefHash> byOther_;
  NodeRefs refs_;
  std::size_t bytes_ = 0;
};

}  // namespace wend
