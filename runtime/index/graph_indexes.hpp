// The path indexes of a statement's graph, and whether each can be trusted on its snapshot.
#pragma once

#include "planner/index_choice.hpp"
#include "runtime/index/live_index.hpp"
#include "runtime/search/arcs/arc_source.hpp"

namespace wend {

class GraphIndexes {
 public:
  /// Has none if the options say so.
  explicit GraphIndexes(Context& context);

  std::size_t size() const { return entries_.size(); }
  LiveIndex& operator[](std::size_t place) const { return *entries_[place].live; }
  /// One for each index, in their order. They are valid for as long as this object lives. Each
  /// index that fits is brought up to date.
  std::vector<IndexOffer> offers(const ArcSource& source);

 private:
  /// What is known of an index for as long as nothing in the database changes.
  struct Bound {
    std::size_t placeInList;
    IndexRule rule;
    RuleSignature signature;
    bool knownTracked = false;
  };
  struct Listing;
  struct Entry {
    Bound* bound;
    std::shared_ptr<LiveIndex> live;
    bool checked = false;
    std::optional<Notice> trouble;
  };

  std::optional<Notice> check(Entry& entry);

  Context& context_;
  std::shared_ptr<Listing> listing_;
  std::vector<Entry> entries_;
};

}  // namespace wend
