// Tells a search that paths above some total will be thrown away, so that it stops there.
//
//   CheapestPaths => d        CheapestPaths => d, up to 500
//   Filter d <= 500     =>    Filter d <= 500
#include "planner/rules/rules.hpp"
#include "planner/signatures.hpp"

namespace wend {
namespace {

const Expr* upperBound(const Expr& condition, Slot total) {
  if (!condition.isComparison()) return nullptr;
  const bool swapped = condition.operands[1].isVariable(total);
  if (!condition.operands[swapped ? 1 : 0].isVariable(total)) return nullptr;
  const ExprKind kind = swapped ? mirrored(condition.kind) : condition.kind;
  const bool bounds =
      kind == ExprKind::Less || kind == ExprKind::LessEqual || kind == ExprKind::Equal;
  return bounds ? &condition.operands[swapped ? 0 : 1] : nullptr;
}

}  // namespace

void boundTotals(Pipeline& steps, const Downstream& /*downstream*/) {
  for (std::size_t i = 0; i < steps.size(); ++i) {
    auto* search = steps[i].as<CheapestPaths>();
    if (search == nullptr) continue;
    SlotSet unknown = writesOf(steps[i]);
    for (std::size_t j = i + 1; j < steps.size() && steps[j].is<Filter, Project>(); ++j) {
      unknown.merge(writesOf(steps[j]));
      const auto* filter = steps[j].as<Filter>();
      const Expr* bound =
          filter != nullptr ? upperBound(filter->condition, search->total.slot) : nullptr;
      if (bound != nullptr && isDeterministic(*bound) && !overlap(readsOf(*bound), unknown)) {
        search->totalBounds.push_back(*bound);
      }
    }
  }
}

}  // namespace wend
