// Under a LIMIT, a sort need only keep its first rows. If it sorts by a search's total, the search
// can stop at the total of the last row kept.
//
//   CheapestPaths => d        CheapestPaths => d, nearest only
//   Sort d              =>    Sort d, keep 5
//   Limit 5                   Limit 5
#include "core/utility.hpp"
#include "planner/rules/rules.hpp"
#include "planner/signatures.hpp"

namespace wend {

void keepTopRows(Pipeline& steps, const Downstream& /*downstream*/) {
  for (std::size_t i = 0; i + 1 < steps.size(); ++i) {
    auto* sort = steps[i].as<Sort>();
    if (sort == nullptr) continue;
    std::vector<Expr> counts;
    std::size_t next = i + 1;
    if (const auto* skip = steps[next].as<Skip>()) {
      counts.push_back(skip->count);
      ++next;
    }
    if (next == steps.size() || !steps[next].is<Limit>() || steps[next].as<Limit>()->drains)
      continue;
    counts.push_back(steps[next].as<Limit>()->count);
    if (!allOf(counts, isDeterministic)) continue;
    sort->keep = std::move(counts);

    // These steps treat each row alone, so a row that the search withholds changes no other.
    std::size_t before = i;
    while (before > 0 && steps[before - 1].is<Filter, Project, Expand, BuildPath, Unwind>()) {
      --before;
    }
    auto* search = before > 0 ? steps[before - 1].as<CheapestPaths>() : nullptr;
    const ast::SortItem& first = sort->keys.front();
    if (search != nullptr && !first.descending && first.expression.isVariable(search->total.slot)) {
      search->nearestOnly = true;
    }
  }
}

}  // namespace wend
