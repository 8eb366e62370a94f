// Small numbers for the nodes that a search has met, so that its labels can sit in arrays.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <vector>

#include "runtime/search/route.hpp"

namespace wend {

using NodeId = std::uint32_t;

class NodeIds {
 public:
  explicit NodeIds(std::size_t tables) : byInteger_(tables) {}

  /// Writes nothing if the node has an id already, and is then safe in any thread.
  NodeId of(TableId table, const Value& key) {
    const auto* exact = key.getIf<std::int64_t>();
    const auto integer = exact != nullptr ? *exact : exactInteger(key);
    const auto next = static_cast<NodeId>(refs_.size());
    const NodeId id = integer ? byInteger_[table].try_emplace(*integer, next).first->second
                              : others_.try_emplace(ElementRef{table, key}, next).first->second;
    if (id == next) {
      refs_.push_back({table, key});
      bytes_ += kBytesPerNode + (integer ? 0 : 2 * approximateBytes(key));
    }
    return id;
  }
  NodeId of(const ElementRef& node) { return of(node.table, node.key); }

  const ElementRef& operator[](NodeId id) const { return refs_[id]; }
  std::size_t size() const { return refs_.size(); }
  std::size_t bytes() const { return bytes_; }

 private:
  static constexpr std::size_t kBytesPerNode = 2 * sizeof(ElementRef);

  std::vector<absl::flat_hash_map<std::int64_t, NodeId>> byInteger_;
  absl::flat_hash_map<ElementRef, NodeId, RefHash> others_;
  std::vector<ElementRef> refs_;
  std::size_t bytes_ = 0;
};

}  // namespace wend
