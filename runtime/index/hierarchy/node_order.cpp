#include "runtime/index/hierarchy/node_order.hpp"

#include "runtime/index/hierarchy/elimination.hpp"

namespace wend {
namespace {

/// Taking out a node of three neighbours adds no more edges than it removes.
constexpr std::size_t kHarmlessDegree = 3;
/// Past this, each node taken out makes the core much denser.
constexpr std::size_t kCoreDegree = 6;

/// Gives the nodes with each separator before the parts that it leaves.
std::optional<std::vector<NodeId>> dissect(const Part& whole, const Interrupt& interrupt) {
  std::vector<NodeId> nodes;
  std::vector<Part> parts = split(whole, {});
  while (!parts.empty()) {
    const Part part = std::move(parts.back());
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
    for (const Place place : *separator) nodes.push_back(part.nodes[place]);
    for (Part& piece : split(part, *separator)) parts.push_back(std::move(piece));
  }
  return nodes;
}

struct Allowance {
  double arcs = kInfinity;
  /// Pairs of arcs from one node, each of which takes a step when costs are found.
  double triangles = kInfinity;
};

/// A node's heads must all be joined. It is enough to hand them on to the lowest, its parent.
bool contract(Skeleton& skeleton, const std::vector<Link>& links, Allowance allowance,
              const Interrupt& interrupt) {
  std::vector<Rank> ranks(skeleton.nodes.size());
  for (Rank rank = 0; rank < ranks.size(); ++rank) ranks[skeleton.nodes[rank]] = rank;
  auto& heads = skeleton.heads;
  for (const Link& link : links) {
    const auto [low, high] = std::minmax(ranks[link.from], ranks[link.to]);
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
Skeleton inPostorder(Skeleton skeleton) {
  auto& heads = skeleton.heads;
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
  Skeleton result{skeleton.nodes, std::vector<std::vector<Rank>>(contracted)};
  for (Rank rank = 0; rank < contracted; ++rank) {
    for (Rank& head : heads[rank]) head = head < contracted ? ranks[head] : head;
    result.nodes[ranks[rank]] = skeleton.nodes[rank];
    result.heads[ranks[rank]] = std::move(heads[rank]);
  }
  return result;
}

}  // namespace

Skeleton skeletonOf(Context& context, std::size_t nodes, const std::vector<Link>& links) {
  constexpr double kTrianglesPerNode = 20'000;
  const Allowance allowance = {(static_cast<double>(context.budget.left()) -
                                static_cast<double>(nodes * Ranks::kBytesPerRow)) /
                                   (Ranks::kBytesPerArc + sizeof(Rank)),
                               1e9 + kTrianglesPerNode * static_cast<double>(nodes)};
  Elimination elimination(context, nodes, links);
  for (std::size_t degree = 2; degree <= kHarmlessDegree; ++degree)
    elimination.eliminateUpTo(degree);
  if (const auto upper = dissect(elimination.rest(), context.interrupt)) {
    Skeleton skeleton{elimination.eliminated(), std::vector<std::vector<Rank>>(nodes)};
    skeleton.nodes.insert(skeleton.nodes.end(), upper->rbegin(), upper->rend());
    if (contract(skeleton, links, allowance, context.interrupt))
      return inPostorder(std::move(skeleton));
  }
  for (std::size_t degree = kHarmlessDegree + 1; degree <= kCoreDegree; ++degree) {
    elimination.eliminateUpTo(degree);
  }
  Skeleton skeleton{elimination.eliminated()};
  skeleton.heads.resize(skeleton.nodes.size());
  append(skeleton.nodes, elimination.rest().nodes);
  contract(skeleton, links, {}, context.interrupt);
  return inPostorder(std::move(skeleton));
}

}  // namespace wend
