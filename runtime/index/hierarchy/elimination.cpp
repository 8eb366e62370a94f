#include "runtime/index/hierarchy/elimination.hpp"

#include "core/tuning.hpp"

namespace wend {
namespace {

constexpr std::size_t kBytesPerNeighbourList = 48;
constexpr std::size_t kBytesPerPair = 28;
constexpr std::size_t kStepsBetweenChecks = 65'536;

}  // namespace

Elimination::Elimination(std::size_t nodes, const std::vector<SimpleArc>& arcs, Budget& budget,
                         const Interrupt& interrupt)
    : interrupt_(interrupt), memory_(budget, "the build of the index") {
  memory_.set(nodes * kBytesPerNeighbourList);
  neighbours_.resize(nodes);
  degrees_.resize(nodes);
  gone_.resize(nodes);
  for (const SimpleArc& arc : arcs) join(arc.from, arc.to);
}

void Elimination::join(NodeId one, NodeId other) {
  if (!joined_.emplace(std::min(one, other), std::max(one, other)).second) return;
  neighbours_[one].push_back(other);
  neighbours_[other].push_back(one);
  ++degrees_[one];
  ++degrees_[other];
  if (joined_.size() % kStepsBetweenChecks != 0) return;
  interrupt_.check();
  memory_.set(neighbours_.size() * kBytesPerNeighbourList + joined_.size() * kBytesPerPair);
}

void Elimination::eliminate(NodeId node) {
  std::vector<NodeId>& around = neighbours_[node];
  std::erase_if(around, [&](NodeId other) { return gone_[other]; });
  assert(!gone_[node] && around.size() == degrees_[node]);
  gone_[node] = true;
  eliminated_.push_back(node);
  for (std::size_t i = 0; i < around.size(); ++i) {
    --degrees_[around[i]];
    for (std::size_t j = 0; j < i; ++j) join(around[i], around[j]);
  }
}

void Elimination::eliminateUpTo(std::size_t degree) {
  for (std::size_t taken = SIZE_MAX;
       taken > (gone_.size() - eliminated_.size()) / tuning::kEliminationYield;) {
    interrupt_.check();
    const std::size_t before = eliminated_.size();
    std::vector<bool> spared = gone_;
    for (NodeId node = 0; node < gone_.size(); ++node) {
      if (spared[node] || degrees_[node] > degree) continue;
      eliminate(node);
      for (const NodeId other : neighbours_[node]) spared[other] = true;
    }
    taken = eliminated_.size() - before;
  }
}

Subgraph Elimination::rest() const {
  Subgraph part;
  std::vector<LocalId> places(gone_.size());
  for (NodeId node = 0; node < gone_.size(); ++node) {
    if (gone_[node]) continue;
    places[node] = part.size();
    part.nodes.push_back(node);
  }
  for (const NodeId node : part.nodes) {
    for (const NodeId other : neighbours_[node]) {
      if (!gone_[other]) part.heads.push_back(places[other]);
    }
    part.starts.push_back(part.heads.size());
  }
  return part;
}

}  // namespace wend
