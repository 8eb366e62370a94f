#include "runtime/index/hierarchy/elimination.hpp"

#include "core/tuning.hpp"

namespace wend {
namespace {

/// The graph without the nodes whose place is kNoLocalId, no two of which are neighbours.
Subgraph bypassing(const Subgraph& graph, const std::vector<LocalId>& places, LocalId kept,
                   std::size_t mostHeads) {
  Subgraph rest;
  rest.nodes.reserve(kept);
  rest.neighbours.reserve(kept, mostHeads);
  std::vector<LocalId> lastListedBy(graph.size(), kNoLocalId);
  for (LocalId node = 0; node < graph.size(); ++node) {
    if (places[node] == kNoLocalId) continue;
    lastListedBy[node] = node;
    const auto join = [&](LocalId other) {
      if (std::exchange(lastListedBy[other], node) != node) rest.neighbours.add(places[other]);
    };
    for (const LocalId next : graph.neighbours[node]) {
      if (places[next] != kNoLocalId) {
        join(next);
      } else {
        std::ranges::for_each(graph.neighbours[next], join);
      }
    }
    rest.nodes.push_back(graph.nodes[node]);
    rest.neighbours.endList();
  }
  return rest;
}

}  // namespace

Elimination::Elimination(Subgraph graph, Budget& budget, const Interrupt& interrupt)
    : interrupt_(interrupt), rest_(std::move(graph)), memory_(budget, "the build of the index") {
  eliminated_.reserve(rest_.size());
}

/// A round writes the graph anew. That is quicker than changing it, and far smaller.
std::size_t Elimination::runRound(std::size_t degree) {
  std::vector<LocalId> places(rest_.size());
  std::vector<bool> spared(rest_.size());
  LocalId kept = 0;
  std::size_t mostHeads = rest_.neighbours.items();
  for (LocalId node = 0; node < rest_.size(); ++node) {
    const std::span<const LocalId> around = rest_.neighbours[node];
    const std::size_t joins = around.size() * (around.size() - 1);
    if (spared[node] || around.size() > degree || mostHeads + joins > PackedLists::kMostItems) {
      places[node] = kept++;
      continue;
    }
    places[node] = kNoLocalId;
    eliminated_.push_back(rest_.nodes[node]);
    mostHeads = mostHeads + joins - 2 * around.size();
    for (const LocalId other : around) spared[other] = true;
  }
  const std::size_t taken = rest_.size() - kept;
  // The two graphs, and two numbers for each node of the old one.
  const std::size_t numbers = mostHeads + 2 * (std::size_t{kept} + rest_.size());
  memory_.set(rest_.bytes() + (eliminated_.size() + numbers) * sizeof(LocalId));
  if (taken > 0) rest_ = bypassing(rest_, places, kept, mostHeads);
  memory_.set(rest_.bytes() + eliminated_.size() * sizeof(LocalId));
  return taken;
}

void Elimination::eliminateUpTo(std::size_t degree) {
  for (std::size_t taken = SIZE_MAX; taken > rest_.size() / tuning::kEliminationYield;) {
    interrupt_.check();
    taken = runRound(degree);
  }
}

}  // namespace wend
