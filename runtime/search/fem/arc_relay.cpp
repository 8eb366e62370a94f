#include "runtime/search/fem/arc_relay.hpp"

namespace wend {

ArcRelay::ArcRelay(ArcSource& source, Side side, const Scratch& scratch, std::size_t labels)
    : selects_(source.selects(side)), graph_(source.graph()), scratch_(scratch), labels_(labels) {
  Context& context = source.context();
  for (const ArcSelect& select : selects_) {
    lookups_.push_back(
        std::make_unique<Lookup>(context, arcQuery(context.dialect(), graph_, select)));
  }
}

std::vector<List> ArcRelay::candidatesOf(const std::vector<List>& frontier) {
  std::vector<List> candidates;
  for (std::size_t i = 0; i < selects_.size(); ++i) {
    DistinctValues keys;
    std::vector<std::vector<const List*>> rowsOfKey;
    for (const List& row : frontier) {
      const ElementRef node = scratch_.nodes.decode(std::span(row).subspan(labels_));
      if (node.table != selects_[i].directed.near().nodeTable) continue;
      const std::size_t place = keys.add(node.key);
      rowsOfKey.resize(keys.values().size());
      rowsOfKey[place].push_back(&row);
    }
    lookups_[i]->find(keys.values(), [&](std::size_t key, const List& arc) {
      for (const List* parent : rowsOfKey[key]) {
        List own = arc;
        addCandidate(*parent, selects_[i], own, candidates);
      }
    });
  }
  return candidates;
}

void ArcRelay::addCandidate(const List& parent, const ArcSelect& select, std::span<Value> arc,
                            std::vector<List>& candidates) const {
  const ElementRef far{select.directed.far().nodeTable, takeKey(select.far.size(), arc)};
  const ElementRef edge{select.directed.table->id(), takeKey(select.locator.size(), arc)};
  const auto* cost = arc[0].getIf<double>();
  if (const std::vector<double>& floors = scratch_.floors; !floors.empty() && cost != nullptr) {
    const std::int64_t part = std::ranges::upper_bound(floors, *cost) - floors.begin() - 1;
    if (part < parent[0].as<std::int64_t>() || part > parent[1].as<std::int64_t>()) return;
  }
  Total base;
  if (scratch_.labelling == Labelling::PathTotal) {
    base = {parent[parent.size() - 2].as<double>(), parent.back().as<bool>()};
  }
  const std::span<const Value> row = parent;
  List& candidate = candidates.emplace_back();
  append(candidate, row.first(labels_));
  append(candidate, scratch_.nodes.encode(far));
  candidate.push_back(cost != nullptr ? Value(base.value + *cost) : Value());
  candidate.emplace_back(base.fractional || (cost != nullptr && select.isFractional(arc)));
  append(candidate, row.subspan(labels_, scratch_.nodes.size()));
  append(candidate, scratch_.edges.encode(edge));
  candidate.emplace_back(base.value);
}

}  // namespace wend
