// What a search on segments reads beside the arcs that FEM does.
#pragma once

#include "runtime/index/base/stored_arcs.hpp"

namespace wend {

class SegmentReader {
 public:
  explicit SegmentReader(const IndexUse& use);

  /// For each side, the nodes that have a segment which may hold a part of a ban. A search leaves
  /// those nodes by their edges. Hong, Han and Lee instead set banned segments to infinity, which
  /// would change the index for other queries, and lose the edges that those segments replaced.
  PerSide<RefSet> mask(const std::vector<Ban>& bans, Elements& elements) const;

  /// Puts into the routes the nodes that their segments skip.
  void unpack(std::span<FoundPath> paths) const;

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
