// What a search on segments needs beside the search loop.
#pragma once

#include "runtime/index/base/stored_arcs.hpp"
#include "runtime/index/edge_finder.hpp"

namespace wend {

class Segments {
 public:
  Segments(Context& context, const StoredIndex& index, bool reversed);

  /// For each side, the nodes that have a segment which may hold a part of a ban. As Hong, Han and
  /// Lee do, it finds them by the segments into the bans and out of them, for all bans at once.
  PerSide<RefSet> mask(const std::vector<Ban>& bans, Elements& elements) const;

  /// Puts into the routes the nodes that their segments skip.
  void unpack(std::span<Found> paths) const;

 private:
  /// A segment, from the stored source on, and the nodes before `far` as far as they are known.
  struct Pending {
    ElementRef near;
    ElementRef far;
    std::vector<ElementRef> skipped;
  };

  void findSkipped(std::vector<Pending>& segments) const;

  Context& context_;
  const IndexFacts& facts_;
  ArcTable table_;
  bool reversed_;
};

}  // namespace wend
