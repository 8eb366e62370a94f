#include "runtime/index/hierarchy/row_builder.hpp"

namespace wend {

RowBuilder::RowBuilder(const NodeOrder& order, const std::vector<SimpleArc>& edges, Budget& budget)
    : order_(order),
      edges_(edges),
      memory_(budget, "the build of the index"),
      coreMemory_(budget, "the build of the index") {
  memory_.set(bytesFor(order, edges.size()));
  ranks_ = ranksOf(order.nodes);
  const Rank contracted = order.firstOfCore();
  const auto lowerEnd = [&](const SimpleArc& edge) {
    return std::min(ranks_[edge.from], ranks_[edge.to]);
  };
  edgesByRank_ = PackedLists::grouped(contracted, [&](const auto& add) {
    for (std::uint32_t place = 0; place < edges.size(); ++place) {
      if (const Rank rank = lowerEnd(edges[place]); rank < contracted) add(rank, place);
    }
  });
  coreMemory_.set((edges.size() - edgesByRank_.items()) * sizeof(CoreArc));
  core_.reserve(edges.size() - edgesByRank_.items());
  for (const SimpleArc& edge : edges) {
    if (lowerEnd(edge) >= contracted)
      core_.push_back({ranks_[edge.from], ranks_[edge.to], edge.cost, kNoRank});
  }
  depths_.resize(contracted);
  for (Rank rank = contracted; rank-- > 0;) {
    const Rank parent = order.parentOf(rank);
    depths_[rank] = parent == contracted ? 0 : depths_[parent] + 1;
    if (depths_[rank] == open_.size()) open_.emplace_back();
  }
}

std::size_t RowBuilder::bytesFor(const NodeOrder& order, std::size_t edges) {
  const Rank contracted = order.firstOfCore();
  // First each row's own bytes, and then those of the row and its ancestors.
  std::vector<std::size_t> bytes(contracted + 1);
  for (Rank rank = 0; rank < contracted; ++rank) {
    bytes[rank] += sizeof(OpenRow) + order.heads[rank].size() * sizeof(Shortcut);
    for (const Rank head : order.heads[rank]) {
      if (head < contracted) bytes[head] += 2 * sizeof(Rank);  // Its `below` may be half empty.
    }
  }
  for (Rank rank = contracted; rank-- > 0;) bytes[rank] += bytes[order.parentOf(rank)];
  return order.bytes() + (4 * order.nodes.size() + edges) * sizeof(Rank) + std::ranges::max(bytes);
}

RankRow& RowBuilder::open(Rank rank) {
  auto& [holder, row] = open_[depths_[rank]];
  if (holder == rank) return row;
  assert(holder == kNoRank);
  holder = rank;
  row.arcs.reserve(order_.heads[rank].size());
  for (const Rank head : order_.heads[rank]) row.arcs.push_back({head});
  for (const std::uint32_t place : edgesByRank_[rank]) {
    const SimpleArc& edge = edges_[place];
    const Side side = ranks_[edge.from] == rank ? Side::Forward : Side::Backward;
    const Rank head = ranks_[side == Side::Forward ? edge.to : edge.from];
    row.arc(head).cost[side] = row.edge(head).cost[side] = edge.cost;
  }
  return row;
}

/// Offers come by rising ranks and must be cheaper to win, so ties fall as in customize().
void RowBuilder::offerWaysThrough(Rank via, const RankRow& row) {
  for (auto toLower = row.arcs.begin();
       toLower != row.arcs.end() && toLower->head < order_.firstOfCore(); ++toLower) {
    RankRow& lower = open(toLower->head);
    lower.below.push_back(via);
    auto arc = lower.arcs.begin();
    for (const Shortcut& toHigher : std::span(toLower + 1, row.arcs.end())) {
      while (arc->head != toHigher.head) ++arc;  // Any two heads of a row are joined.
      for (const Side side : kSides) {
        const double cost = toLower->cost[opposite(side)] + toHigher.cost[side];
        if (cost >= arc->cost[side]) continue;
        arc->cost[side] = cost;
        arc->via[side] = via;
      }
    }
  }
}

void RowBuilder::offerToCore(Rank via, const RankRow& row) {
  const auto first = std::ranges::lower_bound(row.arcs, order_.firstOfCore(), {}, &Shortcut::head);
  const std::span<const Shortcut> toCore(first, row.arcs.end());
  for (const Shortcut& in : toCore) {
    for (const Shortcut& out : toCore) {
      const double cost = in.cost[Side::Backward] + out.cost[Side::Forward];
      if (&in != &out && cost != kInfinity) core_.push_back({in.head, out.head, cost, via});
    }
  }
  coreMemory_.set(core_.capacity() * sizeof(CoreArc));
}

const RankRow& RowBuilder::next() {
  const Rank rank = next_++;
  assert(rank < order_.nodes.size());
  if (rank >= order_.firstOfCore()) return finished_ = {};
  finished_ = std::exchange(open(rank), {});
  open_[depths_[rank]].rank = kNoRank;
  offerWaysThrough(rank, finished_);
  if (order_.firstOfCore() < order_.nodes.size()) offerToCore(rank, finished_);
  return finished_;
}

std::vector<CoreArc> RowBuilder::takeCoreArcs() {
  assert(next_ >= order_.firstOfCore());
  std::ranges::sort(core_, {}, [](const CoreArc& arc) {
    return std::tuple(arc.from, arc.to, arc.cost, arc.via != kNoRank, arc.via);
  });
  const auto parallel = [](const CoreArc& a, const CoreArc& b) {
    return a.from == b.from && a.to == b.to;
  };
  core_.erase(std::unique(core_.begin(), core_.end(), parallel), core_.end());
  return std::move(core_);
}

}  // namespace wend
