#include "runtime/index/hierarchy/node_order.hpp"

#include "core/tuning.hpp"
#include "runtime/index/hierarchy/elimination.hpp"
#include "runtime/index/hierarchy/row_builder.hpp"
#include "runtime/index/hierarchy/separator.hpp"

namespace wend {
namespace {

[[noreturn]] void throwTooManyArcs() {
  throw Error(ErrorKind::Limit, "the graph has too many edges for a hierarchy", {},
              "use another kind of path index, such as SEGMENTS");
}

Subgraph shapeOf(std::size_t nodes, const std::vector<SimpleArc>& arcs, Budget& budget) {
  if (2 * std::max(arcs.size(), nodes) >= PackedLists::kMostItems) throwTooManyArcs();
  Reservation memory(budget, "the build of the index");
  memory.set(4 * (arcs.size() + nodes) * sizeof(LocalId));
  const PackedLists repeated = PackedLists::grouped(nodes, [&](const auto& add) {
    for (const SimpleArc& arc : arcs) {
      add(arc.from, arc.to);
      add(arc.to, arc.from);
    }
  });
  Subgraph graph;
  graph.nodes.reserve(nodes);
  graph.neighbours.reserve(nodes, repeated.items());
  std::vector<LocalId> lastListedBy(nodes, kNoLocalId);
  for (LocalId node = 0; node < nodes; ++node) {
    for (const LocalId other : repeated[node]) {
      if (std::exchange(lastListedBy[other], node) != node) graph.neighbours.add(other);
    }
    graph.nodes.push_back(node);
    graph.neighbours.endList();
  }
  return graph;
}

/// Gives the nodes with each separator before the parts that it leaves.
std::optional<std::vector<NodeId>> dissect(const Subgraph& whole, const Budget& budget,
                                           const Interrupt& interrupt) {
  // The parts that wait are no larger than the whole, and nor are the pieces of the one in hand.
  if (2 * whole.bytes() + bytesToSeparate(whole) > budget.left()) return std::nullopt;
  std::vector<NodeId> nodes;
  nodes.reserve(whole.size());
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

/// The nodes in order, and how many of the first are to be contracted.
struct Sequence {
  std::vector<NodeId> nodes;
  Rank contracted = 0;
};

std::optional<Sequence> byDissection(const Subgraph& graph, Budget& budget,
                                     const Interrupt& interrupt) {
  Elimination elimination(graph, budget, interrupt);
  for (std::size_t degree = 2; degree <= tuning::kHarmlessDegree; ++degree)
    elimination.eliminateUpTo(degree);
  const auto upper = dissect(elimination.rest(), budget, interrupt);
  if (!upper) return std::nullopt;
  Sequence sequence{elimination.eliminated(), graph.size()};
  sequence.nodes.insert(sequence.nodes.end(), upper->rbegin(), upper->rend());
  return sequence;
}

Sequence leavingCore(const Subgraph& graph, Budget& budget, const Interrupt& interrupt) {
  Elimination elimination(graph, budget, interrupt);
  for (std::size_t degree = 2; degree <= tuning::kCoreDegree; ++degree)
    elimination.eliminateUpTo(degree);
  Sequence sequence{elimination.eliminated(), static_cast<Rank>(elimination.eliminated().size())};
  append(sequence.nodes, elimination.rest().nodes);
  return sequence;
}

std::optional<NodeOrder> withoutCore(const Subgraph& graph, std::size_t edges, Budget& budget,
                                     const Interrupt& interrupt) {
  std::optional<Sequence> sequence = byDissection(graph, budget, interrupt);
  const std::size_t forNodes = graph.size() * kContractionBytesPerNode;
  if (!sequence || forNodes > budget.left()) return std::nullopt;
  const ContractionAllowance allowance = {
      .arcs = (budget.left() - forNodes) / sizeof(Rank),
      .triangles = 1e9 + tuning::kTrianglesPerNode * graph.size()};
  std::optional<NodeOrder> order =
      contract(graph, std::move(sequence->nodes), sequence->contracted, allowance, interrupt);
  // The graph will be gone by the time that the rows are made.
  if (order && RowBuilder::bytesFor(*order, edges) >= budget.left() + graph.bytes()) order.reset();
  return order;
}

}  // namespace

NodeOrder orderNodes(std::size_t nodes, const std::vector<SimpleArc>& arcs, Budget& budget,
                     const Interrupt& interrupt) {
  const Subgraph graph = shapeOf(nodes, arcs, budget);
  Reservation memory(budget, "the build of the index");
  memory.set(graph.bytes());
  if (auto order = withoutCore(graph, arcs.size(), budget, interrupt)) return std::move(*order);

  Sequence sequence = leavingCore(graph, budget, interrupt);
  memory.add(nodes * kContractionBytesPerNode +
             sequence.contracted * tuning::kCoreDegree * sizeof(Rank));
  auto order = contract(graph, std::move(sequence.nodes), sequence.contracted, {}, interrupt);
  if (!order) throwTooManyArcs();
  return std::move(*order);
}

}  // namespace wend
