#include "runtime/index/segments/segments.hpp"

#include "runtime/index/base/packing.hpp"

namespace wend {

Segments::Segments(Context& context, const StoredIndex& index, bool reversed)
    : context_(context),
      facts_(index.facts),
      table_(arcTableOf(context, index)),
      reversed_(reversed) {}

PerSide<RefSet> Segments::mask(const std::vector<Ban>& bans, Elements& elements) const {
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
  PerSide<RefSet> masked = {{banned, banned}};
  for (const Side side : kSides) {
    context_.connection.probe(table_.neighbours((side == Side::Forward) == reversed_), keys,
                              [&](std::size_t /*key*/, const List& row) {
                                if (row[table_.nodes.size()].as<double>() > facts_.threshold)
                                  return;
                                masked[side].insert(table_.nodes.decode(row));
                              });
  }
  return masked;
}

/// Each round goes back by one edge in all segments.
void Segments::findSkipped(std::vector<Pending>& segments) const {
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

void Segments::unpack(std::span<Found> paths) const {
  std::vector<Pending> segments;
  for (const Found& path : paths) {
    const auto& [nodes, edges] = path.route;
    for (std::size_t i = 0; i < edges.size(); ++i) {
      if (isUnknown(edges[i]))
        segments.push_back({nodes[reversed_ ? i + 1 : i], nodes[reversed_ ? i : i + 1]});
    }
  }
  findSkipped(segments);
  auto segment = segments.begin();
  for (Found& path : paths) {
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
