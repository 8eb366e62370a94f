// Builds no path that nothing reads.
//
//   CheapestPaths => p, e, d        CheapestPaths => d
//   RETURN d                  =>    RETURN d
#include "planner/rules/rules.hpp"

namespace wend {

void dropUnusedPaths(Pipeline& steps, const Downstream& downstream) {
  SlotSet reads = downstream.reads;
  for (std::size_t i = steps.size(); i-- > 0;) {
    const auto* build = steps[i].as<BuildPath>();
    if (build != nullptr && !reads.contains(build->path.slot)) {
      steps.erase(steps.begin() + std::ptrdiff_t(i));
      continue;
    }
    auto* search = steps[i].as<CheapestPaths>();
    if (search != nullptr && search->requirements.empty()) {
      if (search->path && !reads.contains(search->path->slot)) search->path.reset();
      if (search->edges && !reads.contains(search->edges->slot)) search->edges.reset();
    }
    reads.merge(readsOf(steps[i]));
  }
}

}  // namespace wend
