#include "runtime/index/segments/segment_reader.hpp"

#include "runtime/index/base/packing.hpp"
#include "runtime/index/segments/segments.hpp"

namespace wend {

SegmentReader::SegmentReader(const IndexUse& use)
    : context_(use.context()),
      facts_(use.index.facts),
      table_(arcTableOf(context_, use.index, ArcTable::Form::Segments)),
      reversed_(use.fit.reversed) {}

/// If a segment passes a node of a ban, its part before that node and its part after it are within
/// the threshold, and are covered by segments themselves. So the segments into the banned nodes and
/// out of them name every node that needs a mask.
PerSide<RefSet> SegmentReader::mask(const std::vector<Ban>& bans, Elements& elements) const {
  RefSet banned;
  std::vector<ElementRef> edges;
  for (const Ban& ban : bans) {
    banned.insert(ban.nodes.begin(), ban.nodes.end());
    if (ban.nodes.empty()) append(edges, ban.edges);
  }
  for (const std::optional<Relationship>& edge : elements.edges(edges)) {
    if (edge) banned.insert({refOf(edge->start()), refOf(edge->end())});
  }
  List keys;
  for (const ElementRef& node : banned) keys.push_back(table_.nodes.pack(node));
  const double threshold = thresholdOf(facts_);
  PerSide<RefSet> masked = {{banned, banned}};
  for (const Side side : kSides) {
    context_.connection.probe(table_.neighbours((side == Side::Forward) == reversed_), keys,
                              [&](std::size_t /*key*/, const List& row) {
                                if (row[table_.nodes.size()].as<double>() > threshold) return;
                                masked[side].insert(table_.nodes.decode(row));
                              });
  }
  return masked;
}

/// Each round goes back by one edge in all segments.
void SegmentReader::findSkipped(std::vector<Pending>& segments) const {
  const KeyedQuery vias = table_.vias();
  std::vector<Pending*> open;
  open.reserve(segments.size());
  for (Pending& segment : segments) open.push_back(&segment);
  for (std::int64_t rounds = 0; !open.empty(); ++rounds) {
    DistinctValues keys;
    std::vector<std::size_t> places;
    for (const Pending* segment : open) {
      List key = table_.nodes.encode(segment->near);
      append(key, table_.nodes.encode(segment->far));
      places.push_back(keys.add(std::move(key)));
    }
    std::vector<std::optional<ElementRef>> found(keys.values().size());
    context_.connection.probe(vias, keys.values(), [&](std::size_t key, const List& row) {
      found[key] = table_.nodes.decode(row);
    });
    for (std::size_t i = 0; Pending * segment : std::exchange(open, {})) {
      const std::optional<ElementRef>& via = found[places[i++]];
      if (!via || rounds > facts_.rows) throwDamagedIndex();
      if (*via == segment->near) continue;
      segment->far = segment->skipped.emplace_back(*via);
      open.push_back(segment);
    }
  }
}

void SegmentReader::unpack(std::span<FoundPath> paths) const {
  std::vector<Pending> segments;
  for (const FoundPath& path : paths) {
    const auto& [nodes, edges] = path.route;
    for (std::size_t i = 0; i < edges.size(); ++i) {
      if (isUnknown(edges[i]))
        segments.push_back({nodes[reversed_ ? i + 1 : i], nodes[reversed_ ? i : i + 1]});
    }
  }
  findSkipped(segments);
  auto segment = segments.begin();
  for (FoundPath& path : paths) {
    Route whole{{path.route.nodes.front()}};
    for (std::size_t i = 0; i < path.route.edges.size(); ++i) {
      if (isUnknown(path.route.edges[i])) {
        std::vector<ElementRef>& skipped = (segment++)->skipped;
        if (!reversed_) std::ranges::reverse(skipped);
        append(whole.nodes, skipped);
      }
      whole.nodes.push_back(path.route.nodes[i + 1]);
      whole.edges.resize(whole.nodes.size() - 1, path.route.edges[i]);
    }
    path.route = std::move(whole);
  }
}

}  // namespace wend
