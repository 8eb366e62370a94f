#include "runtime/search/request/route.hpp"

#include <absl/container/flat_hash_map.h>

#include <algorithm>

namespace wend {

void Route::reverse() {
  std::ranges::reverse(nodes);
  std::ranges::reverse(edges);
}

void Route::extend(const Route& rest) {
  assert(!nodes.empty() && !rest.nodes.empty() && nodes.back() == rest.nodes.front());
  absl::flat_hash_map<ElementRef, std::size_t, RefHash> places;
  for (std::size_t i = 0; i < rest.nodes.size(); ++i) places[rest.nodes[i]] = i;
  const auto shared =
      std::ranges::find_if(nodes, [&](const ElementRef& node) { return places.contains(node); });
  const auto place = static_cast<std::ptrdiff_t>(places[*shared]);
  edges.resize(static_cast<std::size_t>(shared - nodes.begin()));
  nodes.resize(edges.size());
  nodes.insert(nodes.end(), rest.nodes.begin() + place, rest.nodes.end());
  edges.insert(edges.end(), rest.edges.begin() + place, rest.edges.end());
}

bool Route::isSimple() const { return RefSet(nodes.begin(), nodes.end()).size() == nodes.size(); }

}  // namespace wend
