// The path indexes of a statement's graph, and whether each can be trusted on its snapshot.
#pragma once

#include "planner/index_choice.hpp"
#include "runtime/index/base/stored_index.hpp"
#include "runtime/index/watch/change_log.hpp"
#include "runtime/search/arcs/arc_source.hpp"

namespace wend {

class GraphIndexes {
 public:
  /// Has none if the options say so.
  explicit GraphIndexes(Context& context);

  std::size_t size() const { return entries_.size(); }
  const StoredIndex& operator[](std::size_t place) const { return entries_[place].index; }
  /// One for each index, in their order. They are valid for as long as this object lives.
  std::vector<IndexOffer> offers(const ArcSource& source);

 private:
  struct Entry {
    StoredIndex index;
    IndexRule rule;
    RuleSignature signature;
    std::optional<Freshness> freshness;
  };

  Context& context_;
  std::vector<Entry> entries_;
};

}  // namespace wend
