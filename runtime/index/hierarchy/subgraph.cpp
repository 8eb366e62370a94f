#include "runtime/index/hierarchy/subgraph.hpp"

namespace wend {

std::vector<Subgraph> split(const Subgraph& part, const std::vector<LocalId>& separator) {
  constexpr LocalId kCut = kNoLocalId - 1;
  std::vector<LocalId> places(part.size(), kNoLocalId);
  for (const LocalId place : separator) places[place] = kCut;
  std::vector<Subgraph> parts;
  std::vector<LocalId> queue;
  queue.reserve(part.size());
  for (LocalId root = 0; root < part.size(); ++root) {
    if (places[root] != kNoLocalId) continue;
    queue = {root};
    places[root] = 0;
    std::size_t heads = 0;
    for (std::size_t i = 0; i < queue.size(); ++i) {
      heads += part.neighbours[queue[i]].size();
      for (const LocalId next : part.neighbours[queue[i]]) {
        if (places[next] != kNoLocalId) continue;
        places[next] = static_cast<LocalId>(queue.size());
        queue.push_back(next);
      }
    }
    Subgraph& piece = parts.emplace_back();
    piece.nodes.reserve(queue.size());
    piece.neighbours.reserve(queue.size(), heads);
    for (const LocalId node : queue) {
      piece.nodes.push_back(part.nodes[node]);
      for (const LocalId next : part.neighbours[node]) {
        if (places[next] != kCut) piece.neighbours.add(places[next]);
      }
      piece.neighbours.endList();
    }
  }
  return parts;
}

}  // namespace wend
