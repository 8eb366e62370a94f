#include "runtime/index/hierarchy/node_order.hpp"

#include "core/tuning.hpp"
#include "runtime/index/hierarchy/elimination.hpp"

namespace wend {
namespace {

/// Gives the nodes with each separator before the parts that it leaves.
std::optional<std::vector<NodeId>> dissect(const Subgraph& whole, const Interrupt& interrupt) {
  std::vector<NodeId> nodes;
  std::vector<Subgraph> parts = split(whole, {});
  while (!parts.empty()) {
    const Subgraph part = std::move(parts.back());
    parts.pop_back();
    interrupt.report({"ordering nodes", std::ssize(nodes), whole.size()});
    if (part.size() <= 2) {
      append(nodes, part.nodes);
      continue;
    }
    // Maps and grids have cuts of about the square root of their size.
    const auto most = static_cast<std::size_t>(64 + 4 * std::sqrt(part.size()));
    const auto separator = findSeparator(part, most, interrupt);
    if (!separator) return std::nullopt;
    for (const LocalId place : *separator) nodes.push_back(part.nodes[place]);
    for (Subgraph& piece : split(part, *separator)) parts.push_back(std::move(piece));
  }
  return nodes;
}

struct Allowance {
  double arcs = kInfinity;
  /// Pairs of arcs from one node, each of which takes a step when costs are found.
  double triangles = kInfinity;
};

/// A node's heads must all be joined. It is enough to hand them on to the lowest, its parent,
/// which hands them on in its turn. Returns false if the allowance runs out.
bool contract(NodeOrder& order, const std::vector<SimpleArc>& arcs, Allowance allowance,
              const Interrupt& interrupt) {
  assert(order.heads.size() <= order.nodes.size());
  std::vector<Rank> ranks(order.nodes.size());
  for (Rank rank = 0; rank < ranks.size(); ++rank) ranks[order.nodes[rank]] = rank;
  auto& heads = order.heads;
  for (const SimpleArc& arc : arcs) {
    const auto [low, high] = std::minmax(ranks[arc.from], ranks[arc.to]);
    if (low < heads.size()) heads[low].push_back(high);
  }
  for (std::vector<Rank>& own : heads) {
    interrupt.check();
    std::ranges::sort(own);
    own = {own.begin(), std::unique(own.begin(), own.end())};
    const auto degree = static_cast<double>(own.size());
    allowance.arcs -= degree;
    allowance.triangles -= degree * degree / 2;
    if (allowance.arcs < 0 || allowance.triangles < 0) return false;
    if (!own.empty() && own.front() < heads.size())
      append(heads[own.front()], std::span(own).subspan(1));
  }
  return true;
}

/// Any order in which children come before their parents gives the same arcs.
NodeOrder inPostorder(NodeOrder order) {
  auto& heads = order.heads;
  const auto contracted = static_cast<Rank>(heads.size());
  const auto parentOf = [&](Rank rank) {
    return heads[rank].empty() ? contracted : std::min(heads[rank].front(), contracted);
  };
  std::vector<Rank> sizes(contracted + 1, 1);
  for (Rank rank = 0; rank < contracted; ++rank) sizes[parentOf(rank)] += sizes[rank];
  // Each node's subtrees are laid out downwards from it.
  std::vector<Rank> ranks(contracted);
  std::vector<Rank> lowest(contracted + 1, contracted);
  for (Rank rank = contracted; rank-- > 0;) {
    Rank& free = lowest[parentOf(rank)];
    lowest[rank] = ranks[rank] = free - 1;
    free -= sizes[rank];
  }
  NodeOrder result{order.nodes, std::vector<std::vector<Rank>>(contracted)};
  for (Rank rank = 0; rank < contracted; ++rank) {
    for (Rank& head : heads[rank]) head = head < contracted ? ranks[head] : head;
    result.nodes[ranks[rank]] = order.nodes[rank];
    result.heads[ranks[rank]] = std::move(heads[rank]);
  }
  return result;
}

}  // namespace

NodeOrder orderNodes(std::size_t nodes, const std::vector<SimpleArc>& arcs, Budget& budget,
                     const Interrupt& interrupt) {
  const Allowance allowance = {
      (static_cast<double>(budget.left()) - static_cast<double>(nodes * RankRows::kBytesPerRow)) /
          (RankRows::kBytesPerShortcut + sizeof(Rank)),
      1e9 + tuning::kTrianglesPerNode * static_cast<double>(nodes)};
  Elimination elimination(nodes, arcs, budget, interrupt);
  for (std::size_t degree = 2; degree <= tuning::kHarmlessDegree; ++degree)
    elimination.eliminateUpTo(degree);
  if (const auto upper = dissect(elimination.rest(), interrupt)) {
    NodeOrder order{elimination.eliminated(), std::vector<std::vector<Rank>>(nodes)};
    order.nodes.insert(order.nodes.end(), upper->rbegin(), upper->rend());
    if (contract(order, arcs, allowance, interrupt)) return inPostorder(std::move(order));
  }
  for (std::size_t degree = tuning::kHarmlessDegree + 1; degree <= tuning::kCoreDegree; ++degree) {
    elimination.eliminateUpTo(degree);
  }
  NodeOrder order{elimination.eliminated()};
  order.heads.resize(order.nodes.size());
  append(order.nodes, elimination.rest().nodes);
  contract(order, arcs, {}, interrupt);
  return inPostorder(std::move(order));
}

}  // namespace wend
