// Where only the ends of a variable-length pattern matter, and not how many trails join them,
// searches for one shortest path to each end in place of listing every trail.
//
//   Expand (a)-[*]->(b)        CheapestPaths (a)-[*]->(b) SUM 1
//   Distinct b           =>    Distinct b
//
// A trail within the hop bounds exists exactly if a simple path, or for a = b a cycle, does,
// provided that the lower bound is at most 1 and no other edge of the MATCH is to be avoided.
#include "core/utility.hpp"
#include "planner/rules/rules.hpp"
#include "planner/signatures.hpp"

namespace wend {

void searchForReachability(Pipeline& steps, const Downstream& downstream) {
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const auto* expand = steps[i].as<Expand>();
    if (expand == nullptr || !expand->hops || expand->hops->low > 1 || !expand->taken.empty() ||
        !allOf(expand->choice.selectors, isDeterministic)) {
      continue;
    }
    const Downstream later = downstream.after(steps, i);
    if (!later.ignoresDuplicates || later.reads.contains(expand->edges.slot)) continue;

    CheapestPaths search{{}, expand->from, expand->to, false, true, expand->choice};
    search.cost = Expr::literal(1);
    search.hops = *expand->hops;
    search.total = {"hops", expand->edges.slot};
    steps[i].action = std::move(search);
  }
}

}  // namespace wend
